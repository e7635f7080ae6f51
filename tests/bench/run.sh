#!/usr/bin/env bash
# The benchmark suite, which `./dev bench` starts. It runs the jobs and hands their results to
# report.sh. docs/performance.md has the method.
set -euo pipefail
shopt -s inherit_errexit
export LC_NUMERIC=C
suite=$(dirname "$(realpath "$0")")
root=$(realpath "$suite/../..")
# shellcheck source=tests/bench/programs.sh
source "$suite/programs.sh"
# shellcheck source=tests/bench/data.sh
source "$suite/data.sh"
# shellcheck source=tests/bench/measure.sh
source "$suite/measure.sh"
# shellcheck source=tests/bench/jobs.sh
source "$suite/jobs.sh"
# shellcheck source=tests/bench/terrain.sh
source "$suite/terrain.sh"

readonly usual_jobs=(frames compliance no-reuse first-frame dp visvalingam cgal contour harmony threads)
readonly large_jobs=(billion-cells billion-vertices)

usage() {
  cat <<END
./dev bench [JOB...] [OPTIONS]: time taut beside its peers

Jobs: ${usual_jobs[*]}
Only if named: ${large_jobs[*]}

  --runs N          run each command N times (up to $USUAL_RUNS, until it has taken $ENOUGH_SECONDS s in all)
  --frames N        frames in a flight (600)
  --map NAME|FILE   use this map in every job; may be repeated. Names: ${MADE_MAPS[*]}
  --tolerance T     for the maps, in map units (for a file, a 10,000th of its width)
  --raster FILE     the terrain to mirror (the sample)
  --interval I      of its contours (50 for the sample, or else as taut contour chooses)
  --cells A,B       sizes of the mirrored terrain, in millions of cells (16,64)
  --contours FILE   lines for harmony (about 140,000 vertices of the raster's contours)
  --programs DIR    time the taut and taut-view in this folder (build them in build/bin)
  --folder DIR      for peers, made data, scratch files and results.json (build-bench)
  --write-docs      put the tables and the chart in docs/

Exits with 1 if taut fails or breaks a map. A missed target is only reported.
END
}

refuse() {
  echo "bench: $*" >&2
  exit 2
}

note() { echo "$*" >&2; }

# calculate EXPRESSION: in jq's arithmetic.
calculate() { jq -n "$1"; }

set_option() {
  local option=$1 value=$2 count='[1-9][0-9]*' number='[0-9]*\.?[0-9]+'
  case $option in
  --runs | --frames) [[ $value =~ ^$count$ ]] || refuse "$option needs a count, not '$value'" ;;
  --tolerance | --interval) [[ $value =~ ^$number$ ]] || refuse "$option needs a number, not '$value'" ;;
  --cells) [[ $value =~ ^$number(,$number)*$ ]] || refuse "$option needs numbers, not '$value'" ;;
  --map) is_made_map "$value" || [[ -e $value ]] || refuse "there is no map '$value'" ;;
  --raster | --contours | --programs) [[ -e $value ]] || refuse "there is no '$value'" ;;
  --folder) [[ -n $value ]] || refuse "$option needs a folder" ;;
  *) refuse "there is no option $option; see --help" ;;
  esac
  case $option in
  --runs) runs=$value ;;
  --frames) frames=$value ;;
  --tolerance) chosen_tolerance=$value ;;
  --interval) interval=$value ;;
  --cells) IFS=, read -ra cells <<<"$value" ;;
  --map) if is_made_map "$value"; then chosen_maps+=("$value"); else chosen_maps+=("$(realpath "$value")"); fi ;;
  --raster) raster=$(realpath "$value") ;;
  --contours) contours=$(realpath "$value") ;;
  --programs) programs=$(realpath "$value") ;;
  --folder) folder=$(realpath -m "$value") ;;
  esac
}

parse_arguments() {
  while (($#)); do
    case $1 in
    -h | --help) usage && exit ;;
    --write-docs) docs=("$root/docs") ;;
    -*) set_option "$1" "${2:-}" && shift ;;
    *)
      [[ " ${usual_jobs[*]} ${large_jobs[*]} " == *" $1 "* ]] || refuse "there is no job '$1'; see --help"
      chosen_jobs+=("$1")
      ;;
    esac
    shift
  done
  ((${#chosen_jobs[@]})) || chosen_jobs=("${usual_jobs[@]}")
}

record_setting() {
  record setting \
    cpu "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)" cores "$(nproc)" \
    memory_kb "$(awk '/^MemTotal/ {print $2}' /proc/meminfo)" \
    system "$(sed -n 's/^PRETTY_NAME="\(.*\)"/\1/p' /etc/os-release)"
}

runs='' frames=600 chosen_tolerance='' interval='' contours='' programs=''
raster=$root/assets/jacksboro.tif folder=$root/build-bench
cells=(16 64) chosen_maps=() chosen_jobs=() docs=()
parse_arguments "$@"

mkdir -p "$folder"/{data,peers}
scratch=$(mktemp -d "$folder/scratch.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
use_taut
record_setting
for job in "${chosen_jobs[@]}"; do
  in_rounds "job_${job//-/_}"
done
jq -s -f "$suite/results.jq" "$scratch/records" >"$folder/results.json"
"$suite/report.sh" "$folder/results.json" "${docs[@]}"
note "That took $SECONDS s. The results are in $folder/results.json."
jq -e 'all(.commands[]; .is_peer or (.failed | not) and .check != "failed")' "$folder/results.json" >/dev/null

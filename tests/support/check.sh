# shellcheck shell=bash
# What the command-line tests share. They get the folder of the programs as their argument, work in
# a scratch folder, and are functions named test_*.
set -euo pipefail
PATH=$(realpath "$1"):$PATH
# shellcheck disable=SC2034 # The tests use it.
samples=$(realpath -m "$1/../share/taut")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# holds FILTER: jq finds the filter true of the JSON on standard input.
holds() {
  local json
  json=$(cat)
  [[ $(jq "$@" <<<"$json") == true ]] || fail "not ${*: -1} in $json"
}

# refused TEXT COMMAND...: it exits with 2 and one line that has the text.
refused() {
  local text=$1 code=0 said
  shift
  said=$("$@" 2>&1 >/dev/null) || code=$?
  [[ $code == 2 && $said == *"$text"* && $said != *$'\n'* ]] || fail "$* gave $code: $said"
}

expect() { [[ $1 == "$2" ]] || fail "got $1, not $2"; }

# geojson GEOMETRY...: a collection with one feature for each, named a, b, c...
geojson() {
  printf '%s\n' "$@" | jq -s '{type: "FeatureCollection", features: [to_entries[] |
    {type: "Feature", properties: {name: ([97 + .key] | implode)}, geometry: .value}]}'
}

line() { echo "{\"type\": \"LineString\", \"coordinates\": $1}"; }

# virtual FILE COLUMNS ROWS TRANSFORM BAND SOURCE: FILE, with more XML in its band and its source.
virtual() {
  echo "<VRTDataset rasterXSize='$2' rasterYSize='$3'><GeoTransform>$4</GeoTransform>
    <VRTRasterBand dataType='Float32'>$5<SimpleSource><SourceFilename>$1</SourceFilename>$6
    </SimpleSource></VRTRasterBand></VRTDataset>"
}

# The sample, stretched over nine chunks.
large_raster() {
  virtual "$samples/jacksboro.tif" 1100 1050 0,30,0,0,0,-30 "" "<SrcRect xOff='0' yOff='0' xSize='400'
    ySize='340'/><DstRect xOff='0' yOff='0' xSize='1100' ySize='1050'/>"
}

readonly skipped=77 # The exit code that CTest takes for that.

# skip REASON: ends the test, which neither passes nor fails.
skip() {
  echo "$*" >&2
  exit "$skipped"
}

# The whole file counts as skipped if all its tests are.
run_tests() {
  local name code outcome=$skipped
  for name in $(compgen -A function test_); do
    mkdir "$name"
    # As a condition, the test would run on past its failures.
    set +e
    (
      set -e
      cd "$name"
      "$name"
    )
    code=$?
    set -e
    case $code in
    0) echo "ok $name" && outcome=0 ;;
    "$skipped") echo "skipped $name" ;;
    *) exit "$code" ;;
    esac
  done
  ((outcome == 0)) || exit "$outcome"
}

# shellcheck shell=bash disable=SC2154 # run.sh sets the options.
# The usual jobs: what runs beside what, and the targets.

declare -A FRAME_TARGETS=([provinces]=2 [usa]=10 [coast]=50) NO_REUSE_TARGETS=([usa]=4)

# on_maps FUNCTION NAME...: calls it for each of the user's maps, or else for each of these, with
# `map` (a name), `file` and `tolerance` set.
on_maps() {
  local act=$1 each map file tolerance
  shift
  ((${#chosen_maps[@]} == 0)) || set -- "${chosen_maps[@]}"
  for each in "$@"; do
    map=${each##*/}
    file=$(map_file "$each")
    tolerance=$(map_tolerance "$each")
    "$act"
  done
}

# fly WAY OPTION...
fly() { measure_taut "$map, $1" bench "$file" "${@:2}"; }

fly_stencil() { fly stencil --frames "$frames"; }

# This engine carries nothing from frame to frame, so fewer frames over the same path will do where
# they are slowest.
fly_none() {
  local count=$frames
  [[ $map != coast ]] || count=$((frames / 4 + 2))
  fly none --engine none --frames "$count"
}

# simplify NAME METHOD OPTION...
simplify() {
  measure_taut "$1" simplify "$file" -o out.shp --method "$2" --tolerance "$tolerance" "${@:3}"
  verify "$1" "$file" run/out.shp --tolerance "$tolerance"
}

# simplify_by_mapshaper dp|default
simplify_by_mapshaper() {
  local -a method=()
  [[ $1 == default ]] || method=("$1")
  measure "$map, mapshaper $1" mapshaper -i "$file" \
    -simplify "${method[@]}" planar "interval=$tolerance" keep-shapes -o out.shp
}

# harmonise NAME FILE OPTION...
harmonise() {
  measure_taut "$1" simplify "$2" -o out.shp --method harmony --keep 10% "${@:3}"
  verify "$1" "$2" run/out.shp
}

# Sets `contour_options`. The cells of a mirrored raster are 1 wide.
choose_contour_options() {
  choose_interval
  contour_options=(--interval "$interval" --tolerance 5
    --height-tolerance "$(printf %.6g "$(calculate "0.4 * $interval")")")
}

# contour NAME FILE OPTION...
contour() {
  measure_taut "$1" contour "$2" -o out.shp "${contour_options[@]}" "${@:3}"
  verify "$1" run/out.shp
}

frames_of_map() {
  fly_stencil
  fly_none
  fly exact --engine exact --frames "$frames"
  local ours="$map, stencil"
  target "mean frame, $map" 'engine none' "$ours:mean_ms" "$map, none:mean_ms" least "${FRAME_TARGETS[$map]:-}"
  target "99th percentile, $map" 'the mean' "$ours:p99_ms" "$ours:mean_ms" most 5
  target "vertices drawn, $map" 'engine exact' "$ours:mean_vertices" "$map, exact:mean_vertices" most 1.3
}

coarse_frames_of_map() {
  fly_stencil
  fly '8 px' --tolerance 8px --frames "$frames"
  target "mean frame at 8 px, $map" '1 px' "$map, 8 px:mean_ms" "$map, stencil:mean_ms" most 1.5
}

# Counts are the same in every round.
compliance_of_map() {
  ((round == 1)) || return 0
  build test bench_compliance
  local pixels engine name
  for pixels in 4 8 16; do
    name="$map, $pixels px"
    for engine in stencil exact; do
      measure "$name, $engine" "$root/build-test/bin/bench_compliance" "$file" $engine $pixels
    done
    target "trespassing shortcuts, $name" 'engine exact' "$name, stencil:trespassing" \
      "$name, exact:trespassing" most 0.2
    target "vertices drawn, $name" 'engine exact' "$name, stencil:vertices_out" \
      "$name, exact:vertices_out" most 1.3
  done
}

# compliance_of_contours INTERVAL: of the sample raster.
compliance_of_contours() {
  local map="contours every $1 m" file=$scratch/contours-$1.shp
  raster=$root/assets/jacksboro.tif raster_contours "$file" --interval "$1" >/dev/null
  compliance_of_map
}

no_reuse_of_map() {
  fly 'no reuse' --no-reuse --frames "$frames"
  fly_none
  target "mean frame with no reuse, $map" 'engine none' "$map, no reuse:mean_ms" "$map, none:mean_ms" \
    least "${NO_REUSE_TARGETS[$map]:-}"
}

first_frame_of_map() {
  fly_stencil
  simplify_by_mapshaper dp
  target "first frame, $map" 'mapshaper dp' "$map, stencil:first_frame_seconds" \
    "$map, mapshaper dp:seconds" least 1
}

dp_of_map() {
  simplify "$map, dp" dp
  simplify_by_mapshaper dp
  target "dp, $map" 'mapshaper dp' "$map, dp:seconds" "$map, mapshaper dp:seconds" least 3
  target "memory of dp, $map" 'mapshaper dp' "$map, dp:peak_mb" "$map, mapshaper dp:peak_mb" most 1
}

visvalingam_of_map() {
  simplify "$map, visvalingam" visvalingam
  simplify_by_mapshaper default
  target "visvalingam, $map" "mapshaper's default" "$map, visvalingam:seconds" \
    "$map, mapshaper default:seconds" least 1.5
}

cgal_of_map() {
  local chains
  chains=$(chains_file "$file")
  simplify "$map, dp" dp
  measure "$map, CGAL" cgal_simplify "$chains" tolerance "$tolerance"
  target "dp, $map" CGAL "$map, dp:seconds" "$map, CGAL:seconds" least 20
}

# on_threads NAME FUNCTION ARGUMENT...: the function takes a name first and options last.
on_threads() {
  local name=$1 act=$2
  shift 2
  "$act" "$name, 2 threads" "$@" --threads 2
  "$act" "$name, 1 thread" "$@" --threads 1
  target "$name, 2 threads" '1 thread' "$name, 2 threads:seconds" "$name, 1 thread:seconds" least 1.6
}

# tile NAME OPTION...
tile() {
  measure_taut "$1" tile "$file" -o out.taut "${@:2}"
  verify "$1" "$file" run/out.taut --tolerance 0
}

threads_of_map() {
  local method simplified=$scratch/simplified-$map.shp
  for method in dp visvalingam gridgen optimal; do
    on_threads "$map, $method" simplify "$method"
  done
  on_threads "$map, tile" tile
  [[ -e $simplified ]] || taut simplify "$file" -o "$simplified" --tolerance "$tolerance" --quiet
  on_threads "$map, check" measure_taut check "$file" "$simplified"
}

threads_of_dp() { on_threads "$map, dp" simplify dp; }

job_frames() { on_maps frames_of_map provinces usa coast; }

job_compliance() {
  on_maps coarse_frames_of_map provinces usa coast
  on_maps compliance_of_map provinces
  ((${#chosen_maps[@]} == 0)) || return 0
  compliance_of_contours 100
  compliance_of_contours 50
}

job_no_reuse() { on_maps no_reuse_of_map usa; }

job_first_frame() {
  use_mapshaper
  on_maps first_frame_of_map usa coast
}

job_dp() {
  use_mapshaper
  on_maps dp_of_map usa coast
}

job_visvalingam() {
  use_mapshaper
  on_maps visvalingam_of_map usa coast
}

job_cgal() {
  use_cgal
  on_maps cgal_of_map land
}

job_contour() {
  use_gdal
  choose_contour_options
  local millions terrain size
  for millions in "${cells[@]}"; do
    terrain=$(terrain_file "$millions")
    size="$millions M cells"
    contour "$size, contour" "$terrain"
    contour "$size, min-relief" "$terrain" --min-relief "$interval"
    measure "$size, gdal_contour" gdal_contour -q -a elevation -i "$interval" "$terrain" out.shp
    target "contour, $size" gdal_contour "$size, contour:seconds" "$size, gdal_contour:seconds" least 3
    target "contour with min-relief, $size" gdal_contour "$size, min-relief:seconds" \
      "$size, gdal_contour:seconds" least 1.5
  done
}

job_harmony() {
  use_cgal
  local lines chains
  lines=$(contours_file)
  chains=$(chains_file "$lines")
  harmonise 'contours, harmony' "$lines"
  measure 'contours, CGAL' cgal_simplify "$chains" keep 0.1
  target 'harmony, contours' CGAL 'contours, harmony:seconds' 'contours, CGAL:seconds' most 2
}

job_threads() {
  on_maps threads_of_map usa
  ((${#chosen_maps[@]})) || on_maps threads_of_dp coast
  choose_contour_options
  local lines terrain
  lines=$(contours_file)
  terrain=$(terrain_file "${cells[0]}")
  on_threads 'contours, harmony' harmonise "$lines"
  on_threads "${cells[0]} M cells, contour" contour "$terrain"
  on_threads "${cells[0]} M cells, min-relief" contour "$terrain" --min-relief "$interval"
}

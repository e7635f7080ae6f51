#!/usr/bin/env bash
# The commands that need no OpenGL.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

two_squares() {
  geojson '{"type": "Polygon", "coordinates": [[[0,0],[1,0],[1,1],[0,1],[0,0]]]}' \
    '{"type": "Polygon", "coordinates": [[[1,0],[2,0],[2,1],[1,1],[1,0]]]}'
}

test_info_describes_a_map() {
  two_squares >map.geojson
  taut info map.geojson --json | holds '.features == 2 and .vertices == 6 and .chains == 3 and
    .bbox == [0,0,2,1] and (.crs | test("WGS 84")) and .fields == [{name: "name", type: "text"}]'
  [[ $(taut info map.geojson) == *"6 distinct, 10 stored"* ]] || fail "no vertex count"
  taut info --json - <map.geojson | holds '.chains == 3'
}

test_an_empty_map_is_no_error() {
  echo '{"type": "FeatureCollection", "features": []}' >map.geojson
  taut info map.geojson --json | holds '.features == 0 and .bbox == null'
}

test_a_raster_of_signed_bytes_has_heights_below_zero() {
  printf '\xf6\xf6\x80\x0a\x0a\x0a' >low.bil # -10, -10 and no data, above three tens.
  printf '%s\n' "NROWS 2" "NCOLS 3" "NBITS 8" "PIXELTYPE SIGNEDINT" "NODATA -128" "ULXMAP 0" \
    "ULYMAP 1" >low.hdr
  taut contour low.bil --levels 5,100 --quiet -o - |
    holds '[.features[].geometry.coordinates] == [[[1, 0.25], [0, 0.25]]]'
}

test_bad_files_are_named() {
  refused "absent.shp: No such file" taut info absent.shp
  two_squares >whole.geojson
  head -c 300 whole.geojson >cut.geojson
  refused "cut.geojson: " taut info cut.geojson
  gzip whole.geojson
  refused "packed with gzip; unpack it" taut info whole.geojson.gz
  refused "this is a raster" taut check "$samples/jacksboro.tif"
}

test_bad_usage_says_what_is_right() {
  refused 'no command "draw"' taut draw
  refused "usage: taut info FILE" taut info
  refused "usage: taut render FILE... -o OUT" taut render map.shp
  refused "info has no option --tilt" taut info map.shp --tilt 3
  refused "--size needs a value" taut view --size
  refused "one of stencil, exact, none" taut view --engine fast
  refused "--tilt takes a number from 0 to 85" taut view --tilt=90
  refused "such as 0.5, 2px" taut view --tolerance -1
  refused "X0 < X1" taut view --bbox 1,0,0,1
  refused "such as 1280x800" taut view --size 0x10
}

test_help_lists_a_commands_own_options() {
  [[ $(taut --help) == *"taut render"* ]] || fail "no overview"
  [[ $(taut bench -h) == *--no-reuse* && $(taut render --help) != *--no-reuse* ]] || fail "wrong help"
  [[ $(taut --version) =~ ^taut\ [0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "no version"
}

test_the_librarys_example_runs() {
  geojson "$(line '[[0,0],[5,0.001],[10,0]]')" >map.geojson
  [[ $(example map.geojson) == "2 of 3" ]] || fail "$(example map.geojson)"
}

test_taut_itself_links_no_opengl() {
  local program libraries
  program=$(command -v taut)
  libraries=$(readelf -d "$program" "${program%/*}/../lib/libtaut.so")
  [[ $libraries == *'Shared library: [libtaut'* && $libraries == *libgdal* && ! $libraries =~ lib(GL|EGL|glfw|OpenGL) ]] ||
    fail "$libraries"
}

run_tests

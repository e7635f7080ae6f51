#!/usr/bin/env bash
# taut contour, as people run it.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

# grid X Y ROWS: an Esri ASCII grid of unit cells with its lower left corner there. "/" parts rows.
grid() {
  local -a rows first
  IFS=/ read -ra rows <<<"$3"
  read -ra first <<<"${rows[0]}"
  printf '%s\n' "ncols ${#first[@]}" "nrows ${#rows[@]}" "xllcorner $1" "yllcorner $2" "cellsize 1" \
    "NODATA_value -1" "${rows[@]}"
}

# cone X Y SIDE: the part of z = 50 - r with its lower left corner there.
cone() {
  grid "$1" "$2" "$(jq -rn --argjson x "$1" --argjson y "$2" --argjson n "$3" '[range($n; 0; -1) as $j |
    [range($n) | 50 - ((. + $x + 0.5 | . * .) + ($j + $y - 0.5 | . * .) | sqrt)] | join(" ")] | join("/")')"
}

test_the_sample_gets_good_settings_which_it_reports() {
  taut contour "$samples/jacksboro.tif" -o a.geojson --json 2>said |
    holds '.interval == 20 and .height_tolerance == 5 and .deviation_unit == "m" and
      .max_deviation <= .tolerance and .vertices_out < .vertices_in / 2 and
      .kept_for_tolerance + .kept_for_height + .kept_for_topology == .vertices_out'
  local -a chosen
  read -ra chosen < <(sed -n 's/^Chose \(.*\) for .*/\1/p' said)
  expect "${#chosen[@]}" 6
  taut contour "$samples/jacksboro.tif" "${chosen[@]}" -o - --quiet | cmp - a.geojson
  holds '[.features[].properties] | all(.index == (.elevation % 100 == 0)) and any(.depression) and
    all(.parent < .id) and any(.parent)' <a.geojson
  taut contour "$samples/jacksboro.tif" --tolerance 0 -o raw.shp --quiet
  taut check raw.shp a.geojson --tolerance "${chosen[3]}" --quiet >/dev/null
  taut info "$samples/jacksboro.tif" --json | holds '.columns == 403 and .rows == 344'
  expect "$(find . -name '*taut-*')" ""
}

test_four_files_give_the_rings_of_one() {
  mkdir one four
  cone -20 -20 40 >one/cone.asc
  cone 0 0 20 >four/cone.asc
  cone -20 0 20 >b.asc
  cone 0 -20 20 >c.asc
  cone -20 -20 20 >d.asc
  taut contour one/cone.asc --levels 35,40,45 -o one.geojson --quiet
  taut contour four/cone.asc b.asc c.asc d.asc --levels "45, 40, 35" -o - --quiet | cmp - one.geojson
  holds '[.features[].geometry.coordinates | first == last] == [true, true, true]' <one.geojson
  cone 20.5 0 20 >off.asc
  refused "off.asc: its cells do not line up" taut contour b.asc off.asc -o x.shp
}

test_orientation_scale_and_offset_are_applied() {
  grid 0 0 "1 2 4/3 9 5" >plain.asc
  taut contour plain.asc --interval 1 --base 0.5 -o plain.geojson --quiet
  grid 0 0 "5 9 3/4 2 1" >upside-down.asc
  virtual upside-down.asc 3 2 3,-1,0,0,0,1 "" "" >a.vrt
  grid 0 0 "1 3/2 9/4 5" >transposed.asc
  virtual transposed.asc 2 3 0,0,1,2,-1,0 "" "" >b.vrt
  grid 0 0 "22 24 28/26 38 30" >scaled.asc
  virtual scaled.asc 3 2 0,1,0,2,0,-1 "<Scale>0.5</Scale><Offset>-10</Offset>" "" >c.vrt
  local name
  for name in a b c; do
    taut contour $name.vrt --interval 1 --base 0.5 -o - --quiet | cmp - plain.geojson
  done
}

test_undeclared_nodata_is_nodata() {
  local odd said
  printf '%s\n' ENVI "samples = 3" "lines = 3" "bands = 1" "data type = 4" "byte order = 0" \
    "map info = {Arbitrary, 1, 1, 0, 3, 1, 1}" >odd.hdr
  for odd in '\xff\xff\x7f\xff' '\0\0\xc0\x7f' '\0\0\x80\x7f'; do # -3.4e38, NaN and infinity.
    printf '%b' '\0\0\x80\x3f\0\0\0\x40\0\0\x40\x40\0\0\0\x40' "$odd" \
      '\0\0\x80\x40\0\0\x40\x40\0\0\x80\x40\0\0\xa0\x40' >odd.img
    taut contour odd.img --interval 0.5 -o a.shp --force --json 2>said |
      holds '.cells == 8 and .lowest == 1 and .highest == 5'
    said=$(<said)
    [[ $said == *"odd.img: 1 cell is not a number"*"treated as nodata"* ]] || fail "$said"
  done
  grid 0 0 "1 2/3 -9999" >deep.asc
  taut contour deep.asc -o b.shp 2>&1 | grep -c "lowest height is -9999; if that means nodata" >/dev/null
}

test_nothing_to_draw_gives_an_empty_map_and_the_reason() {
  local rows reason
  while IFS=: read -r rows reason; do
    grid 0 0 "$rows" >a.asc
    taut contour a.asc --interval 10 -o a.shp --force 2>said
    grep -q "no contours: .*$reason" said || fail "$(<said)"
    taut info a.shp --json | holds '.features == 0 and (.fields | length) == 5'
  done <<END
7 7/7 7:all its heights are 7
-1 -1/-1 -1:only nodata
7:1 by 1 cells
$(seq -s / 50):1 by 50 cells
1 2/3 4:no level lies between
END
}

test_triangles_are_terrain_too() {
  geojson '{"type": "Polygon", "coordinates": [[[0, 0, 0], [4, 0, 0], [0, 4, 8], [0, 0, 0]]]}' \
    '{"type": "Polygon", "coordinates": [[[4, 0, 0], [0, 4, 8], [4, 4, 8], [4, 0, 0]]]}' >tin.geojson
  taut contour tin.geojson --levels 2 -o - --quiet |
    holds '[.features[].geometry.coordinates] == [[[0, 1], [4, 1]]]'
  refused "provinces.shp: feature 1: this is not a triangle" taut contour "$samples/provinces.shp" -o a.shp
}

test_bad_requests_are_refused_and_leave_nothing() {
  local -a run=(taut contour "$samples/jacksboro.tif" -o a.shp)
  refused "--levels takes heights" "${run[@]}" --levels 1,two
  refused "leave out --interval" "${run[@]}" --levels 1 --interval 2
  refused "the limit is 100000" "${run[@]}" --interval 1e-4
  refused "512M or 4G" "${run[@]}" --memory 512
  refused "raise --memory to" "${run[@]}" --memory 10M
  refused "only the methods dp and harmony" "${run[@]}" --method optimal
  refused "only with --method harmony" "${run[@]}" --keep 5%
  refused "nowhere: cannot write scratch files" "${run[@]}" --temp nowhere
  refused "missing.tif: No such file" taut contour missing.tif -o a.shp
  head -c 60000 "$samples/jacksboro.tif" >cut.tif
  refused "cut.tif: near column" taut contour cut.tif -o a.shp
  virtual gone.tif 9 9 0,1,0,0,0,-1 "" "" >lost.vrt
  refused "gone.tif" taut contour lost.vrt -o a.shp
  (
    ulimit -f 200
    trap '' XFSZ
    refused "cannot write scratch files: File too large; free some space" "${run[@]}"
  )
  expect "$(ls -A)" $'cut.tif\nlost.vrt'
}

test_bytes_do_not_depend_on_memory_or_threads() {
  large_raster >large.vrt
  local -a run=(taut contour large.vrt --interval 100 --min-relief 8)
  "${run[@]}" -o a.fgb --quiet
  mkdir scratch
  "${run[@]}" -o b.fgb --quiet --threads 1 --memory 80M --temp scratch --resume
  cmp a.fgb b.fgb
  rmdir scratch
}

run_tests

#!/usr/bin/env bash
# taut tile, and tile files as the input of the other commands.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

test_a_map_comes_back_as_it_went_in() {
  taut tile "$samples/provinces.shp" --points "$samples/towns.shp" -o a.taut --quiet --json |
    holds '.features == 4556 + 7322 and .tiers > 5'
  taut simplify a.taut --tolerance 0 -o back.shp --quiet
  taut simplify "$samples/provinces.shp" --tolerance 0 -o same.shp --quiet
  local part
  for part in shp shx dbf prj; do cmp back.$part same.$part; done
  taut info a.taut --json | holds '.features == 4556 and .vertices == 282091 and
    [.layers[].role] == ["map", "control points"] and .tiers[2].tolerance == 2 * .tiers[1].tolerance'
  expect "$(sqlite3 a.taut 'PRAGMA integrity_check')" ok
}

test_terrain_goes_straight_to_tiers_whose_finest_is_its_contours() {
  local -a terrain=("$samples/jacksboro.tif" --interval 25 --min-relief 5 --quiet)
  taut tile "${terrain[@]}" -o a.taut
  taut contour "${terrain[@]}" -o a.geojson
  taut simplify a.taut --tolerance 0 -o - --quiet | cmp - a.geojson
  taut info a.taut --json | holds '.tiers | first.height_tolerance == 6.25 and first.level_step == 1 and
    last.level_step == 10 and last.height_tolerance > 6.25 and last.contour_tolerance > last.tolerance'
  taut tile "${terrain[@]}" -o b.taut --threads 1 --memory 128M --resume
  cmp a.taut b.taut
  taut tile "$samples/jacksboro.tif" --interval 200 --method harmony -o h.taut --quiet
  taut info h.taut --json | holds '.tiers[0] | .contour_tolerance == 0 and .height_tolerance == 0'
  expect "$(find . -name '*taut-*')" ""
}

test_a_build_that_runs_out_of_space_leaves_no_file_and_resumes() {
  taut tile "$samples/provinces.shp" -o whole.taut --quiet
  # First a scratch file is too large, and then only the tile file is.
  local limit
  for limit in 100 5500; do
    if (ulimit -f $limit && taut tile "$samples/provinces.shp" -o a.taut --resume --quiet 2>said); then
      fail "$limit blocks were enough"
    fi
    grep -q "free some space" said || fail "$(<said)"
    [[ ! -e a.taut ]] || fail "there is a partial file"
  done
  taut tile "$samples/provinces.shp" -o a.taut --resume --quiet --json | holds .resumed
  cmp a.taut whole.taut
  expect "$(find . -name '*taut-*')" ""
}

test_layers_are_cleaned_and_moved_into_one_system() {
  geojson "$(line '[[0, 0], [1, 0.001], [2, 0]]')" >a.geojson
  geojson "$(line '[[0, 0], [111319.49079327357, 0]]')" |
    jq '.crs = {type: "name", properties: {name: "urn:ogc:def:crs:EPSG::3857"}}' >b.geojson
  taut tile a.geojson b.geojson -o both.taut --quiet
  taut info both.taut --layer b --json | holds '.bbox[2] - 1 | fabs < 1e-9'
  refused "--layer" taut simplify both.taut --tolerance 0 -o x.shp
  taut tile a.geojson --tolerance 0.01 -o a.taut --quiet --json | holds '.coordinates == 2'
}

test_tiny_detail_beside_long_segments_makes_few_blocks() {
  geojson "$(line '[[-170, -80], [170, -80], [170, 80], [-170, 80]]')" \
    "$(line "$(jq -cn '[range(300) | [1e-5 * cos, 1e-5 * sin]]')")" >a.geojson
  taut tile a.geojson -o a.taut --quiet --json | holds '.blocks < 100'
}

test_a_web_map_needs_a_place_on_earth() {
  taut tile "$samples/jacksboro.tif" --interval 100 -o a.pmtiles --quiet --json | holds '.blocks > 5'
  expect "$(head -c 7 a.pmtiles)" PMTiles
  printf '%s\n' "x,y" "1000,2000" >nowhere.csv
  refused "coordinate system" taut tile nowhere.csv -o b.pmtiles
}

test_bad_requests_are_refused() {
  geojson "$(line '[[0, 0], [1, 1]]')" >a.geojson
  refused "a .taut or a .pmtiles" taut tile a.geojson -o a.shp
  refused "go with a raster" taut tile a.geojson a.geojson --interval 5 -o a.taut
  refused "keeps a tolerance" taut tile a.geojson --method shortest -o a.taut
  refused "gone.shp: No such file" taut tile gone.shp -o a.taut
  expect "$(ls -A)" a.geojson
  echo "not tiles" >b.taut
  refused "b.taut: this is not a tile file" taut info b.taut
}

run_tests

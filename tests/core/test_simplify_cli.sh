#!/usr/bin/env bash
# taut simplify.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

two_humps() { geojson "$(line '[[0,0],[5,1],[10,0]]')" "$(line '[[0,20],[5,23],[10,20]]')"; }

vertices() { taut simplify "$@" -o - --quiet | jq -c '[.features[].geometry.coordinates | length]'; }

# Many rough lines side by side, enough for several cells.
rough_lines() {
  awk 'BEGIN { srand(1); printf "{\"type\": \"MultiLineString\", \"coordinates\": [";
    for (l = 0; l < 40; l++) { y = 8 * l; printf "%s[", l ? "," : "";
      for (x = 0; x < 2000; x++) { y += rand() - 0.5; printf "%s[%d,%.3f]", x ? "," : "", x, y }
      printf "]" }
    print "]}" }'
}

test_the_report_and_the_closing_line() {
  two_humps >map.geojson
  taut simplify map.geojson --tolerance 2 -o out.gpkg --json 2>said |
    holds '.vertices_in == 6 and .vertices_out == 5 and .max_deviation == 1 and .seconds > 0'
  expect "$(cat said)" "Wrote out.gpkg: 5 of 6 vertices (83.3%), worst deviation 1."
  taut info out.gpkg --json | holds '.vertices == 5 and .fields[0].name == "name"'
}

test_tolerances_budgets_and_locks() {
  two_humps >map.geojson
  geojson '{"type": "Point", "coordinates": [5,0.5]}' >town.geojson
  expect "$(vertices - --tolerance 0 <map.geojson)" "[3,3]"
  expect "$(vertices map.geojson --tolerance 200km)" "[2,3]"
  expect "$(vertices map.geojson --keep 90%)" "[2,3]"
  expect "$(vertices map.geojson --vertices 0)" "[2,2]"
  expect "$(vertices map.geojson --vertices 0 --points town.geojson)" "[3,2]"
  expect "$(vertices map.geojson --tolerance 5 --lock name=a)" "[3,2]"
}

test_a_missed_budget_says_why() {
  two_humps >map.geojson
  taut simplify map.geojson --vertices 4 --tolerance 2 -o a.geojson --json 2>said |
    holds '.budget_held_by == "tolerance"'
  grep -q "budget of 4 vertices cannot be met: the tolerance" said || fail "$(cat said)"
  taut simplify map.geojson --keep 10% -o b.geojson --json 2>said | holds '.budget_held_by == "topology"'
}

test_a_field_gives_each_feature_its_tolerance() {
  two_humps | jq '.features[1].properties.slack = "400km"' >map.geojson
  expect "$(vertices map.geojson --tolerance-field slack)" "[3,2]"
  expect "$(vertices map.geojson --tolerance-field slack --tolerance 200km)" "[2,2]"
  refused 'map.geojson: feature 2: "400km" mixes' taut simplify map.geojson --tolerance-field slack --tolerance 1 -o -
  refused 'map.geojson: feature 1: "a" is not a tolerance' taut simplify map.geojson --tolerance-field name -o -
}

test_precision_shows_in_the_text() {
  geojson "$(line '[[0.12345,0.3004],[7.77777,-1.0001]]')" >map.geojson
  [[ $(taut simplify map.geojson --tolerance 0 --precision 0.001 -o - --quiet) == *"[[0.123,0.3],[7.778,-1]]"* ]] ||
    fail "not rounded"
}

test_several_inputs_go_to_a_folder_and_share_their_junctions() {
  two_humps >a.geojson
  geojson "$(line '[[5,1],[5,9]]')" >b.geojson
  taut simplify a.geojson b.geojson --tolerance 5 -o out --quiet
  holds '[.features[].geometry.coordinates | length] == [3,2]' <out/a.geojson
  taut info out/b.geojson --json | holds '.vertices == 2'
  refused "need a folder" taut simplify a.geojson b.geojson --tolerance 5 -o out.shp
  refused "this is an input" taut simplify a.geojson b.geojson --tolerance 5 -o . --force
  refused "absent.shp" taut simplify a.geojson absent.shp --tolerance 5 -o unmade
  [[ ! -e unmade ]] || fail "a folder is left"
}

test_bad_usage_says_what_is_right() {
  two_humps >map.geojson
  refused "say how far to simplify" taut simplify map.geojson -o out.shp
  refused "such as 0.5, 50m or 2km" taut simplify map.geojson -o out.shp --tolerance 1px
  refused "a share such as 10%" taut simplify map.geojson -o out.shp --keep 10
  refused "goes with --method visvalingam" taut simplify map.geojson -o out.shp --keep 10% --weighted
  refused "takes no tolerance" taut simplify map.geojson -o out.shp --keep 10% --method shortest
}

test_nothing_is_lost_to_a_slip() {
  two_humps >map.geojson
  refused "--lock is given twice" taut simplify map.geojson --keep 9% --lock name=a --lock name=b -o -
  taut simplify map.geojson --tolerance 0 -o map.shp --quiet
  refused "this is an input" taut simplify map.shp --tolerance 1 -o map.SHP --force
}

test_output_is_the_same_on_any_number_of_threads() {
  local method threads
  rough_lines >map.geojson
  for method in dp visvalingam gridgen optimal harmony; do
    for threads in 1 3; do
      taut simplify map.geojson --method $method --tolerance 1 --threads $threads -o $method$threads.geojson --quiet
    done
    cmp ${method}1.geojson ${method}3.geojson
    taut check map.geojson ${method}1.geojson --tolerance 1 --quiet >/dev/null
  done
}

test_harmony_takes_its_options_and_check_measures_it() {
  local collapse
  geojson "$(line '[[0,0],[2,1],[4,1.5],[7,1],[9,0]]')" "$(line '[[0,1],[2,2],[4,2.5],[7,2],[9,1]]')" \
    "$(line '[[0,2],[1,3],[4,3.6],[6,3],[9,2]]')" >map.geojson
  for collapse in hybrid midpoint min-area line spline; do
    taut simplify map.geojson --method harmony --collapse $collapse --samples 4 --spline-fits 3 \
      --vertices 12 -o $collapse.geojson --json --quiet | holds '.method == "harmony" and .vertices_out == 12'
  done
  expect "$(cksum {hybrid,midpoint,min-area,line}.geojson | cut -d' ' -f1 | sort -u | wc -l)" 4
  taut check map.geojson hybrid.geojson --harmony --json | holds '.passed and .symmetric_difference > 0
    and .alignment > 0 and .original_alignment > 0 and .ladders_per_vertex < 0.5'
  [[ $(taut check map.geojson --harmony) == *"alignment"*"radians"* ]] || fail "no alignment"
  refused "go with --method harmony" taut simplify map.geojson --keep 50% --no-ladders -o -
}

test_a_terminal_gets_a_progress_bar_that_is_erased() {
  two_humps >map.geojson
  script -qec "(sleep 2; cat map.geojson) | taut simplify - --tolerance 2 -o out.geojson" /dev/null >screen
  [[ $(cat screen) == *"% simplifying"*$'\r\e[K'"Wrote out.geojson"* ]] || fail "$(cat screen)"
}

run_tests

#!/usr/bin/env bash
# What taut does when it is built without GDAL.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

copy() { taut simplify "$1" --tolerance 0 --quiet -o "$2"; }

in_system() {
  geojson "$(line '[[0, 0], [1000, 1], [2000, 0]]')" |
    jq --arg name "$1" '.crs = {type: "name", properties: {name: $name}}'
}

test_it_does_not_link_gdal() {
  [[ $(ldd "$(command -v taut)") != *libgdal* ]] || fail "taut links GDAL"
}

test_the_four_formats_are_simplified_and_checked() {
  local format
  for format in shp geojson topojson csv; do
    taut simplify "$samples/provinces.shp" --tolerance 20km --quiet -o "out.$format"
    taut info "out.$format" --json | jq '[.features, .vertices, .chains, [.fields[].name]]' >"$format.txt"
    cmp shp.txt "$format.txt"
  done
  taut check "$samples/provinces.shp" out.topojson >/dev/null
  cmp <(tr -d '\r\n' <"$samples/provinces.prj") <(tr -d '\r\n' <out.prj)
  taut info out.geojson --json | holds '.crs | contains("4326")'
}

test_csv_keeps_every_geometry_and_digit() {
  geojson '{"type": "Point", "coordinates": [0.30000000000000004, 2, 3]}' null \
    '{"type": "MultiPolygon", "coordinates": [[[[0,0],[9,0],[9,9],[0,0]], [[6,2],[8,4],[8,2],[6,2]]]]}' \
    '{"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [20, 20]},
      {"type": "LineString", "coordinates": [[30, 30], [31, 31]]}]}' |
    jq '.features[0].properties.name = "a \"b\",\nc" | .features[1].properties.name = null' >in.geojson
  copy in.geojson out.csv 2>said
  grep -q "cannot name the coordinate system" said || fail "no warning"
  copy out.csv back.geojson
  expect "$(jq -cS .features back.geojson)" "$(jq -cS .features in.geojson)"
}

test_zips_pipes_and_other_encodings_are_read() {
  cp "$samples"/towns.* .
  cmake -E tar cf towns.zip --format=zip towns.*
  expect "$(taut info towns.zip --json)" "$(taut info towns.shp --json)"
  printf 'name;lon;lat\nM\xfchle;8,5;47,25\n' | copy - - 2>/dev/null | holds '.features[0].properties.name == "Mühle"'
  geojson "$(line '[[0, 0], [1, 1]]')" | iconv -t UTF-16 | taut info - --json | holds '.lines == 1'
}

test_maps_are_tiled() {
  geojson "$(line '[[0, 0], [1, 1]]')" >line.geojson
  taut tile line.geojson "$samples/towns.shp" --quiet -o out.taut
  taut simplify out.taut --layer towns --tolerance 0 --quiet -o towns.shp
  expect "$(taut info towns.shp --json | jq .features)" "$(taut info "$samples/towns.shp" --json | jq .features)"
  taut tile line.geojson --quiet -o out.pmtiles
  expect "$(head -c 7 out.pmtiles)" PMTiles
}

test_a_prj_gives_its_units_and_code() {
  in_system EPSG:3857 >in.geojson
  copy in.geojson metres.shp
  taut simplify metres.shp --tolerance 0.5m --quiet -o - |
    holds '(.crs.properties.name | endswith(":3857")) and (.features[0].geometry.coordinates | length) == 3'
  sed -i 's/WGS_1984_Web_Mercator_Auxiliary_Sphere/In_Feet/; s/"Meter",1.0/"Foot",0.3048/' metres.prj
  taut simplify metres.shp --tolerance 0.5m --quiet -o feet.shp
  taut info feet.shp --json | holds '.vertices == 2 and .crs == "In_Feet"'
}

test_a_bare_code_is_kept() {
  in_system urn:ogc:def:crs:EPSG::27700 >in.geojson
  copy in.geojson - | holds '.crs.properties.name == "urn:ogc:def:crs:EPSG::27700"'
  copy in.geojson out.shp 2>said
  grep -q "needs GDAL" said || fail "no warning"
}

test_the_rest_says_that_it_needs_gdal() {
  in_system EPSG:27700 >grid.geojson
  echo '<kml/>' >in.kml
  printf 'WKT\n"CIRCULARSTRING (0 0, 1 1, 2 0)"\n' >curve.csv
  refused "needs GDAL" taut info in.kml
  refused "needs GDAL" taut info curve.csv
  refused "needs GDAL" copy grid.geojson out.gpkg
  refused "needs GDAL" taut contour "$samples/jacksboro.tif" --interval 50 -o out.shp
  refused "needs GDAL" taut simplify "$samples/towns.shp" grid.geojson --tolerance 1 -o out/
  refused "needs GDAL" taut tile grid.geojson -o out.pmtiles
  expect "$(echo out*)" "out*"
}

run_tests

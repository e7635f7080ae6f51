#!/usr/bin/env bash
# Drives the real window with a mouse and keys, on a display of its own.
# Without -noreset the server restarts whenever xdotool leaves, and turns away a viewer that is starting.
if [[ -z ${TAUT_TEST_DISPLAY:-} ]]; then
  TAUT_TEST_DISPLAY=1 exec xvfb-run --auto-servernum -s "-screen 0 1000x600x24 -noreset" bash "$0" "$@"
fi
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"
unset WAYLAND_DISPLAY

# eventually COMMAND...: waits up to a minute for it to succeed.
eventually() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for $*; the title is $(title)"
    sleep 0.1
  done
}

title() { xdotool getwindowname "$window"; }
title_has() { [[ $(title) == *"$1"* ]]; }
find_window() { window=$(xdotool search --onlyvisible --name "${1:- - taut - }"); }

# The map is then 640 by 376, with the panel to its right and the status bar below.
open_viewer() {
  taut "$@" --size 900x400 --json --quiet >closing.json 2>said &
  viewer=$!
  trap 'kill "$viewer" 2>/dev/null || true' EXIT
  eventually find_window
  xdotool windowmove "$window" 0 0 windowfocus --sync "$window" mousemove 320 188
}

close_viewer() {
  xdotool key q
  wait "$viewer"
}

drag() { xdotool mousemove "$2" "$3" mousedown "$1" mousemove "$4" "$5" mouseup "$1"; }

# Whether the screen has more than one colour in this part: WxH+X+Y.
has_ink() { (($(xwd -root -silent | convert xwd:- -crop "$1" -format %k info:) > 1)); }

cpu_ticks() { awk '{print $14 + $15}' "/proc/$viewer/stat"; }

uses_no_cpu_for_a_second() {
  local before
  before=$(cpu_ticks)
  sleep 1
  (($(cpu_ticks) == before))
}

test_the_sample_opens_and_keys_and_the_slider_change_it() {
  open_viewer view
  eventually title_has "provinces - taut - stencil at 1 px"
  eventually has_ink 40x40+320+100
  xdotool key plus plus
  eventually title_has "stencil at 2 px"
  xdotool key minus e
  eventually title_has "exact at 1.41 px"
  xdotool key e e
  drag 1 750 45 899 45
  eventually title_has "stencil at 64 px"
  xdotool mousemove 320 188 click 4
  eventually title_has "zoom 1.25"
  drag 3 300 300 347 206
  eventually title_has "tilt 45, turn 23"
  xdotool key f
  eventually title_has "zoom 1.00"
  eventually uses_no_cpu_for_a_second
  close_viewer
  holds '.engine == "stencil" and .tilt == 0 and .turn == 0' <closing.json
}

test_dragging_pans_and_the_wheel_zooms_at_the_cursor() {
  geojson "$(line '[[100,100],[100,300]]')" >map.geojson
  open_viewer view map.geojson --bbox 0,0,640,376
  eventually has_ink 6x20+97+190
  drag 1 300 188 400 188
  eventually has_ink 6x20+197+190
  ! has_ink 6x20+97+190 || fail "the line is still where it was"
  xdotool mousemove 100 188 click 4
  eventually has_ink 6x20+222+190
  close_viewer
  holds '[.bbox, [-80, 37.6, 432, 338.4]] | transpose | all(.[0] - .[1] | fabs < 1e-6)' <closing.json
}

test_picking_searching_saving_and_the_printed_command() {
  geojson '{"type": "Polygon", "coordinates": [[[0,0],[4,0],[4,4],[0,4],[0,0]]]}' \
    '{"type": "Polygon", "coordinates": [[[4,0],[8,0],[8,4],[6,4.001],[4,4],[4,0]]]}' |
    jq '.features[0].properties.name = "Zürich"' >"my map.geojson"
  open_viewer view "my map.geojson"
  xdotool mousemove 500 188 click 1
  eventually title_has "| b"
  xdotool type /zur
  xdotool key Return
  eventually title_has "| Zürich"
  xdotool key Escape i w
  eventually test -e taut-1.gpkg
  xdotool key d 1 k
  close_viewer
  expect "$(identify -format %wx%h taut-1.png)" 640x376
  taut info taut-1.gpkg --json | holds '.features == 2 and .vertices == 6'
  local command
  mv closing.json first.json
  command=$(grep '^taut view' said)
  [[ $command == *"--theme dark"*"--hide 1"* ]] || fail "$command"
  eval "open_viewer ${command#taut }"
  close_viewer
  jq -s . first.json closing.json | holds 'map(.bbox) | transpose | all(.[0] - .[1] | fabs < 1e-9)'
}

test_a_bad_file_gives_a_message_and_the_window_stays() {
  taut view absent.shp --size 900x400 2>said &
  viewer=$!
  eventually find_window 'taut - absent.shp: No such file'
  xdotool windowmove "$window" 0 0 windowfocus --sync "$window"
  eventually has_ink 200x20+220+195
  xdotool key q
  ! wait "$viewer" || fail "the exit code is 0"
}

test_stepping_through_faults_worst_first() {
  geojson "$(line '[[0,0],[10,3],[20,0]]')" "$(line '[[0,-6],[10,2],[20,-6]]')" \
    "$(line '[[50,0],[60,0]]')" "$(line '[[55,-1],[55,1]]')" >map.geojson
  jq 'del(.features[0].geometry.coordinates[1])' map.geojson >broken.geojson
  open_viewer compare map.geojson broken.geojson
  eventually title_has "broken - taut - 3 faults"
  xdotool key n
  eventually title_has "1 of 3: new crossing, features 1 and 2"
  xdotool key p
  eventually title_has "3 of 3: old crossing, features 3 and 4"
  close_viewer
  holds '.bbox | .[0] < 55 and .[2] > 55 and .[2] - .[0] < 40' <closing.json
}

test_an_old_opengl_gets_advice() {
  MESA_GL_VERSION_OVERRIDE=2.1 refused "no OpenGL 3.3" taut view --quiet
}

run_tests

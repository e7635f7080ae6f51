#!/usr/bin/env bash
# taut contour and taut tile on several processes.
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"
[[ $(ldd "$(command -v taut)") == *libmpi* ]] || skip "taut is built without MPI"

mpi() {
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0 \
    mpirun --oversubscribe --mca btl self,vader "$@"
}

test_contours_do_not_depend_on_the_number_of_processes() {
  large_raster >large.vrt
  local -a run=(taut contour large.vrt --interval 100 --min-relief 8 --quiet)
  "${run[@]}" -o a.fgb
  mpi -n 3 "${run[@]}" -o b.fgb --json | holds '.ranks == 3'
  cmp a.fgb b.fgb
  expect "$(ls -A)" $'a.fgb\nb.fgb\nlarge.vrt'
}

test_a_failed_process_stops_all_and_leaves_nothing() {
  if mpi -n 1 taut contour "$samples/jacksboro.tif" -o a.fgb : -n 1 taut contour gone.tif -o a.fgb 2>said; then
    fail "a failed rank went unnoticed"
  fi
  expect "$(grep -c "rank 1: gone.tif: No such file" said)" 1
  expect "$(ls -A)" said
}

test_tiles_do_not_depend_on_the_number_of_processes() {
  local -a run=(taut tile "$samples/jacksboro.tif" --interval 25 --min-relief 5 --quiet)
  "${run[@]}" -o a.taut
  mpi -n 3 "${run[@]}" -o b.taut
  cmp a.taut b.taut
  expect "$(ls -A)" $'a.taut\nb.taut'
}

run_tests

#!/usr/bin/env bash
# Installs to a scratch prefix, moves that, and uses it as a stranger would.
source_tree=$(realpath "$(dirname "$0")/../..")
build_tree=$(realpath "$1/..")
plain_path=$PATH
# shellcheck source=tests/support/check.sh
source "$(dirname "$0")/../support/check.sh"

prefix="$scratch/moved here"
cmake --install "$build_tree" --prefix "$scratch/prefix" >/dev/null
mv "$scratch/prefix" "$prefix"
PATH=$prefix/bin:$plain_path
library=$(find "$prefix" -name libtaut.so)
provinces=$prefix/share/taut/provinces.shp

has_viewer() { [[ -e $build_tree/bin/taut-view ]]; }
commands() { taut --help | awk '/^  taut /{print $2}'; }
options_of() { taut "$1" --help | awk '/^  --/{print $1}'; }

# Covers the checkout and the build where the system lets a user do that.
out_of_reach() {
  if unshare -rm true 2>/dev/null; then
    # shellcheck disable=SC2016 # The inner shell expands them.
    unshare -rm sh -c 'mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"' \
      sh "$build_tree" "$source_tree" "$@"
  else
    "$@"
  fi
}

# build_example CMAKE_LINES CMAKE_ARGUMENT...
build_example() {
  cp "$source_tree/tests/example.c" .
  printf '%s\n' 'cmake_minimum_required(VERSION 3.21)' 'project(example C)' "$1" \
    'add_executable(example example.c)' 'target_link_libraries(example PRIVATE taut::taut)' >CMakeLists.txt
  cmake -G Ninja -B build "${@:2}" >log 2>&1 || fail "$(cat log)"
  cmake --build build --target example >log 2>&1 || fail "$(cat log)"
}

draws_the_sample() {
  geojson "$(line '[[0, 0], [50, 0.001], [100, 0], [100, 60]]')" >bend.geojson
  expect "$("$1" bend.geojson)" "3 of 4"
}

# Only where a path starts, since a checkout at /taut is also the end of share/taut.
test_nothing_installed_points_back() {
  local start='(?:(?<![\w.])|(?<=-[IL]))' trees="\Q$source_tree/\E|\Q$build_tree/\E|\Q$scratch/prefix\E"
  expect "$(LC_ALL=C grep -rlaP "$start(?:$trees)" "$prefix" || echo "exit $?")" "exit 1"
}

test_the_programs_work_from_another_folder() {
  out_of_reach taut info "$provinces" --json | holds '.features == 4556'
  cmp "$prefix/share/taut/jacksboro.tif" "$source_tree/assets/jacksboro.tif"
}

test_the_viewer_works_from_another_folder() {
  has_viewer || skip "there is no viewer"
  out_of_reach taut render "$provinces" --size 300x200 -o map.png --quiet
  (($(identify -format %k map.png) > 8)) || fail "the map is blank"
}

test_the_library_exports_just_what_the_headers_declare() {
  printf '#include "%s"\n' "$prefix"/include/taut/*.h >all.c
  gcc -I"$prefix/include" -fsyntax-only -aux-info declarations all.c
  grep -oP 'extern [^(]*?\Ktaut_\w+(?= \()' declarations | sort -u >declared
  nm -D --defined-only -j "$library" | sort >exported
  grep -qx taut_simplify declared
  diff declared exported || fail "those marked < are declared but not defined, and those marked > leak"
}

test_pkg_config_builds_the_example() {
  local -a flags
  # shellcheck disable=SC2162 # pkg-config escapes spaces with backslashes.
  read -a flags < <(PKG_CONFIG_PATH=${library%/*}/pkgconfig pkg-config --cflags --libs taut)
  cc "$source_tree/tests/example.c" "${flags[@]}" -o example
  LD_LIBRARY_PATH=${library%/*} draws_the_sample ./example
}

test_find_package_builds_the_example() {
  build_example 'find_package(taut 0.1 REQUIRED)' "-DCMAKE_PREFIX_PATH=$prefix"
  [[ $(ldd build/example) == *"$prefix/"*libtaut.so* ]] || fail "it does not use the installed library"
  draws_the_sample build/example
}

test_fetch_content_builds_the_example() {
  git init -q upstream
  cp -r "$source_tree"/{CMakeLists.txt,assets,core} upstream
  git -C upstream add .
  git -C upstream -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm taut
  build_example "include(FetchContent)
    FetchContent_Declare(taut GIT_REPOSITORY file://$PWD/upstream GIT_TAG $(git -C upstream rev-parse HEAD))
    FetchContent_MakeAvailable(taut)"
  draws_the_sample build/example
}

# offered WORD...: what bash offers for the last word.
offered() {
  COMP_WORDS=(taut "$@") COMP_CWORD=$#
  _taut || true
  printf '%s\n' "${COMPREPLY[@]}"
}

test_bash_completes_what_the_help_lists() {
  local command
  set +e # compopt fails outside a real completion.
  # shellcheck source=/dev/null
  source "$prefix/share/bash-completion/completions/taut"
  for command in $(commands); do
    expect "$(offered "$command")" "$command"
    expect "$(offered "$command" map.shp --)" "$(options_of "$command")"
  done
  expect "$(offered render --engine e)" exact
  expect "$(offered simplify --method = vi)" visvalingam
  expect "$(offered simplify --points --)" ""
}

test_the_manual_and_the_other_shells_have_every_option() {
  local command option
  sed 's/\\&//g; s/\\-/-/g' "$prefix/share/man/man1/taut.1" >manual
  for command in $(commands); do
    grep -q "^.SS taut $command: " manual
    for option in $(options_of "$command"); do
      grep -qF "\\fB$option\\fR" manual
      grep -qE -e "${option}[=[}]" "$prefix/share/zsh/site-functions/_taut"
      grep -qF "from $command' -l ${option#--} " "$prefix/share/fish/vendor_completions.d/taut.fish"
    done
  done
  expect "$(groff -man -ww -z "$prefix/share/man/man1/taut.1" 2>&1)" ""
}

test_the_desktop_entry_is_valid_and_its_types_are_known() {
  local type
  has_viewer || skip "there is no viewer"
  expect "$(desktop-file-validate "$prefix/share/applications/taut.desktop")" ""
  [[ -s $prefix/share/icons/hicolor/scalable/apps/taut.svg ]]
  XDG_DATA_HOME=$prefix/share update-mime-database "$prefix/share/mime"
  for type in $(sed -n 's/^MimeType=//p' "$prefix/share/applications/taut.desktop" | tr ';' ' '); do
    grep -qxF "$type" "$prefix/share/mime/types" /usr/share/mime/types || fail "$type is unknown"
  done
}

test_the_debian_package_has_the_files_and_names_what_it_needs() {
  command -v dpkg-shlibdeps >/dev/null || skip "there is no dpkg"
  cpack --config "$build_tree/CPackConfig.cmake" -B . >log 2>&1 || fail "$(cat log)"
  dpkg -x taut_*.deb root
  expect "$(root/usr/bin/taut --version)" "$(taut --version)"
  [[ -s root/usr/share/man/man1/taut.1.gz && -s root/usr/share/zsh/vendor-completions/_taut ]]
  [[ $(dpkg -f taut_*.deb Depends) == *libgdal* ]] || fail "the package does not ask for GDAL"
}

run_tests

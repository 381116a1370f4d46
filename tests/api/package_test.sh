#!/usr/bin/env bash
# Takes polybatch into another project, outside the checkout, and runs examples/library against it.
# Usage: package_test.sh install|deb|fetch BUILD_DIR [CMAKE_OPTION...]
set -euo pipefail
checkout=$(readlink -f "$(dirname "$0")/../..")
way=$1 build=$(readlink -f "$2")
shift 2
options=("$@")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$checkout/examples/library" "$scratch/example"

skip() {
  echo "skipped: $1"
  exit 77
}

# configure DIR OPTION...
configure() { cmake -S "$scratch/example" -B "$1" --no-warn-unused-cli "${options[@]}" "${@:2}"; }

build_and_run() {
  cmake --build "$1"
  diff <("$1/example") <(printf '%s\n' 0x1002d 0x10039 0x1003f no yes '51 255' 'x + 6' 1)
}

check_prefix() {
  [ "$("$1/bin/polybatch" search -n 16 --count)" = 2048 ]
  zgrep -q '^\.TH' "$1"/share/man/man1/polybatch.1*
  grep -q 'MIT License' "$1/share/doc/polybatch/copyright"
  # The checkout's path, unless it is only the end of another, as /polybatch can be.
  if grep -rP "(?<![\\w}])\\Q$checkout\\E" "$1" --include='*.cmake'; then exit 1; fi
  configure "$scratch/build" -DCMAKE_PREFIX_PATH="$1"
  build_and_run "$scratch/build"
}

case $way in
  install)
    cmake --install "$build" --prefix "$scratch/first"
    mv "$scratch/first" "$scratch/moved"
    check_prefix "$scratch/moved"
    ;;
  deb)
    { command -v dpkg-shlibdeps && command -v file; } || skip "a .deb takes the packages dpkg-dev and file"
    cpack --config "$build/CPackConfig.cmake" -B "$scratch"
    dpkg-deb --field "$scratch"/polybatch_*.deb Depends | grep libflint
    dpkg-deb --extract "$scratch"/polybatch_*.deb "$scratch/root"
    check_prefix "$scratch/root/usr"
    ;;
  fetch)
    command -v git || skip "FetchContent takes git"
    git init -q -b main "$scratch/origin"
    cp -r "$checkout"/{CMakeLists.txt,cli,cmake,host,include,kernels} "$scratch/origin"
    git -C "$scratch/origin" add .
    git -C "$scratch/origin" -c user.name=test -c user.email= -c commit.gpgsign=false commit -q -m copy
    # Unoptimised and portable, since the clone is compiled from scratch.
    configure "$scratch/build" -DPOLYBATCH_URL="file://$scratch/origin" -DPOLYBATCH_CUDA=OFF -DPOLYBATCH_SIMD=OFF \
      -DCMAKE_BUILD_TYPE=None
    build_and_run "$scratch/build"
    ;;
  *) exit 2 ;;
esac

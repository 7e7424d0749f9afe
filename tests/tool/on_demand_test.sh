#!/usr/bin/env bash
# A group of engines is built when a file first needs it, without disturbing input or output.
set -u
tool=$1
modules=$2/modules
here=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=scripts/checks.sh
source "$here/../../scripts/checks.sh"
enter_scratch_folder
rm -rf "$modules"
mkdir "$modules"

expect "rectangles need no module" "1 " "$(printf '0,0,2,2\n1,1,3,3\n' | "$tool" - --count 2>/dev/null) $(ls "$modules")"
cubes() { printf '%s\n' xmin,ymin,zmin,xmax,ymax,zmax 0,0,0,2,2,2 1,1,1,3,3,3; }
expect "a pipe is read while a module is built" $'first,second\n0,1' "$(cubes | "$tool" - 2>said)"
expect "the build is announced" "pairscope: building the engines for spatial, once" "$(<said)"
expect "a module is built once" 1 "$(cubes | "$tool" - --count 2>&1)"
expect "an error crosses from a module" 4 "$(cubes | status_of "$tool" - --memory-limit 1)"
expect "the other modules answer" 0 "$(status_of "$here/../released/find_pairs_0_2_flags.sh" "$tool")"
expect "the module for models answers" 2 "$(cubes | "$tool" - --count --hits 'POLYGON Z ((0 0 2,3 0 2,3 3 2))' 2>/dev/null)"
atoms() { printf '%s\n' 2 'Lattice="9 0 0 0 9 0 0 0 9"' 'O 0 0 0' 'O 8 0 0'; }
expect "the module for cells answers" 1 "$(atoms | "$tool" - --count --cell file --clearance 1 2>/dev/null)"
expect "the module for depths answers" 1 "$(cubes | "$tool" - --count --min-depth 0.5 2>/dev/null)"
finish_checks

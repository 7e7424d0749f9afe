#!/usr/bin/env bash
# usage: build_module.sh BUILD_FOLDER GROUP
# Builds a group of engines or readers for the tool that examples/run starts, which calls this when
# it first needs the group. Standard input and output are the tool's, and are left alone.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/common.sh"

{
  if has_command flock; then flock 9; fi
  case $2 in
    models) say "building the readers of meshes and molecules, once" ;;
    gemmi)
      require_packages "${gemmi_packages[@]}"
      say "building the parts that need gemmi, once"
      quietly cmake "$1"
      ;;
    *) say "building the engines for $2, once" ;;
  esac
  quietly with_huge_pages cmake --build "$1" --parallel "$cores" --target "$2_module"
  touch "$1/modules/$2.ready"
} 9>"$1/../.lock"

# shellcheck shell=bash
# Shared by the run scripts. Nothing here reads standard input or changes the caller's directory.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Debian's names for what each job needs.
# shellcheck disable=SC2034
{
  library_packages=(g++ cmake ninja-build libboost-dev)
  example_packages=("${library_packages[@]}" libcli11-dev zlib1g-dev)
  map_packages=(libgdal-dev)
  gemmi_packages=(gemmi-dev tao-pegtl-dev)
  test_packages=("${example_packages[@]}" catch2 "${map_packages[@]}" "${gemmi_packages[@]}"
    gdal-bin sqlite3)
  clang_packages=(clang-19 libclang-rt-19-dev)
  mpi_packages=(libopenmpi-dev openmpi-bin)
  benchmark_packages=("${library_packages[@]}" zlib1g-dev libcgal-dev libgeos-dev libfcl-dev
    libbox2d-dev libembree-dev libnanoflann-dev)
}

say() { printf 'pairscope: %s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 1
}

has_command() { command -v "$1" >/dev/null; }

uses_apt() { has_command apt-get && has_command dpkg-query; }

is_installed() {
  # Debian's versions of Boost conflict with each other, and any of them will do.
  [[ $1 == libboost-dev && -e /usr/include/boost/version.hpp ]] ||
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# require_packages NAME...: installs those that are missing, and says so first. Without apt nothing
# can be checked here, so `configure` names them if it fails.
required_packages=()
require_packages() {
  required_packages+=("$@")
  uses_apt || return 0
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || has_command sudo || fail "as root, run: apt-get install ${missing[*]}"
  say "installing with apt-get: ${missing[*]}"
  {
    as_root apt-get update -qq || say "apt-get update failed; trying the package lists at hand"
    as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --yes --no-remove --no-install-recommends "${missing[@]}"
  } </dev/null >&2 || fail "could not install: ${missing[*]}"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) && return 0
  printf '%s\n' "$output" >&2
  return 1
}

# unpack_packages ARCHITECTURE NAME...: for packages that must not be installed, since they would
# replace others or are for another processor. Sets `unpacked` to their folder under build/.
unpack_packages() {
  local work=$root/build/packages/$1
  unpacked=$work/${2//+/x}
  [[ ! -d $unpacked ]] || return 0
  say "unpacking ${*:2} for $1 in $unpacked"
  local package apt=(apt-get -qq -o APT::Architecture="$1" -o APT::Architectures="$1"
    -o Dir::Cache="$work" -o Dir::State::Lists="$work/lists" -o Dir::State::status=/dev/null)
  mkdir -p "$work/lists/partial"
  quietly "${apt[@]}" update
  (cd "$work" && quietly "${apt[@]}" download "${@:2}")
  for package in "${@:2}"; do dpkg --extract "$work/$package"_*.deb "$unpacked.part"; done
  mv "$unpacked.part" "$unpacked"
}

# Sets `libcxx_flags`, for clang++-19 with libc++. Debian's versions of that replace each other.
unpack_libcxx() {
  require_packages clang-19
  unpack_packages "$(dpkg --print-architecture)" lib{c++,c++abi,unwind}-19-dev lib{c++1,c++abi1,unwind}-19
  local llvm=$unpacked/usr/lib/llvm-19
  # shellcheck disable=SC2034
  libcxx_flags=(-stdlib=libc++ -stdlib++-isystem "$llvm/include/c++/v1" -L"$llvm/lib"
    "-Wl,--disable-new-dtags,-rpath,$llvm/lib" -Wno-unused-command-line-argument)
}

# Sets `later_boost` to the folder of Boost 1.81's headers.
unpack_later_boost() {
  unpack_packages "$(dpkg --print-architecture)" libboost1.81-dev
  later_boost=$unpacked/usr/include
  grep -q 'define BOOST_VERSION 108100' "$later_boost/boost/version.hpp"
}

# with_huge_pages COMMAND...: where the system gives them only on request, clang is a fifth faster.
with_huge_pages() { GLIBC_TUNABLES=glibc.malloc.hugetlb=1 "$@"; }

# configure PRESET [CMAKE OPTION...]
configure() {
  local preset=$1
  shift
  quietly cmake -S "$root" --preset "$preset" "$@" && return 0
  uses_apt || say "install your system's equivalents of these Debian packages: ${required_packages[*]}"
  fail "CMake could not configure the preset '$preset'"
}

# build FOLDER [TARGET...]: builds in build/FOLDER, and reports on standard error.
build() {
  local folder=$1
  shift
  with_huge_pages cmake --build "$root/build/$folder" --parallel "$cores" ${1:+--target} "$@" \
    </dev/null >&2
}

# run_tests FOLDER [CTEST OPTION...]
run_tests() {
  local folder=$1
  shift
  ctest --test-dir "$root/build/$folder" --parallel "$cores" --output-on-failure --no-tests=error \
    "$@" </dev/null
}

# files PATTERN...: the project's files, committed or not, each ended by a NUL.
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

# absolute_folder DIR: prints its full path, or fails if there is no such folder.
absolute_folder() {
  [[ -d $1 ]] || fail "there is no folder '$1'"
  (CDPATH='' cd -- "$1" && pwd)
}

# Shared by examples/run, tests/run, bench/run and .ci/run. Everything here prints to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)

build_packages=(g++ cmake make ninja-build)
tool_packages=("${build_packages[@]}" libcli11-dev nlohmann-json3-dev libpugixml-dev libpng-dev zlib1g-dev libstb-dev)
opencl_packages=(opencl-clhpp-headers ocl-icd-opencl-dev pocl-opencl-icd)
test_packages=(catch2 git python3-numpy python3-scipy python3-networkx graphviz
  libopenmpi-dev openmpi-bin libeigen3-dev libboost-graph-dev oclgrind "${opencl_packages[@]}")
python_packages=(python3-venv python3-dev)
bench_packages=("${build_packages[@]}" libbenchmark-dev python3)
peer_packages=(libboost-graph-dev libigraph-dev pkg-config)

# Installs those of the Debian packages that are missing. Elsewhere, it names what is needed.
require() {
  if ! command -v apt-get >/dev/null; then
    [[ -f $root/build/CMakeCache.txt ]] || echo "apsp: this needs your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "apsp: installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  if ! { "${as_root[@]}" apt-get -qq update &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get -qq install -y --no-install-recommends "${missing[@]}"; } </dev/null >&2; then
    echo "apsp: could not install them; as root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
}

# Installs those of the PyPI packages that $python lacks. That is an environment of the project's own,
# since a distribution has neither nanobind nor the newest SciPy.
python=$root/build/venv/bin/python
require_python() {
  require "${python_packages[@]}"
  [[ -x ${python%/*}/pip ]] || PATH=/usr/bin:$PATH python3 -m venv "$root/build/venv" >&2
  "$python" -m pip install --quiet --disable-pip-version-check "$@" </dev/null >&2
}

# configure DIRECTORY [CMAKE OPTION...]
configure() {
  local directory=$1 generator=()
  shift
  if [[ ! -f $directory/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$directory" ${generator[@]+"${generator[@]}"} --log-level=WARNING "$@" </dev/null >&2
}

# build DIRECTORY [TARGET...]
build() {
  local directory=$1
  shift
  cmake --build "$directory" --parallel "$jobs" ${1+--target} "$@" </dev/null >&2
}

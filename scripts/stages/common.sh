# shellcheck shell=bash
# Sourced by scripts/test and its stages.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"
cd "$root"

work=$root/build/check
venv=$work/venv
python=$venv/bin/python

# The files of the project that match the given patterns, committed or not.
project_files() {
  local file
  git -c safe.directory="$root" ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
    [[ ! -f $file ]] || echo "$file"
  done
}

# The build of scripts/build, with the programs that the Python tests call.
build_release() {
  scripts/build
  configure "$root" "$root/build" -DFDIPA_BUILD_TESTS=ON
  compile "$root/build" --target fdipa_paths "$@"
}

# run_ctest BUILD [ctest flags]
run_ctest() {
  ctest --test-dir "$1" --parallel "$jobs" --output-on-failure --no-tests=error --timeout 900 "${@:2}"
}

# Older sanitizer runtimes crash under the wide address randomisation of newer kernels.
run_sanitized_ctest() {
  export -f run_ctest
  local fixed=()
  if setarch -R true 2>/dev/null; then fixed=(setarch -R); fi
  jobs=$jobs "${fixed[@]}" bash -c 'run_ctest "$@"' ctest "$@"
}

# Leaves the package's wheel in $work/dist. Python would call the compiler g++, and ccache would then take
# it for another than that of the release build.
build_wheel() {
  rm -rf "$work/dist"
  CXX=${CXX:-c++} CMAKE_CXX_COMPILER_LAUNCHER=$(have ccache && echo ccache || true) \
    sharing_objects "$work/wheel" "$python" -m pip wheel --no-build-isolation --no-deps \
    --wheel-dir "$work/dist" --config-settings "build-dir=$work/wheel" "$root"
}

# Solves from Python and by the command in a new environment outside the checkout.
# try_installing PIP_REQUIREMENT
try_installing() {
  outside=$(mktemp -d)
  trap 'rm -rf "$outside"' EXIT
  "$python" -m venv "$outside/venv"
  cd "$outside"
  venv/bin/pip install --quiet --disable-pip-version-check --no-compile "$1"
  venv/bin/python "$root/examples/python/scipy_style.py"
  venv/bin/fdipa "$root/tests/embedding/workshop.lp" --quiet --json - | grep -E '"status": ?"optimal"' -o
}

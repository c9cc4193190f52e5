# Sourced by bench, reproduce and generate: installs what is missing, then runs the command of that name.
# FDIPA_PYTHON names an interpreter that already has requirements.txt, and skips the environment.
set -eu

netlib=$(cd "$(dirname "$(readlink -f "$0")")" && pwd)
environment=$netlib/../.cache/netlib-venv

install_system_packages() {
  missing=
  python3 -c 'import ensurepip' 2>/dev/null || [ -n "${FDIPA_PYTHON:-}" ] || missing="$missing python3-venv"
  [ -x /usr/bin/time ] || missing="$missing time"
  PATH=$PATH:/sbin ldconfig -p | grep -q 'libClp\.so\.1 ' || missing="$missing coinor-libclp1"
  [ -n "$missing" ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install your system's equivalents of:$missing" >&2
    return 0
  fi
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -qq
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

create_environment() {
  cmp -s "$netlib/requirements.txt" "$environment/requirements.txt" && [ -x "$environment/bin/python" ] && return 0
  echo "Installing the Python packages of netlib/requirements.txt into .cache/netlib-venv"
  python3 -m venv --clear "$environment"
  "$environment/bin/python" -m pip install -q --no-compile --disable-pip-version-check -r "$netlib/requirements.txt"
  cp "$netlib/requirements.txt" "$environment/"
}

launch() {
  install_system_packages >&2
  [ -n "${FDIPA_PYTHON:-}" ] || create_environment >&2
  export PYTHONPATH="$netlib" OPENBLAS_NUM_THREADS=1
  exec "${FDIPA_PYTHON:-$environment/bin/python}" -m fdipa_bench "$@"
}

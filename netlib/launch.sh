# shellcheck shell=bash
# Sourced by bench, reproduce and generate: installs what is missing, then runs the command of that name.
# FDIPA_PYTHON names an interpreter that already has requirements.txt, and skips the installing.
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.sh"

requirements=$root/netlib/requirements.txt
environment=$root/.cache/netlib-venv

prepare_environment() {
  if cmp -s "$requirements" "$environment/requirements.txt" && [[ -x $environment/bin/python ]]; then return; fi
  install_packages python3-venv time coinor-libclp1
  echo "Installing the Python packages of netlib/requirements.txt into .cache/netlib-venv"
  python3 -m venv --clear "$environment"
  "$environment/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check -r "$requirements"
  cp "$requirements" "$environment/"
}

launch() {
  [[ -n ${FDIPA_PYTHON:-} ]] || prepare_environment >&2
  export PYTHONPATH=$root/netlib OPENBLAS_NUM_THREADS=1
  exec "${FDIPA_PYTHON:-$environment/bin/python}" -m fdipa_bench "$@"
}

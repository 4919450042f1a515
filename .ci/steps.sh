# shellcheck shell=bash
# Sourced by the scripts of this folder: goes to the root of the checkout, and gives them what they share.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

work=$PWD/target/ci
: "${CI_STARTED:=$(date +%s)}"
export CI_STARTED

step() { printf '\n== %s (at %d s)\n' "$1" $(($(date +%s) - CI_STARTED)); }

# Puts the linters and the packaging tools on the PATH.
use_python_tools() {
    [[ -x $work/tools/bin/pip ]] || python3 -m venv "$work/tools"
    export PATH=$work/tools/bin:$PATH
    pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
}

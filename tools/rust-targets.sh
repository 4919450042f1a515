# shellcheck shell=bash
# Sourced by the scripts that build for another platform.

# Runs micromamba for conda-forge, or says what it was needed for.
# Usage: from_conda_forge WHAT PREFIX ARGUMENT...
from_conda_forge() {
    local what=$1 prefix=$2 verb=create
    shift 2
    if ! command -v micromamba >/dev/null; then
        echo "error: install $what, or micromamba to get it from conda-forge" >&2
        exit 1
    fi
    [[ -d $prefix/conda-meta ]] && verb=install
    micromamba "$verb" --quiet --yes --prefix "$prefix" --channel conda-forge "$@"
}

# Puts conda-forge's Rust first on the PATH, with these further packages of the same release.
# Usage: use_conda_rust PACKAGE...
use_conda_rust() {
    local release=1.96.0 prefix=${XDG_CACHE_HOME:-$HOME/.cache}/toxfmt/rust package
    for package in rust "$@"; do
        compgen -G "$prefix/conda-meta/$package-$release-*" >/dev/null ||
            from_conda_forge "$package with rustup" "$prefix" "rust=$release" "$package=$release"
    done
    export PATH=$prefix/bin:$PATH
    # That Rust would link with a compiler of conda's, which is not installed.
    export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
}

has_rust_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# Makes sure that the cargo on the PATH has the standard library for each target.
# Usage: use_rust_targets TARGET...
use_rust_targets() {
    local target
    for target; do
        if ! has_rust_target "$target" && ! rustup target add "$target" 2>/dev/null; then
            use_conda_rust "${@/#/rust-std-}"
            return
        fi
    done
}

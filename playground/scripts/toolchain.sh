# shellcheck shell=bash
# Sourced in playground/. Makes sure that the cargo on the PATH can build for WebAssembly.

wasm_target=wasm32-unknown-unknown
CARGO_TARGET_DIR=$(dirname "$PWD")/target/playground
export CARGO_TARGET_DIR
conda_rust=${XDG_CACHE_HOME:-$HOME/.cache}/toxfmt-playground/rust

has_wasm_target() { [[ -d $(rustc --print target-libdir --target "$wasm_target") ]]; }

if ! has_wasm_target && { [[ -x $conda_rust/bin/cargo ]] || ! rustup target add "$wasm_target"; }; then
    if [[ ! -x $conda_rust/bin/cargo ]]; then
        if ! command -v micromamba >/dev/null; then
            echo "error: install Rust's $wasm_target target, or micromamba to get it from conda-forge" >&2
            exit 1
        fi
        micromamba create --quiet --yes --prefix "$conda_rust" --channel conda-forge \
            rust=1.96.0 "rust-std-$wasm_target=1.96.0"
    fi
    export PATH=$conda_rust/bin:$PATH
fi

# shellcheck shell=bash
# Sourced in playground/. Makes sure that the cargo on the PATH can build for WebAssembly.

wasm_target=wasm32-unknown-unknown
checkout=$(dirname "$PWD")
export CARGO_TARGET_DIR=$checkout/target/playground

source "$checkout/tools/rust-targets.sh"
use_rust_targets "$wasm_target"

#!/usr/bin/env bash
# Lints the generated Verilog of every kind of module. Any arguments go to Verilator.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bpac() { "${CARGO:-cargo}" run --locked --quiet --bin bpac -- "$@"; }

bpac verilog --out "$scratch/standard" >/dev/null
for site in sites/*.toml; do
    bpac --config "$site" verilog --out "$scratch/$(basename "$site" .toml)" >/dev/null
done
# One at a time: each file is complete, so they share module names.
for file in "$scratch"/*/*.v; do
    "${BPAC_VERILATOR:-verilator}" --lint-only -Wall -Wno-DECLFILENAME "$@" "$file"
done

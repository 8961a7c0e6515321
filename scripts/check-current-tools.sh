#!/usr/bin/env bash
# Runs the lint, some tables and the quick proofs with conda-forge's Verilator and Yosys, which are newer than Debian's.
set -euo pipefail
cargo=${CARGO:-cargo}
tools=$(realpath -m "${BPAC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bpac}/conda-forge")
versions=(verilator=5.052 yosys=0.69)

if [[ $(cat "$tools/versions" 2>/dev/null) != "${versions[*]}" ]]; then
    if ! command -v micromamba >/dev/null; then
        echo "Missing: micromamba. Install it from your system's packages or from the Mamba project." >&2
        exit 2
    fi
    rm -rf "$tools"
    micromamba create --yes --quiet --prefix "$tools" --override-channels --channel conda-forge "${versions[@]}"
    echo "${versions[*]}" >"$tools/versions"
fi
export BPAC_VERILATOR=$tools/bin/verilator BPAC_PROOF_YOSYS=$tools/bin/yosys BPAC_ABC=$tools/bin/yosys-abc
bpac() { "$cargo" run --locked --quiet --bin bpac -- "$@"; }

bpac doctor
bash scripts/lint-verilog.sh --quiet-stats
bpac replay tests/tables/9.1-dispatch.toml tests/tables/10.1-dispatch.toml tests/tables/11.1-cancellation-single.toml
bpac replay --plain tests/tables/10.1-dispatch.toml
bpac prove --out build/current-tools 3.8.2.15 6.3 6.5 7.4 6.11-timer 3.8.1-shutdown-holds

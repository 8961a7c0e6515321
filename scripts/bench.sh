#!/usr/bin/env bash
# Measures the figures that the docs state. Run it with `make bench` on an idle machine.
set -euo pipefail
cargo=${CARGO:-cargo}
TIMEFORMAT='%1R s'

echo "== Replay"
"$cargo" bench --locked --quiet --profile dev --bench replay --bench simulators

echo "== Long logs"
make --silent bench-logs

echo "== The panels"
make --silent bench-panel

echo "== Putting tools and crates in place (not timed)"
make --silent bitstream >/dev/null
"$cargo" test --locked --quiet --no-run

# A cache with the tools and no results, so that every step really runs.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tools=$(realpath -m "${BPAC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bpac}/tools")
ln -s "$tools" "$scratch/tools"
export BPAC_CACHE=$scratch

echo "== make bitstream, with no earlier results, on $(nproc) cores"
time make --silent bitstream

echo "== make bitstream, with nothing changed"
time make --silent bitstream >/dev/null

echo "== The further workings' bitstreams"
for site in sites/*.toml; do
    "$cargo" run --locked --quiet --bin bpac -- --config "$site" bitstream --out "$scratch/$(basename "$site")"
done

echo "== make review, with no Verilated models yet"
time BPAC_CACHE=$scratch/review "$cargo" run --locked --quiet --bin bpac -- review --results "$scratch" --out "$scratch/pack" >/dev/null

echo "== make review, with the models in place"
time BPAC_CACHE=$scratch/review "$cargo" run --locked --quiet --bin bpac -- review --results "$scratch" --out "$scratch/pack" >/dev/null

echo "== cargo test, after that, with no Verilated models yet"
time if ! "$cargo" test --locked >"$scratch/test.log" 2>&1; then
    cat "$scratch/test.log"
    exit 1
fi

# The peak memory is that of bpac or of its largest tool.
measure() {
    echo "== bpac $*"
    command time --format '%e s, %M kB' "${CARGO_TARGET_DIR:-target}/debug/bpac" "$@" --out "$scratch/results" | tail -n 60
}

measure prove
measure faults
measure mutants
measure soak --hours 1
measure soak --hours 24

echo "== A release, with no earlier results; and again, with nothing changed"
mkdir "$scratch/release"
ln -s "$tools" "$scratch/release/tools"
BPAC_CACHE=$scratch/release measure release
BPAC_CACHE=$scratch/release measure release

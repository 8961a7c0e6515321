#!/usr/bin/env bash
# Installs bpac both ways, and uses it in an empty folder. Run `make bitstream` first.
# It builds with no earlier results, so its bytes also show that the build is reproducible.
set -euo pipefail
cargo=${CARGO:-cargo}
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

archive=$(bash scripts/dist.sh | tail -n 1)
mkdir "$scratch/archive"
tar -C "$scratch/archive" --strip-components 1 -xzf "$archive"

# This compiles nothing again. The two copies are the same program, so only one need be tried.
"$cargo" install --locked --path . --root "$scratch/installed"
bpac=$scratch/installed/bin/bpac
cmp "$bpac" "$scratch/archive/bpac"

# A cache with the tools, and no results.
mkdir "$scratch/cache"
ln -s "$(realpath -m "${BPAC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bpac}/tools")" "$scratch/cache/tools"
export BPAC_CACHE=$scratch/cache

cd "$(mktemp -d "$scratch/an empty 'folder' \$[XXXXXX")"
"$bpac" bitstream
for file in build/*/*.bi[nt] build/*/manifest.json; do
    cmp "$file" "$checkout/$file"
done
echo "The bitstreams and manifests are byte for byte those of the checkout."
# The smallest kind shows that the tables are built in. `make test` plays them all.
echo 'line = "sge"' >bpac.toml
"$bpac" replay --junit tables.xml | tail -n 1

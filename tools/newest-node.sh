#!/bin/bash
# Runs the quick start on the newest Node, and merges one of its shards with one from the Node at hand.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# npm's `node` package would fetch this one from an install script.
package=node-linux-$(node -p process.arch)
npm install --prefix . --no-audit --no-fund --ignore-scripts --silent "$package@$(npm view node version)"
newest=$scratch/node_modules/$package/bin/node
cli=$root/dist/cli.js
echo "Newest Node: $("$newest" --version)"

"$newest" "$cli" run "$root/scenarios/quickstart.yaml" --quiet >/dev/null
test -s out/quickstart/report.html
"$newest" "$cli" run "$root/scenarios/custom-scheme.ts" --set blocks=100 --quiet >/dev/null

# Decibels are where the versions' arithmetic differs.
echo '{ blocks: 640, relay: { noise: -50 dBW }, destination: { noise: -17 dBW } }' >study.yaml
node "$cli" run study.yaml --shard 0/2 --out part0 --quiet --no-report >/dev/null
"$newest" "$cli" run study.yaml --shard 1/2 --out part1 --quiet --no-report >/dev/null
"$newest" "$cli" merge part0 part1 --out merged --quiet >/dev/null 2>said || { cat said; exit 1; }
node "$cli" run study.yaml --out whole --quiet --no-report >/dev/null
if [ "$(node -v | cut -d. -f1)" != "$("$newest" -v | cut -d. -f1)" ]; then grep 'joins the work' said; fi
node -e '
  const [merged, whole] = ["merged", "whole"].map((folder) => require(`./${folder}/summary.json`));
  require("node:assert").deepStrictEqual(merged.scenario, whole.scenario);
  const [a, b] = [merged, whole].map(({ points }) => points[0].schemes.optimal.metrics.sinr.value);
  console.log(`Mean SINR: ${a} merged, ${b} unbroken`);
  process.exit(Math.abs(a / b - 1) < 1e-6 ? 0 : 1);
'

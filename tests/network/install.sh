#!/usr/bin/env bash
# Installs a PDS, a PLC server and the Node they need into the folder given. A second run does nothing.
set -euo pipefail

NODE=node@22.23.3
SERVERS=(@atproto/pds@0.5.35 @did-plc/server@0.0.1)
# Exact versions alone would let their dependencies drift.
PUBLISHED_BEFORE=2026-12-19

mkdir -p "$1"
cd "$1"
exec 9>install.lock
flock 9

wanted="$NODE ${SERVERS[*]} $PUBLISHED_BEFORE"
[[ -f installed && $(<installed) == "$wanted" ]] && exit 0
echo "Installing $NODE ${SERVERS[*]} into $PWD"

if ! hash make g++ python3 2>/dev/null; then
  apt-get update -qq
  apt-get install -qq -y --no-install-recommends make g++ python3
fi

add() {
  mkdir "$1"
  npm install --prefix "$1" --no-audit --no-fund --loglevel=error --before="$PUBLISHED_BEFORE" "${@:2}"
}

rm -rf installed runtime servers
add runtime "$NODE"
add servers --ignore-scripts "${SERVERS[@]}"

# Left alone, better-sqlite3 downloads a binary or Node's headers. Unoptimised, it compiles far sooner.
headers=$(find "$PWD/runtime" -path '*/include/node/node.h')
export PATH="$PWD/runtime/node_modules/.bin:$PATH"
(
  cd servers/node_modules/better-sqlite3
  CFLAGS=-O0 CXXFLAGS=-O0 JOBS=max npm_config_nodedir=${headers%/include/node/node.h} \
    npm run --silent build-release >../../build.log 2>&1 || { tail -n 40 ../../build.log; exit 1; }
)

echo "$wanted" >installed

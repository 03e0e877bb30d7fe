#!/usr/bin/env bash
# Runs the tests against a real PDS and PLC server. Arguments go to `deno test`.
# WITH_TAP=1 also builds the real Tap and follows it.
set -euo pipefail
cd "$(dirname "$0")/../.."

TAP=github.com/bluesky-social/indigo/cmd/tap@v0.0.0-20260311160737-4f47add43060

export STACK_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/assay-network
bash tests/network/install.sh "$STACK_CACHE"
# Nothing can be downloaded from inside the namespace.
deno install --frozen --quiet

isolate=()
for flags in --net "--net --map-root-user"; do
  if unshare $flags bash tests/network/loopback_only.sh true 2>/dev/null; then
    isolate=(unshare $flags bash tests/network/loopback_only.sh)
    break
  fi
done

unset TAP_BIN
if ((${#isolate[@]} == 0)); then
  echo "Skipping the real Tap: it looks handles up in DNS, and no network namespace can be made here."
elif [[ ${WITH_TAP:-} != 1 ]]; then
  echo "Skipping the real Tap: set WITH_TAP=1 to build it with Go. Its stand-in is followed instead."
else
  export TAP_BIN=$STACK_CACHE/tap-${TAP##*@}/tap
  [[ -x $TAP_BIN ]] || GOBIN=${TAP_BIN%/tap} go install "$TAP"
fi

exec "${isolate[@]}" deno test --no-check --no-prompt --allow-net=127.0.0.1,localhost \
  --allow-read --allow-write --allow-env --allow-ffi --allow-sys --allow-run tests/network "$@"

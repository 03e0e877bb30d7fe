#!/usr/bin/env bash
# Runs the tests against a real PDS and PLC server. Arguments go to `deno test`.
# If TAP_BIN names a Tap binary, that is followed too. One test needs Chromium.
set -euo pipefail

if [[ -n ${TAP_BIN:-} ]]; then
  # `deno task` has left the folder that a relative path was typed in.
  found=$(cd "${INIT_CWD:-.}" && path=$(type -P "$TAP_BIN") && realpath "$path") ||
    { echo "TAP_BIN is not an executable file: $TAP_BIN" >&2; exit 1; }
  export TAP_BIN=$found
fi
cd "$(dirname "$0")/../.."

export STACK_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/assay-network
bash tests/network/install.sh "$STACK_CACHE"
# Nothing can be downloaded from inside the namespace.
deno install --frozen --quiet
deno task --quiet build

isolate=()
for flags in --net "--net --map-root-user"; do
  if unshare $flags bash tests/network/loopback_only.sh true 2>/dev/null; then
    isolate=(unshare $flags bash tests/network/loopback_only.sh)
    break
  fi
done

if [[ -z ${TAP_BIN:-} ]]; then
  echo "Skipping the real Tap, as TAP_BIN names none. Its stand-in is still followed."
elif ((${#isolate[@]} == 0)); then
  echo "Skipping the real Tap: it looks handles up in DNS, and no network namespace can be made here."
  unset TAP_BIN
fi

# Playwright looks in /proc/sys, which Deno would refuse with an error.
exec "${isolate[@]}" deno test --no-check --quiet --no-prompt -P=loopback --ignore-read=/proc/sys tests/network "$@"

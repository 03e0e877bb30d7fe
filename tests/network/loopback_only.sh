#!/usr/bin/env bash
# Brings `lo` up in a new network namespace, then runs the command given.
set -euo pipefail

# Python is already needed to compile SQLite, and `ip` is often missing.
python3 - <<'PYTHON'
import fcntl, socket, struct
SIOCSIFFLAGS, IFF_UP = 0x8914, 1
fcntl.ioctl(socket.socket(), SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))
PYTHON
exec "$@"

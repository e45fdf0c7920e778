"""The command rgtd."""

import os
import signal
import subprocess
import sys

from ._tool import PROGRAM


def main() -> int:
    command = [str(PROGRAM), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(PROGRAM, command)

    # Windows cannot replace a process. The tool gets Ctrl-C from the console, and ends by itself.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main())

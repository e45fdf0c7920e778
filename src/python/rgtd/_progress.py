"""Shows on standard error that work is going on."""

import sys
import time
from types import TracebackType

QUIET_SECONDS = 1
SECONDS_BETWEEN_LOG_LINES = 5


class Progress:
    """A terminal or a notebook gets one line that changes, and a log file a new line now and then."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown and sys.stderr is not None
        self._rewrites = self._shown and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._next_time = time.monotonic() + QUIET_SECONDS
        self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        if self._width:
            self._write(f"\r{' ' * self._width}\r")

    def show(self, state: str) -> None:
        if not self._shown or time.monotonic() < self._next_time:
            return

        line = f"rgtd: {state}"
        if self._rewrites:
            self._width = max(self._width, len(line))
            self._write(f"\r{line.ljust(self._width)}")
        else:
            self._next_time = time.monotonic() + SECONDS_BETWEEN_LOG_LINES
            self._write(f"{line}\n")

    @staticmethod
    def _write(text: str) -> None:
        sys.stderr.write(text)
        sys.stderr.flush()

"""Starts the tool, and reads what it says."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from subprocess import PIPE
from typing import IO, Any

from ._errors import BAD_USAGE, FILE_ACCESS, InputError, ToolError, refusal_of

PROGRAM = Path(__file__).parent / "tool" / ("RGtd.Cli.exe" if sys.platform == "win32" else "RGtd.Cli")

# What the tool's messages call a log that is in memory.
LOG = "table"

DONE = 0
BAD_INPUT = 2
ALL_DIVERGED = 3
SECONDS_TO_STOP = 5
PROGRESS_LINE = re.compile(r"(\d+% done|working), \d+ s")


@dataclass(frozen=True)
class Reply:
    """The tool's JSON, and the notes that it made beside that."""

    json: dict[str, Any]
    notes: list[str]


@contextmanager
def workspace() -> Iterator[Path]:
    """A folder for the tool to run in, which is gone afterwards."""
    with tempfile.TemporaryDirectory(prefix="rgtd-") as folder:
        yield Path(folder)


@contextmanager
def log_file(folder: Path) -> Iterator[IO[bytes]]:
    """What the tool opens as LOG. Except on Windows it has no name of its own, so it goes even if we are killed."""
    with open(folder / LOG, "wb") if sys.platform == "win32" else tempfile.TemporaryFile(dir=folder) as file:
        yield file


def call(words: list[str], folder: Path, on_progress: Callable[[str], None], log: IO[bytes] | None = None) -> Reply:
    """Runs a command in a folder. Any exception, as from Ctrl-C or from `on_progress`, stops the tool."""
    lines = []
    inherited = [] if log is None else _hand_over(log, folder)
    with tempfile.TemporaryFile(dir=folder) as output:
        with _started([*words, "--json"], folder, output, inherited) as process:
            assert process.stderr is not None
            for raw in process.stderr:
                line = raw.decode(errors="replace").rstrip()
                if PROGRESS_LINE.fullmatch(line):
                    on_progress(line)
                else:
                    lines.append(line)
            process.wait()
        output.seek(0)
        return _reply(process.returncode, output.read(), lines)


def _hand_over(log: IO[bytes], folder: Path) -> list[int]:
    """Gives the descriptors that the tool must inherit."""
    if sys.platform == "win32":
        log.close()
        return []
    log.seek(0)
    (folder / LOG).symlink_to(f"/dev/fd/{log.fileno()}")
    return [log.fileno()]


@contextmanager
def _started(
    words: list[str], folder: Path, output: IO[bytes], inherited: list[int]
) -> Iterator["subprocess.Popen[bytes]"]:
    """The tool runs for as long as its standard input is open, so it cannot outlive this process."""
    environment = os.environ | {"RGTD_HOSTED": "1"}
    try:
        process = subprocess.Popen(
            [PROGRAM, *words], cwd=folder, env=environment, stdin=PIPE, stdout=output, stderr=PIPE, pass_fds=inherited
        )
    except ValueError as error:
        raise InputError(f"An option cannot be passed on: {error}.", BAD_USAGE) from None
    except OSError as error:
        raise ToolError(f"The tool did not start: {error}. It comes only with the wheel of this package.") from None

    with process:
        try:
            yield process
        finally:
            _stop(process)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    assert process.stdin is not None
    process.stdin.close()
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()


def _reply(exit_code: int, output: bytes, lines: list[str]) -> Reply:
    said = "\n".join(lines)
    if exit_code not in (DONE, ALL_DIVERGED, BAD_INPUT):
        raise ToolError(f"The tool ended with code {exit_code}. {said}".strip())

    printed = json.loads(output)
    if "error" in printed:
        raise refusal_of(printed["error"])
    if exit_code == BAD_INPUT:
        # There was a result, but it could not be saved.
        raise InputError(said.rpartition("error: ")[2], FILE_ACCESS)

    remarks = [re.sub(r"^\w+: (RGTD\d+: )?", "", line) for line in lines if line.startswith(("note: ", "warning: "))]
    known = {_letters(warning) for warning in printed.get("warnings", [])}
    return Reply(printed, [remark for remark in remarks if _letters(remark) not in known])


def _letters(text: str) -> str:
    """The terminal's copy of a warning has spaces for control characters."""
    return "".join(filter(str.isalnum, text))

"""Spreads a sweep over an executor. Each task carries the packed job, and returns its shard's bytes."""

import json
import math
import os
import tempfile
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from pathlib import Path

from ._errors import BAD_CONTENT, InputError
from ._progress import Progress
from ._tool import SECONDS_TO_STOP, Reply, call, workspace

JOB = "job.json"

# Fewer learners than this would leave a vector's lanes empty.
LEARNERS_PER_SHARD = 8
MOST_SHARDS_UNASKED = 64


class _Abandoned(Exception):
    pass


@dataclass(frozen=True)
class Task:
    job: bytes
    index: int
    count: int
    threads: int

    # The caller makes this file when it gives the sweep up. A task on the caller's machine sees that, and stops.
    stop_sign: str

    @property
    def file_name(self) -> str:
        return f"shard-{self.index}-of-{self.count}.json"


def run_shard(task: Task) -> bytes:
    """What a worker does."""

    def stop_if_abandoned(_: str = "") -> None:
        if os.path.exists(task.stop_sign):
            raise _Abandoned

    stop_if_abandoned()
    with workspace() as folder:
        (folder / JOB).write_bytes(task.job)
        share = [f"--shard={task.index}/{task.count}", f"--threads={task.threads}"]
        call(["run", f"--job={JOB}", *share, "--out=."], folder, stop_if_abandoned)
        return (folder / task.file_name).read_bytes()


@dataclass(frozen=True)
class Cluster:
    executor: Executor
    shards: int | None
    threads: int
    folder: Path | None

    def __post_init__(self) -> None:
        if self.shards is not None and not 1 <= self.shards <= 100_000:
            raise InputError(f"shards must be from 1 to 100,000, and is {self.shards}.")

    def run(self, sweep: list[str], output: list[str], scratch: Path, progress: Progress) -> Reply:
        """`sweep` are the words that define the experiment, and `output` those that say where its report goes."""
        packed = call(["run", *sweep, *output, f"--pack={JOB}"], scratch, progress.show)
        job = (scratch / JOB).read_bytes()
        kept = self.folder or scratch / "shards"
        _claim(kept, job)

        learners = packed.json["runs"] * packed.json["settings"]
        count = self.shards or min(MOST_SHARDS_UNASKED, math.ceil(learners / LEARNERS_PER_SHARD))
        _refuse_other_counts(kept, count)
        tasks = [Task(job, index, count, self.threads, str(scratch / "stop")) for index in range(1, count + 1)]
        self._complete(tasks, kept, progress)

        merged = call(["merge", str(kept), f"--job={JOB}", *output], scratch, progress.show)
        return Reply(merged.json, packed.notes + merged.notes)

    def _complete(self, tasks: list[Task], kept: Path, progress: Progress) -> None:
        started = time.monotonic()
        pending: dict[Future[bytes], Task] = {}
        try:
            for task in tasks:
                if not _is_whole(kept / task.file_name):
                    pending[self.executor.submit(run_shard, task)] = task

            while pending:
                finished = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED).done

                # What has succeeded is kept before a failure is raised.
                for future in sorted(finished, key=lambda each: each.cancelled() or each.exception() is not None):
                    _write_whole(kept / pending.pop(future).file_name, future.result())
                done = len(tasks) - len(pending)
                progress.show(f"{done} of {len(tasks)} shards done, {time.monotonic() - started:.0f} s")
        except BaseException:
            # A pool cannot cancel what it has queued for its workers, so the sign stays until they have seen it.
            Path(tasks[0].stop_sign).touch()
            wait([future for future in pending if not future.cancel()], timeout=2 * SECONDS_TO_STOP)
            raise


def _claim(folder: Path, job: bytes) -> None:
    """A folder serves one sweep."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / JOB).exists():
        _write_whole(folder / JOB, job)
    elif (folder / JOB).read_bytes() != job:
        raise InputError(f"{folder} has the shards of another sweep. Use another folder, or delete it.", BAD_CONTENT)


def _refuse_other_counts(folder: Path, count: int) -> None:
    counts = {path.stem.rpartition("-")[2] for path in folder.glob("shard-*-of-*.json")} - {str(count)}
    if counts:
        raise InputError(f"The sweep in {folder} was begun with shards={min(counts)}. Give that, or another folder.")


def _is_whole(shard: Path) -> bool:
    """Merging checks the checksum. This finds a file that a copy or a full disk has cut off."""
    try:
        return "content" in json.loads(shard.read_bytes())
    except (FileNotFoundError, ValueError):
        return False


def _write_whole(path: Path, content: bytes) -> None:
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=path.parent) as drafts:
        draft = Path(drafts) / path.name
        with open(draft, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)

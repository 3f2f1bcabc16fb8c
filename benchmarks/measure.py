"""Run one job of the package in a child process, under a time limit."""

from __future__ import annotations

import multiprocessing
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sage_dfinite import WeylAlgebra

# A job prepares its input and returns two functions: the work to time, and one that makes its result plain data.
Job = Callable[..., tuple[Callable[[], Any], Callable[[Any], Any]]]

MEGABYTES_PER_UNIT = 2**-20 if sys.platform == "darwin" else 2**-10


@dataclass(frozen=True)
class Run:
    """What a job cost and answered. If it was stopped, ``seconds`` is the limit; if it failed, ``error`` says why."""

    seconds: float = 0.0
    megabytes: float | None = None
    answer: Any = None
    wall_seconds: float = 0.0
    stopped: bool = False
    error: str | None = None

    @property
    def finished(self) -> bool:
        return not self.stopped and self.error is None


def status_megabytes(pid: int, field: str) -> float | None:
    """The peak (``VmHWM``) or present (``VmRSS``) resident memory of a live process, where Linux reports it."""
    with suppress(OSError), open(f"/proc/{pid}/status") as status:
        for line in status:
            if line.startswith(field):
                return int(line.split()[1]) / 1024
    return None


def kill_group(pid: int) -> None:
    """End a child that leads its own process group, with all that it started."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(pid, signal.SIGKILL)


def _usage() -> tuple[float, float]:
    """CPU seconds and peak megabytes so far, of all threads and of the children that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = max(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, children.ru_maxrss)
    return time.process_time() + children.ru_utime + children.ru_stime, peak * MEGABYTES_PER_UNIT


def touch_memory() -> None:
    """A fork copies each page that it first writes to. Let a small, unrelated call pay for the pages that all share."""
    WeylAlgebra("u,v", parameters="p").ideal(["u*Du^2 + p*Du - v*Dv", "Dv^2 - Du"]).holonomic_rank()


def _child(pipe: Any, job: Job, arguments: tuple[Any, ...], cores: int | None) -> None:
    os.setpgid(0, 0)
    try:
        if cores is not None:
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
        work, summarize = job(*arguments)
        touch_memory()
        before, started = _usage()[0], time.perf_counter()
        result = work()
        wall, (after, megabytes) = time.perf_counter() - started, _usage()
        pipe.send(None)  # the limit does not bear on checking the result
        pipe.send(Run(after - before, megabytes, summarize(result), wall))
    except Exception as error:
        pipe.send(Run(error=f"{type(error).__name__}: {error}"))


def measure(job: Job, arguments: tuple[Any, ...], limit: float, cores: int | None = None) -> Run:
    """Run the job in a fork of this process, so that it finds nothing cached and leaves nothing behind."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(sender, job, arguments, cores))
    process.start()
    sender.close()
    try:
        if receiver.poll(limit):
            return receiver.recv() or receiver.recv()
        return Run(limit, status_megabytes(process.pid, "VmHWM"), stopped=True)
    except EOFError:
        return Run(error="the process ended without an answer")
    finally:
        kill_group(process.pid)
        process.kill()
        process.join()
        receiver.close()

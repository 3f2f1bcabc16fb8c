"""
The settings of the call under way: whether to prove, where jobs run, and what to show.

A public method opens a ``computation``; the layers below ask for its settings and need not pass them on.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from sage.structure.proof.proof import get_flag

from sage_dfinite.kernel.problem import Watch
from sage_dfinite.progress import Progress

Result = TypeVar("Result")

EFFORT_WORTH_A_THREAD = 2_000_000


class _Settings(NamedTuple):
    proof: bool
    executor: Executor | None
    progress: Progress


_current: ContextVar[_Settings | None] = ContextVar("sage_dfinite", default=None)


def _settings() -> _Settings:
    return _current.get() or _Settings(get_flag(None, "polynomial"), None, Progress())


@contextmanager
def computation(proof: bool | None = None, executor: Any = None) -> Iterator[None]:
    """Run a block with these settings. ``None`` keeps those of the enclosing block."""
    if proof not in (True, False, None):
        raise TypeError(f"proof must be True, False or None, not {proof!r}")
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
    outer = _settings()
    token = _current.set(_Settings(outer.proof if proof is None else bool(proof), executor or outer.executor,
                                   outer.progress))
    try:
        yield
    finally:
        _current.reset(token)
        if _current.get() is None:
            outer.progress.close()


def wants_proof() -> bool:
    return _settings().proof


def report(stage: str | None = None, *, degree: int | None = None, primes: int = 0) -> None:
    """Tell the progress bar the stage, the degree, or that more primes are in use."""
    settings = _current.get()
    if settings is not None:
        progress = settings.progress
        progress.stage = stage or progress.stage
        progress.degree = progress.degree if degree is None else degree
        progress.primes += primes
        progress.draw()


def monitor(degree: int) -> None:
    """The kernel's monitor for work on the caller's thread."""
    report(degree=degree)


def workers(effort: int) -> int:
    """Into how many jobs to split work of this effort."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if _settings().executor is not None:
        return max(2, cores)
    return max(1, min(cores, effort // EFFORT_WORTH_A_THREAD))


def run_jobs(job: Callable[..., Result], arguments: Sequence[tuple[Any, ...]], effort: int) -> list[Result]:
    """Call ``job`` on each tuple of arguments and a monitor. Small work stays on the caller's thread."""
    executor = _settings().executor
    if executor is not None:
        return _run_on(executor, job, arguments)
    threads = min(len(arguments), workers(effort))
    if threads <= 1:
        return [job(*entry, monitor) for entry in arguments]
    # A pool that outlived the call would break in a forked process.
    with ThreadPoolExecutor(threads) as pool:
        return _run_on(pool, job, arguments)


def _run_on(executor: Executor, job: Callable[..., Result], arguments: Sequence[tuple[Any, ...]]) -> list[Result]:
    watch = Watch()
    futures: list[Future[Result]] = []
    try:
        for entry in arguments:
            futures.append(_submit(executor, job, *entry, watch))
        while not all(future.done() for future in futures):
            wait(futures, timeout=0.1)
            report(degree=watch.degree)
        # A job that died with its worker is run again here, where an error of its own is raised too.
        return [job(*entry, monitor) if future.cancelled() or future.exception() else future.result()
                for future, entry in zip(futures, arguments, strict=True)]
    finally:
        watch.stopped = True
        for future in futures:
            future.cancel()


def _submit(executor: Executor, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
    try:
        return executor.submit(job, *arguments)
    except RuntimeError as error:  # the executor is broken or shut down
        failed: Future[Result] = Future()
        failed.set_exception(error)
        return failed

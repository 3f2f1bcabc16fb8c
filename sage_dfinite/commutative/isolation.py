"""Run a computation in a child process, so that interrupting it cannot harm this one."""

import ctypes
import os
import pickle
import select
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NoReturn

from sage_dfinite.computation import report

_SET_PARENT_DEATH_SIGNAL = 1  # PR_SET_PDEATHSIG of Linux
_deadline = ContextVar("deadline", default=float("inf"))


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Within this block, waiting for a child past this time raises ``TimeoutError``."""
    token = _deadline.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def in_child_process(compute: Callable[[], Any]) -> Any:
    """Return ``compute()``, evaluated in a fork of this process, or raise what it raises."""
    parent, (reader, writer) = os.getpid(), os.pipe()
    with open(reader, "rb") as incoming:
        try:
            child = os.fork()
            if child == 0:
                _answer(compute, writer, parent)
        finally:
            os.close(writer)
        try:
            waiting = select.poll()
            waiting.register(incoming)
            while not waiting.poll(200):
                report()
                if time.monotonic() > _deadline.get():
                    raise TimeoutError("Singular took longer than it was given")
            message = incoming.read()
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    try:
        value, error = pickle.loads(message)
    except (EOFError, pickle.UnpicklingError):
        raise RuntimeError("Singular ended without an answer; it may have run out of memory") from None
    if error is not None:
        raise error
    return value


def _end_with(parent: int) -> None:
    """Have the system kill this process when its parent dies, which may get no chance to do so itself."""
    if prctl := getattr(ctypes.CDLL(None), "prctl", None):
        prctl(_SET_PARENT_DEATH_SIGNAL, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(0)


def _answer(compute: Callable[[], Any], descriptor: int, parent: int) -> NoReturn:
    """Write the value or the error to the pipe, and end without the parent's exit handlers."""
    try:
        _end_with(parent)
        try:
            message = pickle.dumps((compute(), None))
        except BaseException as error:
            message = pickle.dumps((None, error))
        with open(descriptor, "wb") as outgoing:
            outgoing.write(message)
    finally:
        os._exit(0)

"""Run a computation in a child process, so that interrupting it cannot harm this one."""

import os
import pickle
import signal
from collections.abc import Callable
from typing import Any, NoReturn


def in_child_process(compute: Callable[[], Any]) -> Any:
    """Return ``compute()``, evaluated in a fork of this process, or raise what it raises."""
    reader, writer = os.pipe()
    with open(reader, "rb") as incoming:
        try:
            child = os.fork()
            if child == 0:
                _answer(compute, writer)
        finally:
            os.close(writer)
        try:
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


def _answer(compute: Callable[[], Any], descriptor: int) -> NoReturn:
    """Write the value or the error to the pipe, and end without the parent's exit handlers."""
    try:
        try:
            message = pickle.dumps((compute(), None))
        except BaseException as error:
            message = pickle.dumps((None, error))
        with open(descriptor, "wb") as outgoing:
            outgoing.write(message)
    finally:
        os._exit(0)

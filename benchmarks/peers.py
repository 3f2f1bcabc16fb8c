"""Run one job of Singular or Macaulay2, under a time limit."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from benchmarks.measure import Run, kill_group, status_megabytes

STARTUP_SECONDS = 120


@dataclass(frozen=True)
class Peer:
    """
    A program, and the script that frames a job in it.

    The script prints ``STARTED``, then ``FINISHED`` with the CPU milliseconds between the two, then ``ANSWER`` with
    the answer. It then waits for input, so that its peak memory can be read.
    """

    name: str
    launchers: tuple[tuple[str, ...], ...]
    options: tuple[str, ...]
    frame: str
    version_expression: str

    @cached_property
    def command(self) -> list[str] | None:
        """The first launcher that exists."""
        found = (launcher for launcher in self.launchers if shutil.which(launcher[0]))
        return next(([*launcher, *self.options] for launcher in found), None)

    @cached_property
    def version(self) -> str:
        return Script(self, "", "", self.version_expression).run(STARTUP_SECONDS).answer


SINGULAR = Peer(
    "Singular", ((str(Path(sys.executable).with_name("sage")), "-singular"), ("Singular",)),
    ("-q", "-t", "--no-rc", "--ticks-per-sec=1000"),
    '{setup}\nprint("STARTED"); int started = timer;\n{work}\nprint("FINISHED " + string(timer - started));\n'
    'print("ANSWER " + string({answer}));\n',
    'system("version")',
)
MACAULAY2 = Peer(
    "Macaulay2", (("M2",),), ("--script",),
    'needsPackage "Dmodules";\n{setup}\n<< "STARTED" << endl << flush; started = cpuTime();\n{work}\n'
    '<< "FINISHED " << round(1000 * (cpuTime() - started)) << endl << flush;\n'
    'stdio << concatenate("ANSWER ", toString({answer}), newline) << flush; read "";\n',
    'version#"VERSION"',
)


@dataclass(frozen=True)
class Script:
    """A peer's job: untimed ``setup``, timed ``work``, an expression for the answer, and how to read its text."""

    peer: Peer
    setup: str
    work: str
    answer: str
    read: Callable[[str], Any] = str

    def run(self, limit: float) -> Run:
        if self.peer.command is None:
            return Run(error=f"{self.peer.name} is not installed")
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "job")
            path.write_text(self.peer.frame.format(setup=self.setup, work=self.work, answer=self.answer))
            with subprocess.Popen([*self.peer.command, str(path)], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, text=True, cwd=folder, start_new_session=True) as process:
                watchdog = _Watchdog(process.pid)
                try:
                    return self._follow(process, watchdog, limit)
                finally:
                    watchdog.cancel()
                    kill_group(process.pid)

    def _follow(self, process: Any, watchdog: _Watchdog, limit: float) -> Run:
        seconds, megabytes, other = None, None, []
        for line in process.stdout:
            marker, _, rest = line.strip().partition(" ")
            if marker == "STARTED":
                watchdog.allow(limit)
            elif marker == "FINISHED":
                watchdog.allow(STARTUP_SECONDS)
                seconds, megabytes = int(rest) / 1000, status_megabytes(process.pid, "VmHWM")
            elif marker == "ANSWER" and seconds is not None:
                return Run(seconds, megabytes, self.read(rest))
            elif marker == "?":  # Singular goes on after an error
                return Run(error=rest)
            else:
                other.append(line.strip())
        if watchdog.fired and seconds is None:
            return Run(limit, watchdog.megabytes, stopped=True)
        return Run(error=" ".join(other)[:300] or "the process ended without an answer")


class _Watchdog:
    """Ends a process when the time last allowed to it has passed."""

    def __init__(self, pid: int) -> None:
        self.pid, self.fired = pid, False
        self.megabytes: float | None = None
        self._timer: threading.Timer | None = None
        self.allow(STARTUP_SECONDS)

    def allow(self, seconds: float) -> None:
        self.cancel()
        self._timer = threading.Timer(seconds, self._fire)
        self._timer.start()

    def cancel(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer.join()  # the next case forks, which no other thread should see

    def _fire(self) -> None:
        self.fired, self.megabytes = True, status_megabytes(self.pid, "VmHWM")
        kill_group(self.pid)

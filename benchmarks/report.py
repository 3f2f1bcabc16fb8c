"""Results as reStructuredText, which also reads well in a terminal."""

from __future__ import annotations

import math
import os
import platform
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sage.version import version as sage_version

from benchmarks.measure import Run
from benchmarks.peers import MACAULAY2, SINGULAR


def figure(value: float) -> str:
    """Two or three significant digits, without an exponent."""
    if math.isinf(value):
        return "no answer"
    return f"{value:.{3 if value < 0.1 else 2 if value < 10 else 1 if value < 100 else 0}f}"


def cell(run: Run | None) -> str:
    """CPU seconds and, in brackets, peak megabytes."""
    if run is None:
        return "–"
    if run.error:
        return "failed"
    if run.stopped:
        return f"> {run.seconds:g}"
    return figure(run.seconds) + ("" if run.megabytes is None else f" ({run.megabytes:.0f})")


@dataclass(frozen=True)
class Target:
    """A bound that the package aims for. ``met`` is ``None`` where no case bears on it."""

    what: str
    wanted: str
    reached: str
    met: bool | None

    @staticmethod
    def at_least(what: str, value: float | None, bound: float) -> Target:
        if value is None:
            return Target(what, f"at least {bound:g}", "–", None)
        return Target(what, f"at least {bound:g}", figure(value), value >= bound)

    @staticmethod
    def below(what: str, value: float | None, bound: float, unit: str = "") -> Target:
        if value is None:
            return Target(what, f"under {bound:g}{unit}", "–", None)
        return Target(what, f"under {bound:g}{unit}", figure(value) + unit * math.isfinite(value), value < bound)


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def __str__(self) -> str:
        widths = [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        rule = ["=" * width for width in widths]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in (rule, self.header, rule, *self.rows, rule))
        return f".. table:: {self.title}\n\n" + "".join(f"   {line}\n" for line in lines)


@dataclass(frozen=True)
class Report:
    """What a suite found. ``draw`` saves its plot to a path."""

    tables: Sequence[Table]
    targets: Sequence[Target] = ()
    draw: Callable[[Path], None] | None = None

    def __str__(self) -> str:
        verdicts = {True: "yes", False: "**no**", None: "no case"}
        rows = [[t.what, t.wanted, t.reached, verdicts[t.met]] for t in self.targets]
        targets = [Table("Targets", ["Target", "Wanted", "Reached", "Met"], rows)] if rows else []
        return "\n".join(map(str, [*self.tables, *targets]))

    def write(self, folder: Path, name: str, conditions: str) -> None:
        """Write the file that the manual includes, and the plot beside it."""
        image = ""
        if self.draw is not None:
            self.draw(folder / f"{name}.png")
            image = f".. image:: {folder.name}/{name}.png\n   :alt: A plot of the tables above\n\n"
        (folder / f"{name}.inc").write_text(f".. Written by python -m benchmarks --write {name}\n\n{self}\n{image}"
                                            f"{conditions}\n", encoding="utf-8")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return " ".join(line.partition(":")[2].split())
    return platform.processor() or platform.machine()


def conditions() -> str:
    """The hardware and the versions."""
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    peers = "".join(f", {peer.name} {peer.version}" for peer in (SINGULAR, MACAULAY2) if peer.command)
    return (f"Measured on {_processor()} ({cores()} cores, {memory:.0f} GB, {platform.system()} {platform.machine()})\n"
            f"with Python {platform.python_version()}, Sage {sage_version}{peers}.")

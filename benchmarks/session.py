"""What a suite works with: runs that are made once and compared, and the targets that they are held to."""

from __future__ import annotations

import statistics
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from benchmarks.measure import Job, Run, measure
from benchmarks.peers import Script
from benchmarks.report import Target, figure

Case = TypeVar("Case")

LEAST_PEER_SECONDS = 0.2


@dataclass
class Row:
    """One case: the package's runs, and those of the peers by name."""

    name: str
    ours: list[Run]
    peers: dict[str, Run]

    def best_peer(self) -> Run | None:
        """The quickest peer; one that was stopped counts with its limit."""
        runs = [run for run in self.peers.values() if run.error is None]
        return min(runs, key=lambda run: (run.stopped, run.seconds), default=None)

    def speedup(self, column: int = 0) -> float | None:
        """A lower bound if every peer was stopped; ``None`` if even that says nothing."""
        ours, theirs = self.ours[column], self.best_peer()
        if theirs is None or (theirs.stopped and (not ours.finished or ours.seconds > theirs.seconds)):
            return None
        return theirs.seconds / ours.seconds if ours.finished else 0.0

    def speedup_cell(self, column: int = 0) -> str:
        ratio, theirs = self.speedup(column), self.best_peer()
        if not ratio or theirs is None:
            return "–"
        return ("> " if theirs.stopped else "") + figure(ratio)

    def beside(self, peer: str) -> Row:
        return Row(self.name, self.ours, {name: run for name, run in self.peers.items() if name == peer})


@dataclass
class Session:
    """The limits of a benchmark, its runs so far, and all that went wrong."""

    seconds: float = 120
    peer_seconds: float = 8
    quick: bool = False
    without: Sequence[str] = ()
    faults: list[str] = field(default_factory=list)
    _runs: dict[Any, Run] = field(default_factory=dict)

    def cases(self, cases: Iterable[Case]) -> list[Case]:
        return list(cases)[:1] if self.quick else list(cases)

    def ours(self, job: Job, *arguments: Any, cores: int | None = None, seconds: float | None = None) -> Run:
        key = (job, arguments, cores, seconds)
        if key not in self._runs:
            self._runs[key] = measure(job, arguments, seconds or self.seconds, cores)
        return self._runs[key]

    def row(self, name: str, ours: list[Run], scripts: Iterable[Script] = (), *, patience: Patience | None = None,
            expected: Any = None) -> Row:
        """Run the peers that are installed, and record a fault unless all answers agree."""
        peers = {}
        for script in scripts:
            wanted = script.peer.name.lower() not in self.without
            if wanted and script.peer.command and (patience is None or patience.allows(script.peer.name)):
                if script not in self._runs:
                    self._runs[script] = script.run(self.peer_seconds)
                peers[script.peer.name] = self._runs[script]
        if patience is not None:
            patience.note(peers)
        runs = [*(("sage_dfinite", run) for run in ours), *peers.items()]
        self.faults += [f"{name}: {who} failed: {run.error}" for who, run in runs if run.error]
        answers = [("expected", expected)] * (expected is not None)
        answers += [(who, run.answer) for who, run in runs if run.finished]
        if any(answer != answers[0][1] for _, answer in answers):
            self.faults.append(f"{name}: the answers differ: " + "; ".join(f"{who} {a!s:.200}" for who, a in answers))
        if sys.stderr.isatty():
            print(f"  {name}", file=sys.stderr)
        return Row(name, ours, peers)


class Patience:
    """Drops each peer, or ``only`` one, from a series of growing cases after so many time-outs in a row."""

    def __init__(self, time_outs: int, only: str | None = None) -> None:
        self.most, self.only, self.seen = time_outs, only, Counter[str]()

    def allows(self, peer: str) -> bool:
        return self.only not in (None, peer) or self.seen[peer] < self.most

    def note(self, runs: dict[str, Run]) -> None:
        for peer, run in runs.items():
            self.seen[peer] = self.seen[peer] + 1 if run.stopped else 0


def speedups(rows: Iterable[Row], column: int = 0, least_peer_seconds: float = LEAST_PEER_SECONDS) -> list[float]:
    """The speed-ups on the cases where the quickest peer takes at least so long."""
    slow = [row for row in rows if (peer := row.best_peer()) and peer.seconds >= least_peer_seconds]
    return [ratio for row in slow if (ratio := row.speedup(column)) is not None]


def mean_speedup(what: str, ratios: Sequence[float], least: float) -> Target:
    mean = None if not ratios else statistics.geometric_mean(ratios) if all(ratios) else 0.0
    return Target.at_least(f"{what}: mean speed-up", mean, least)


def worst_speedup(what: str, ratios: Sequence[float], least: float) -> Target:
    return Target.at_least(f"{what}: least speed-up", min(ratios, default=None), least)


def slowest(what: str, runs: Iterable[Run], most: float) -> Target:
    seconds = max(run.seconds if run.finished else float("inf") for run in runs)
    return Target.below(what, seconds, most, " s")

"""From a trace to integer coefficients, through many primes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import inf

from sage_dfinite.computation import report, run_jobs, workers
from sage_dfinite.kernel.jobs import Images, reconstruct, replay_modulo
from sage_dfinite.kernel.modular import BATCH
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.trace import Trace

EFFORT_OF_A_BATCH = 12  # against that of one prime


class Lifting:
    """The answer of a trace over ``ZZ``, unproved: each fraction is far shorter than the product of the primes."""

    def __init__(self, problem: Problem, trace: Trace, primes: Iterator[int]) -> None:
        self.problem, self.trace, self.primes = problem, trace, primes
        self.batches: list[Images] = []
        self.lifted: dict[int, Terms] = {}

    def within(self, most_batches: float = inf) -> list[Terms] | None:
        """The answer, if so many batches are enough. Raises ``UnluckyTrace`` if they disagree with the trace."""
        effort = EFFORT_OF_A_BATCH * self.trace.effort
        while len(self.lifted) < len(self.trace.answer):
            if len(self.batches) >= most_batches:
                return None
            report("lifting")
            # One batch is often enough, so the first runs alone; later rounds fill the cores.
            count = workers(effort) * (1 + len(self.batches) // 8) if self.batches else 1
            jobs = [(self.problem, self.trace, list(islice(self.primes, BATCH))) for _ in range(count)]
            self.batches += [images for images in run_jobs(replay_modulo, jobs, effort) if any(images.primes)]
            if self.batches:
                self._reconstruct()
        return [self.lifted[number] for number in range(len(self.lifted))]

    def _reconstruct(self) -> None:
        """Lift the elements for which the primes are enough."""
        # A batch with fewer terms than another has lost one in every lane.
        fullest = max(self.batches, key=lambda images: sum(map(len, images.supports)))
        self.batches = [images for images in self.batches if images.supports == fullest.supports]
        missing = [number for number in range(len(fullest.supports)) if number not in self.lifted]
        effort = sum(len(fullest.residues[number]) for number in missing) * len(self.batches) ** 2 // 4
        shares = [missing[part::workers(effort)] for part in range(workers(effort))]
        primes = [images.primes for images in self.batches]
        jobs = [(primes, [[images.residues[k] for images in self.batches] for k in share]) for share in shares]
        layout = replace(self.problem, capacity=fullest.capacity).layout()
        for share, results in zip(shares, run_jobs(reconstruct, jobs, effort), strict=True):
            for number, integers in zip(share, results, strict=False):
                self.lifted[number] = dict(zip(layout.monomials(fullest.supports[number]), integers, strict=True))

"""From a trace to integer coefficients, through many primes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from sage_dfinite.computation import report, run_jobs, workers
from sage_dfinite.kernel.jobs import Images, replay_modulo
from sage_dfinite.kernel.modular import BATCH
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.reconstruction import Reconstruction
from sage_dfinite.kernel.trace import Trace


def lift(problem: Problem, trace: Trace, primes: Iterator[int]) -> list[Terms]:
    """
    The answer of a trace over ``ZZ``, unproved: each fraction is far shorter than the product of the primes.

    Raises ``UnluckyTrace`` if the other primes disagree with the one that made the trace.
    """
    batches: list[Images] = []
    lifted: dict[int, Terms] = {}
    while len(lifted) < len(trace.answer):
        report("lifting")
        # One batch is often enough, so the first runs alone; later rounds fill the cores.
        count = max(workers(trace.effort * 8), len(batches) // 4) if batches else 1
        jobs = [(problem, trace, list(islice(primes, BATCH))) for _ in range(count)]
        batches += [images for images in run_jobs(replay_modulo, jobs, trace.effort * 8) if any(images.primes)]
        _reconstruct(batches, lifted)
    return [lifted[number] for number in range(len(trace.answer))]


def _reconstruct(batches: list[Images], lifted: dict[int, Terms]) -> None:
    """Add elements to ``lifted``, up to the first that needs more primes."""
    if not batches:
        return
    # A batch with fewer terms than another has lost one in every lane.
    fullest = max(batches, key=lambda images: sum(map(len, images.monomials)))
    batches[:] = [images for images in batches if images.monomials == fullest.monomials]
    reconstruction = Reconstruction([images.primes for images in batches])
    for number, monomials in enumerate(fullest.monomials):
        if number not in lifted:
            integers = reconstruction.integers([images.residues[number] for images in batches])
            if integers is None:
                return
            lifted[number] = dict(zip(monomials, integers, strict=True))

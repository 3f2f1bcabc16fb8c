"""The cost of a small call, and the gain from a second core."""

from __future__ import annotations

import gc
import os
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks import jobs
from benchmarks.inputs import lauricella, monomial_curve
from benchmarks.measure import status_megabytes
from benchmarks.report import Report, Table, Target, cores, figure
from benchmarks.session import Session
from sage_dfinite import bernstein_sato_polynomial, systems
from sage_dfinite.groebner.basis import problem_for
from sage_dfinite.groebner.coefficients import Rationals
from sage_dfinite.groebner.learning import learn
from sage_dfinite.groebner.lifting import Lifting
from sage_dfinite.groebner.primes import random_primes

SETTLING_CALLS = 100

LONG_PARAMETERS = [f"1/{10**100 + k}" for k in (7, 19, 33, 57, 79, 93)]
LARGE_NUMBERS = partial(systems.lauricella_fc, 4, *LONG_PARAMETERS[:2], LONG_PARAMETERS[2:])


def _lifted_basis(system: Callable[[], Any]) -> jobs.Work:
    """A basis from primes alone. A user's call would also try exact steps, on one core, and take what ends first."""
    module = system()._module
    problem = problem_for(module.signature, Rationals(module.signature), module.vectors, module.order())
    primes = random_primes()
    _, trace = learn([problem], next(primes))
    return Lifting(problem, trace, primes).within, lambda elements: [list(terms.items())[-1] for terms in elements]


LONG_JOBS = {
    "Many primes: the basis of Lauricella FC, 4 variables, 100-digit parameters": (_lifted_basis, LARGE_NUMBERS),
    "A long proof: the basis of Lauricella FC, 4 variables": (jobs.basis, lauricella("C", 4)),
    "A short proof: the basis of GKZ, curve (0, 1, 7, 8)": (jobs.basis, monomial_curve([0, 1, 7, 8], ["1/2", "1/3"])),
    "A race of orders: the b-function of ``(x*z + y)*(x^6 + y^7)``": (jobs.b_function, "(x*z + y)*(x^6 + y^7)"),
}


def _resident_megabytes() -> float | None:
    gc.collect()
    return status_megabytes(os.getpid(), "VmRSS")


def _cusps(calls: int) -> jobs.Work:
    """The answer is the milliseconds of the first and the median call, and the megabytes gained after settling."""

    def call(k: int) -> float:
        # Each cusp is new, so that no cache can answer.
        started = time.perf_counter()
        b = bernstein_sato_polynomial(f"x^2 + {k}*y^3")
        elapsed = time.perf_counter() - started
        if 36 * b != b.parent()([35, 107, 108, 36]):
            raise ArithmeticError(f"{b} is not the Bernstein-Sato polynomial of a cusp")
        return 1000 * elapsed

    def work() -> Any:
        settling = [call(k) for k in range(1, SETTLING_CALLS + 1)]
        before = _resident_megabytes()
        times = [call(k) for k in range(SETTLING_CALLS + 1, SETTLING_CALLS + calls + 1)]
        after = _resident_megabytes()
        return settling[0], statistics.median(times), before, after

    return work, tuple


def latency(session: Session) -> Report:
    calls = 10 if session.quick else 1000
    run = session.row("cusps", [session.ours(_cusps, calls)]).ours[0]
    first, median, before, after = run.answer if run.finished else (float("inf"), float("inf"), None, None)
    rows = [["First call, wall milliseconds", figure(first)]]
    if before is not None:
        rows += [[f"Resident megabytes after {SETTLING_CALLS} calls", figure(before)]]
    return Report([Table("Bernstein–Sato polynomials of cusps, from text, proved", ["Quantity", "Value"], rows)], [
        Target.below("Median wall time of a call", median, 20, " ms"),
        Target.below(f"Memory gained in {calls} further calls", before and max(0, after - before), 1, " MB"),
    ])


def two_cores(session: Session) -> Report:
    header = ["Job", "One core", "Two cores", "Gain"]
    if not hasattr(os, "sched_setaffinity") or cores() < 2:
        return Report([Table("Wall seconds", header, [["This needs Linux and two cores", "–", "–", "–"]])])
    rows = []
    for name, (job, argument) in session.cases(LONG_JOBS.items()):
        runs = session.row(name, [session.ours(job, argument, cores=count) for count in (1, 2)]).ours
        one, two = (run.wall_seconds if run.finished else float("inf") for run in runs)
        rows.append([name, figure(one), figure(two), figure(one / two) if all(r.finished for r in runs) else "–"])
    return Report([Table("Wall seconds", header, rows)])

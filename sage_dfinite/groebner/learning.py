"""Finding a trace modulo one prime, by a race if there are several ways to pose the question."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.computation import monitor, report, run_jobs
from sage_dfinite.kernel.jobs import Learner
from sage_dfinite.kernel.problem import Problem
from sage_dfinite.kernel.reduction import EffortExceeded
from sage_dfinite.kernel.trace import Trace

HEAD_START = 5_000_000
RIVALS_SHARE = 3


def learn(problems: Sequence[Problem], prime: int, limit: int | None = None) -> tuple[int, Trace]:
    """
    The number of the first problem to finish under a growing budget, and its trace.

    The first problem is the favourite: it has a head start, and a larger share of each budget.
    Budgets count work, not time, so the winner does not depend on the machine or the executor.
    Raises ``EffortExceeded`` if the favourite passes ``limit``.
    """
    report("searching modulo a prime")
    learners = [Learner(problem, prime) for problem in problems]
    budget = HEAD_START if len(learners) > 1 else limit
    traces = [learners[0].advance(budget, monitor)]
    while not any(traces):
        if budget is None or (limit is not None and budget >= limit):
            raise EffortExceeded
        budget += budget // 2
        share = (budget - HEAD_START) // RIVALS_SHARE
        jobs = [(learners[0], budget), *((rival, share) for rival in learners[1:])]
        traces = run_jobs(Learner.advance, jobs, budget // 2)
    return next((number, trace) for number, trace in enumerate(traces) if trace)

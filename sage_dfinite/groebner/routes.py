"""
From a problem to its basis.

A prime shows which steps are useful. A proof then has two halves. The elements lie in the module,
because they come from the inputs by exact steps, or because the input is homogeneous in a positive
grading and they lead as a prime's basis does. And they are a basis of at least that module, because
their S-pairs and the inputs reduce to zero exactly. A failure of either half only costs another prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from sage_dfinite.computation import monitor, report, run_jobs, wants_proof, workers
from sage_dfinite.groebner.coefficients import Coefficients, Rationals
from sage_dfinite.groebner.homogenization import dehomogenized, homogenized, proves_zero_quotient
from sage_dfinite.groebner.learning import learn
from sage_dfinite.groebner.lifting import Lifting
from sage_dfinite.groebner.parameters import Lettered
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.kernel.integers import Integers
from sage_dfinite.kernel.jobs import confirm_basis, replay_exactly, search_exactly
from sage_dfinite.kernel.monomials import COEFFICIENT
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.reduction import EffortExceeded
from sage_dfinite.kernel.trace import Trace, UnluckyTrace

SMALL_EFFORT = 100_000  # so little that a prime would not pay
EXACT_STEPS_PER_BATCH = 24  # how much dearer than one prime's steps the exact ones may be, for each batch of primes
SWELLING = 10  # how much dearer than the whole search they may be, before the homogenized problem gets a turn


class Solution(NamedTuple):
    winner: int
    elements: list[Terms]
    proved: bool


def solve(problems: Sequence[Problem], coefficients: Coefficients) -> Solution:
    """The reduced basis for whichever of the problems is quickest."""
    first = problems[0]
    is_partial = first.passive_from is not None or first.floor is not None or first.most_degree is not None
    with suppress(EffortExceeded):
        report("computing a basis")
        budget = None if is_partial or not _has_images(first, coefficients) else SMALL_EFFORT
        return Solution(0, search_exactly(first, coefficients.arithmetic, budget, monitor), True)
    return _solve_by_traces(problems, coefficients)


def _solve_by_traces(problems: Sequence[Problem], coefficients: Coefficients) -> Solution:
    """The homogenization of the first problem joins the race, and takes over if exact steps swell."""
    primes, rival = random_primes(), None if problems[0].is_homogeneous() else homogenized(problems[0])
    patience, elements = SWELLING, None
    while elements is None:
        winner, trace = trace_for([*problems, rival] if rival else problems, coefficients, primes)
        if rival and winner == len(problems):
            winner, elements = 0, _basis_through(problems[0], rival, trace, coefficients, primes)
            continue
        budget = patience * (trace.effort + trace.wasted) if rival else None
        try:
            elements = _basis_along(problems[winner], trace, coefficients, primes, budget)
        except EffortExceeded:
            patience *= 4
            with suppress(EffortExceeded):
                if rival:
                    _, trace = trace_for([rival], coefficients, primes, budget)
                    winner, elements = 0, _basis_through(problems[0], rival, trace, coefficients, primes)
    return Solution(winner, elements, wants_proof())


def _basis_through(problem: Problem, rival: Problem, trace: Trace, coefficients: Coefficients,
                   primes: Iterator[int]) -> list[Terms] | None:
    """The basis of a problem by a trace of its homogenization."""
    if proves_zero_quotient(rival, trace):
        order, one = problem.order, coefficients.field.one()
        units = sorted(((*(0,) * order.width, position) for position in range(order.rank)), key=order.key)
        return [coefficients.encode({unit: one}) for unit in units]
    elements = _basis_along(rival, trace, coefficients, primes, None)
    return None if elements is None else dehomogenized(problem, elements, coefficients.arithmetic)


def _basis_along(problem: Problem, trace: Trace, coefficients: Coefficients, primes: Iterator[int],
                 budget: int | None) -> list[Terms] | None:
    """The basis that a trace leads to, or ``None`` if its prime was unlucky."""
    problem = replace(problem, capacity=trace.capacity)
    lettered = Lettered.of(problem, coefficients)
    if lettered and (spread := lettered.replay(trace, budget and budget * coefficients.cost)) is not None:
        elements = list(map(lettered.gathered, spread))
        effort = trace.wasted * _growth(elements, spread)
        return elements if not wants_proof() or _is_integer_basis(lettered.problem, spread, effort) else None
    with suppress(UnluckyTrace):
        elements, _ = follow(problem, trace, coefficients, primes, budget)
        return elements if not wants_proof() or is_basis(problem, elements, coefficients, trace.wasted) else None
    return None


def members(problem: Problem, coefficients: Coefficients) -> list[Terms]:
    """Elements that surely lie in the module, and that are its basis unless a prime was unlucky."""
    if not _has_images(problem, coefficients):
        return search_exactly(problem, coefficients.arithmetic, None, monitor)
    primes = random_primes()
    while True:
        _, trace = trace_for([problem], coefficients, primes)
        with suppress(UnluckyTrace):
            return replay_exactly(problem, trace, coefficients.arithmetic, None, monitor)


def trace_for(problems: Sequence[Problem], coefficients: Coefficients, primes: Iterator[int],
              limit: int | None = None) -> tuple[int, Trace]:
    """Race the problems modulo the next usable prime, at random values of any parameters."""
    while True:
        prime = next(primes)
        images = [replace(problem, inputs=inputs) for problem in problems
                  if (inputs := coefficients.residues(problem.inputs, prime)) is not None]
        if len(images) == len(problems):
            return learn(images, prime, limit)


def is_basis(problem: Problem, elements: Sequence[Terms], coefficients: Coefficients, effort: int = 0) -> bool:
    """Whether the elements are the reduced basis of a module that contains the inputs."""
    if isinstance(coefficients, Rationals):
        return _is_integer_basis(problem, elements, effort)
    lettered = Lettered.of(problem, coefficients)
    if lettered and all(next(iter(terms.values())).is_constant() for terms in elements):
        spread = list(map(lettered.spread, elements))
        return _is_integer_basis(lettered.problem, spread, effort * _growth(elements, spread))
    report("proving")
    # Sage's objects must stay on this thread.
    return confirm_basis(problem, elements, coefficients.arithmetic, 0, 1, monitor)


def _growth(elements: Sequence[Terms], spread: Sequence[Terms]) -> int:
    """Roughly how much dearer a reduction is with the parameters than at one of their values."""
    return (sum(map(len, spread)) // max(1, sum(map(len, elements)))) ** 2


def _is_integer_basis(problem: Problem, elements: Sequence[Terms], effort: int) -> bool:
    report("proving")
    effort *= 1 + max((abs(next(iter(terms.values()))).bit_length() for terms in elements), default=0) // 256
    parts = workers(effort)
    return all(run_jobs(confirm_basis, [(problem, elements, Integers, part, parts) for part in range(parts)], effort))


def _has_images(problem: Problem, coefficients: Coefficients) -> bool:
    """A variable that a derivation acts on cannot be given a value."""
    return isinstance(coefficients, Rationals) or all(kind != COEFFICIENT for kind, _, _ in problem.relations)


def follow(problem: Problem, trace: Trace, coefficients: Coefficients, primes: Iterator[int],
           limit: int | None = None) -> tuple[list[Terms], bool]:
    """
    The answer of a trace, and whether it came by exact steps.

    Where primes may lift, they take turns with exact steps. Elsewhere ``EffortExceeded`` is raised past ``limit``.
    """
    report("repeating the useful steps exactly")
    is_graded = trace.homogeneous and all(problem.grading[letter] > 0 for letter in problem.order.sequence)
    if not (isinstance(coefficients, Rationals) and (is_graded or not wants_proof())):
        budget = limit and limit * coefficients.cost
        return replay_exactly(problem, trace, coefficients.arithmetic, budget, monitor), True
    lifting, batches = Lifting(problem, trace, primes), 1
    while True:
        with suppress(EffortExceeded):
            budget = EXACT_STEPS_PER_BATCH * batches * trace.effort
            return replay_exactly(problem, trace, Integers, budget, monitor), True
        if (elements := lifting.within(batches)) is not None:
            return elements, False
        batches *= 4

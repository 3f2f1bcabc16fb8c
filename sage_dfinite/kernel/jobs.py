"""The independent pieces of a computation. Each is a function of plain data, and takes a monitor last."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from .buchberger import Search
from .krylov import minimal_polynomial_modulo
from .modular import Modular
from .monomials import FieldOverflow
from .pairs import Pairs
from .problem import Monitor, Monomial, Problem, Terms, divides, terms_of, with_enough_room
from .reconstruction import Reconstruction
from .reduction import EffortExceeded
from .trace import Trace, replay


class Learner:
    """A search modulo one prime that can pause. It loses only its head start when it is sent to another process."""

    def __init__(self, problem: Problem, prime: int) -> None:
        self.problem, self.prime = problem, prime
        self.search: Search | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Learner, (self.problem, self.prime)

    def advance(self, budget: int | None, monitor: Monitor) -> Trace | None:
        """The trace, if the search ends within the budget."""
        while True:
            try:
                if self.search is None:
                    self.search = Search(self.problem.reducer(Modular([self.prime])), self.problem)
                self.search.run(budget, monitor)
                return self.search.trace()
            except EffortExceeded:
                return None
            except FieldOverflow:
                self.problem, self.search = self.problem.widened(), None


class Images(NamedTuple):
    """The answer of a trace modulo a batch of primes, in which ``None`` marks an unlucky one."""

    primes: list[int | None]
    capacity: int
    supports: list[bytes]  # the packed monomials of each element
    residues: list[bytes]


def search_exactly(problem: Problem, arithmetic: Any, budget: int | None, monitor: Monitor) -> list[Terms]:
    """Buchberger's algorithm with no help from a prime; ``arithmetic`` makes the coefficients' arithmetic."""
    def job(problem: Problem) -> list[Terms]:
        search = Search(problem.reducer(arithmetic()), problem)
        search.run(budget, monitor)
        return [terms_of(search.reducer, element) for element in search.answer()]

    return with_enough_room(job, problem)


def replay_exactly(problem: Problem, trace: Trace, arithmetic: Any, budget: int | None,
                   monitor: Monitor) -> list[Terms]:
    def job(problem: Problem) -> list[Terms]:
        reducer = problem.reducer(arithmetic(), monitor)
        reducer.limit_effort(budget)
        return [terms_of(reducer, element) for element in replay(reducer, problem, trace)]

    return with_enough_room(job, replace(problem, capacity=trace.capacity))


def replay_modulo(problem: Problem, trace: Trace, primes: Sequence[int], monitor: Monitor) -> Images:
    def job(problem: Problem) -> Images:
        arithmetic = Modular(primes)
        reducer = problem.reducer(arithmetic, monitor)
        answer = replay(reducer, problem, trace)
        lucky = arithmetic.lucky_lanes()
        return Images([prime if lane in lucky else None for lane, prime in enumerate(primes)], problem.capacity,
                      [reducer.support(element) for element in answer],
                      [reducer.coefficients(element) for element in answer])

    return with_enough_room(job, replace(problem, capacity=trace.capacity))


def reconstruct(primes: list[list[int | None]], elements: Sequence[list[bytes]], monitor: Monitor) -> list[list[int]]:
    """The integer coefficients of elements given by their residues, up to the first that needs more primes."""
    reconstruction, lifted = Reconstruction(primes), []
    for residues in elements:
        if monitor is not None:
            monitor(0)
        if (integers := reconstruction.integers(residues)) is None:
            break
        lifted.append(integers)
    return lifted


def confirm_basis(problem: Problem, basis: Sequence[Terms], arithmetic: Any, part: int, parts: int,
                  monitor: Monitor) -> bool:
    """
    Whether ``basis`` is reduced, and reduces its S-pairs and the inputs to zero: one of ``parts`` shares of that.

    No leading monomial may divide another.
    """
    def job(problem: Problem) -> bool:
        reducer = problem.reducer(arithmetic(), monitor)
        pairs = Pairs(reducer, problem.grading, problem.shifts)
        elements = [reducer.load(terms) for terms in basis]
        for element in elements:
            pairs.add(element)
            reducer.enlist(element)
        if any(reducer.reduce_tail(element) for element in elements[part::parts]):
            return False
        if any(reducer.reduce(reducer.load(terms)) is not None for terms in problem.inputs[part::parts]):
            return False
        for number in range(len(pairs)):
            _, first, second = pairs.peek()
            pairs.pop()
            if number % parts == part and reducer.reduce_pair(first, second) is not None:
                return False
        return True

    return with_enough_room(job, problem)


def interreduce(problem: Problem, arithmetic: Any, monitor: Monitor) -> list[Terms]:
    """The reduced basis, if the inputs are a Groebner basis already."""
    def job(problem: Problem) -> list[Terms]:
        reducer = problem.reducer(arithmetic(), monitor)
        leads: list[Monomial] = []
        reduced = []
        for element in reducer.sorted(map(reducer.load, problem.inputs)):
            lead = reducer.leading_monomial(element)
            if not any(divides(smaller, lead) for smaller in leads):
                leads.append(lead)
                reduced.append(reducer.reduce(element))
                reducer.enlist(reduced[-1])
        return [terms_of(reducer, element) for element in reduced]

    return with_enough_room(job, problem)


def reduce_to_zero(problem: Problem, vectors: Sequence[Terms], arithmetic: Any, monitor: Monitor) -> bool:
    """Whether all these vectors reduce to zero by the inputs of the problem, taken as they are."""
    def job(problem: Problem) -> bool:
        reducer = problem.reducer_by_inputs(arithmetic(), monitor)
        return all(reducer.reduce(reducer.load(terms)) is None for terms in vectors)

    return with_enough_room(job, problem)


def minimal_polynomial(problem: Problem, trace: Trace | None, operator: Terms, start: Terms, prime: int,
                       monitor: Monitor) -> list[int]:
    """The minimal polynomial of ``operator`` on ``start`` modulo a prime, by a trace's basis or else by the inputs."""
    def job(problem: Problem) -> list[int]:
        if trace is None:
            reducer = problem.reducer_by_inputs(Modular([prime]), monitor)
        else:
            reducer = problem.reducer(Modular([prime]), monitor)
            replay(reducer, problem, trace)
        return minimal_polynomial_modulo(reducer, reducer.load(operator), reducer.load(start))

    return with_enough_room(job, problem)


def product_reduces_to_zero(problem: Problem, factors: Sequence[Terms], start: Terms, arithmetic: Any,
                            monitor: Monitor) -> bool:
    """Whether ``start``, multiplied by each factor in turn, reduces to zero by the inputs."""
    def job(problem: Problem) -> bool:
        reducer = problem.reducer_by_inputs(arithmetic(), monitor)
        element = reducer.reduce(reducer.load(start))
        for factor in factors:
            if element is not None:
                element = reducer.reduce(element, reducer.load(factor))
        return element is None

    return with_enough_room(job, problem)

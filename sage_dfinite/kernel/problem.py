"""What the engine is asked: plain data, so that a job can run on any executor."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from operator import le, mul
from typing import Any, TypeVar

from .monomials import MAX_CAPACITY, WEYL, FieldOverflow, Layout
from .orders import TermOrder
from .reduction import Reducer

Monomial = tuple[int, ...]  # the exponents, then the position
Terms = dict[Monomial, Any]
Monitor = Callable[[int], None] | None  # is told the current degree, and may raise to stop the work
Result = TypeVar("Result")


class Watch:
    """The monitor of jobs on other threads: it passes the degree on, and ends them once ``stopped`` is set."""

    def __init__(self) -> None:
        self.degree, self.stopped = 0, False

    def __call__(self, degree: int) -> None:
        self.degree = degree
        if self.stopped:
            raise CancelledError


@dataclass(frozen=True)
class Problem:
    """
    Nonzero ``inputs`` in a free module with a term ``order``, over the algebra of ``Layout``.

    - ``grading`` and ``shifts`` give the degrees by which pairs are taken.
    - ``hilbert`` is the numerator of the quotient's Hilbert series, if that is known and the input is homogeneous.
    - Elements that lead in a position from ``passive_from`` on are only collected: they are syzygies.
    - Elements that lead with a letter of ``eliminated`` are left out of the answer.
    - Terms whose first weight is at most ``floor`` count as zero, and all above ``most_degree`` is left out.
    """

    order: TermOrder
    relations: tuple[tuple[int, int, int], ...]
    homogenizer: tuple[int, int] | None
    inputs: tuple[Terms, ...]
    grading: tuple[int, ...]
    shifts: tuple[int, ...]
    hilbert: dict[int, int] | None = None
    passive_from: int | None = None
    eliminated: tuple[int, ...] = ()
    floor: int | None = None
    most_degree: int | None = None
    capacity: int = 6

    def layout(self) -> Layout:
        return Layout(self.order, self.relations, self.homogenizer, self.capacity)

    def reducer(self, arithmetic: Any, monitor: Monitor = None) -> Reducer:
        return Reducer(self.layout(), arithmetic, monitor, self.floor)

    def reducer_by_inputs(self, arithmetic: Any, monitor: Monitor = None) -> Reducer:
        reducer = self.reducer(arithmetic, monitor)
        for terms in self.inputs:
            reducer.enlist(reducer.load(terms))
        return reducer

    def is_homogeneous(self) -> bool:
        """Whether the relations and the inputs are homogeneous in the grading."""
        grading = self.grading
        commutator = 0 if self.homogenizer is None else grading[self.homogenizer[0]] * self.homogenizer[1]
        return (all(commutator == grading[right] + (grading[left] if kind == WEYL else 0)
                    for kind, left, right in self.relations)
                and all(len({sum(map(mul, grading, key)) + self.shifts[key[-1]] for key in terms}) == 1
                        for terms in self.inputs))

    def is_passive(self, lead: Monomial) -> bool:
        return self.passive_from is not None and lead[-1] >= self.passive_from

    def is_wanted(self, lead: Monomial) -> bool:
        return not any(lead[letter] for letter in self.eliminated)

    def widened(self) -> Problem:
        """The same problem with room for larger exponents."""
        if self.capacity >= MAX_CAPACITY:
            raise OverflowError(f"an exponent in a Groebner basis computation must stay below 2^{MAX_CAPACITY}")
        return replace(self, capacity=min(MAX_CAPACITY, self.capacity * 3 // 2 + 1))


def with_enough_room(job: Callable[[Problem], Result], problem: Problem) -> Result:
    """Run a job, and again with wider fields for as long as its exponents overflow."""
    while True:
        try:
            return job(problem)
        except FieldOverflow:
            problem = problem.widened()


def divides(small: Monomial, large: Monomial) -> bool:
    return small[-1] == large[-1] and all(map(le, small, large))


def terms_of(reducer: Reducer, element: int) -> Terms:
    """An exact element as a dict, leading term first."""
    return dict(zip(reducer.monomials(element), reducer.coefficients(element), strict=True))

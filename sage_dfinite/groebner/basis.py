"""Groebner bases of vectors over a Weyl algebra, under well-orders."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from sage_dfinite.algebra.signature import Key, Signature, Vector
from sage_dfinite.computation import monitor
from sage_dfinite.groebner.coefficients import Coefficients, Rationals, coefficients_for
from sage_dfinite.groebner.routes import solve
from sage_dfinite.kernel.monomials import COEFFICIENT, WEYL, FieldOverflow
from sage_dfinite.kernel.orders import TermOrder, degrevlex
from sage_dfinite.kernel.problem import Problem, Terms, terms_of


def free_letters(signature: Signature) -> list[int]:
    """The letters that can occur in a term: all but the inverted variables."""
    return [letter for letter in range(signature.width) if letter not in signature.inverted]


def default_order(signature: Signature, rank: int = 1, shifts: Iterable[int] | None = None) -> TermOrder:
    return degrevlex(signature.width, rank, free_letters(signature), shifts)


def problem_for(signature: Signature, coefficients: Coefficients, vectors: Iterable[Vector], order: TermOrder,
                grading: Sequence[int] | None = None, shifts: Sequence[int] | None = None, **options: Any) -> Problem:
    """The engine's view of some vectors. ``grading`` and ``shifts`` give the degrees by which pairs are taken."""
    n, inverted = signature.n, signature.inverted
    relations = [(WEYL, i, n + i) for i in range(n) if i not in inverted]
    if not isinstance(coefficients, Rationals):
        relations += [(COEFFICIENT, number, n + i) for number, i in enumerate(inverted)]
    homogenizer = signature.homogenizer and (2 * n + signature.homogenizer[0], signature.homogenizer[1])
    inputs = tuple(coefficients.encode(vector) for vector in vectors if vector)
    return Problem(order, tuple(relations), homogenizer, inputs, tuple(grading or (1,) * signature.width),
                   tuple(shifts or (0,) * order.rank), **options)


class Basis:
    """
    A reduced Groebner basis, by increasing leading term.

    ``elements`` are in the engine's form. In them, and in every vector made from them, the leading term comes first.
    """

    def __init__(self, signature: Signature, order: TermOrder, coefficients: Coefficients, elements: list[Terms],
                 proved: bool) -> None:
        self.signature, self.order, self.coefficients = signature, order, coefficients
        self.elements, self.proved = elements, proved
        self._reducers: dict[type, tuple[Problem, Any]] = {}

    @classmethod
    def of_known(cls, signature: Signature, order: TermOrder, vectors: Sequence[Vector], proved: bool) -> Basis:
        """Wrap vectors that are known to be a Groebner basis."""
        coefficients = coefficients_for(signature, vectors)
        ordered = ({key: vector[key] for key in sorted(vector, key=order.key, reverse=True)} for vector in vectors)
        return cls(signature, order, coefficients, [coefficients.encode(vector) for vector in ordered], proved)

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def leads(self) -> list[Key]:
        return [next(iter(terms)) for terms in self.elements]

    @cached_property
    def monic(self) -> list[Vector]:
        return [self.coefficients.decode(terms, next(iter(terms.values()))) for terms in self.elements]

    @cached_property
    def primitive(self) -> list[Vector]:
        """The elements without denominators or content; cheaper than ``monic`` over rational functions."""
        return [self.coefficients.decode(terms) for terms in self.elements]

    def free_of(self, letters: Sequence[int]) -> list[Vector]:
        """The elements in which these letters do not occur, if the order eliminates them."""
        return [self.coefficients.decode(terms) for terms, lead in zip(self.elements, self.leads, strict=True)
                if not any(lead[letter] for letter in letters)]

    def normal_form(self, vector: Vector) -> Vector:
        # The engine reduces up to a factor, which a term in one more position keeps track of.
        marker = (*(0,) * self.signature.width, self.order.rank)
        coefficients, terms = self._reduce({**vector, marker: self.signature.scalars.one()})
        return coefficients.decode(terms, terms.pop(marker))

    def contains(self, vector: Vector) -> bool:
        return not vector or not self._reduce(vector)[1]

    def _reduce(self, vector: Vector) -> tuple[Coefficients, Terms]:
        coefficients = self.coefficients
        if isinstance(coefficients, Rationals):
            coefficients = coefficients_for(self.signature, [vector])
        kind = type(coefficients)
        problem, reducer = self._reducers.get(kind) or (self.division(coefficients), None)
        while True:
            try:
                reducer = reducer or problem.reducer_by_inputs(coefficients.arithmetic(), monitor)
                self._reducers[kind] = problem, reducer
                loaded = reducer.load(coefficients.encode(vector))
                result = reducer.reduce(loaded)
                break
            except FieldOverflow:
                problem, reducer = problem.widened(), None
        reducer.discard(loaded)
        if result is None:
            return coefficients, {}
        terms = terms_of(reducer, result)
        reducer.discard(result)
        return coefficients, terms

    def division(self, coefficients: Coefficients) -> Problem:
        """The problem whose inputs are the elements, with a spare position for the terms that must not be reduced."""
        problem = problem_for(self.signature, coefficients, (), self.order.with_positions(1))
        is_ready = type(coefficients) is type(self.coefficients)
        return replace(problem, inputs=tuple(self.elements if is_ready else map(coefficients.encode, self.primitive)))


def groebner_basis(signature: Signature, vectors: Sequence[Vector], order: TermOrder,
                   grading: Sequence[int] | None = None, shifts: Sequence[int] | None = None, **options: Any) -> Basis:
    """
    The reduced basis under a well-order, or under any order if the vectors are homogeneous in a positive grading.

    ``options`` are those of ``Problem``; with ``floor`` or ``most_degree`` the basis is a truncated one.
    """
    coefficients = coefficients_for(signature, vectors)
    solution = solve([problem_for(signature, coefficients, vectors, order, grading, shifts, **options)], coefficients)
    return Basis(signature, order, coefficients, solution.elements, solution.proved)

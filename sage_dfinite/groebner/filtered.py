"""Bases under orders that are not well-orders, by homogenization."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sage_dfinite.algebra.signature import Key, Signature, Vector
from sage_dfinite.groebner.basis import Basis, problem_for
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.groebner.routes import solve
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import divides

ALGORITHMS = ("degree", "oaku")


class Homogenized(NamedTuple):
    """Vectors in an algebra with one more letter, the last, and the order and the degrees to use there."""

    signature: Signature
    vectors: list[Vector]
    order: TermOrder
    grading: tuple[int, ...]
    shifts: tuple[int, ...]


def by_total_degree(signature: Signature, vectors: Sequence[Vector], order: TermOrder) -> Homogenized:
    """Homogenize with ``Dx*x = x*Dx + h^2``. The derivation of an inverted variable has degree 2."""
    grading = tuple(2 if letter - signature.n in signature.inverted else 1 for letter in range(signature.width))
    return Homogenized(signature.homogenized(2), [operators.homogenize(vector, grading) for vector in vectors],
                       order.with_letter().refining((*grading, 1)), (*grading, 1), (0,) * order.rank)


def by_f_order(signature: Signature, vectors: Sequence[Vector], order: TermOrder) -> Homogenized:
    """Oaku's F-homogenization for the first weight of the order: a central letter's power stands in for it."""
    width = signature.width
    homogenized = [operators.f_homogenize(vector, order.weights[0], order.shifts[0]) for vector in vectors]
    return Homogenized(signature.with_central("z"), homogenized,
                       _tie_break(order).with_letter().eliminating([width]), (1,) * (width + 1), (0,) * order.rank)


def _tie_break(order: TermOrder) -> TermOrder:
    return replace(order, weights=order.weights[1:], shifts=order.shifts[1:])


def _usable(signature: Signature, order: TermOrder) -> list[str]:
    n, weight = signature.n, order.weights[0]
    commutator = 0 if signature.homogenizer is None else weight[2 * n + signature.homogenizer[0]]
    is_graded = not commutator and not any(weight[n + i] + (0 if i in signature.inverted else weight[i])
                                           for i in range(n))
    return [name for name, usable in (("degree", signature.homogenizer is None),
                                      ("oaku", is_graded and _tie_break(order).is_well_order())) if usable]


class FilteredBasis:
    """
    The elements of a ``homogeneous`` basis with its last letter set to 1, leading term first.

    Together they generate the module, and write each of its elements with no summand that leads higher.
    The ``minimal`` ones are enough for the initial module, but may generate less.
    """

    def __init__(self, order: TermOrder, homogeneous: Basis) -> None:
        self.order, self.homogeneous, self.proved = order, homogeneous, homogeneous.proved

    @cached_property
    def leads(self) -> list[Key]:
        return [(*lead[:-2], lead[-1]) for lead in self.homogeneous.leads]

    @cached_property
    def primitive(self) -> list[Vector]:
        return [operators.dehomogenize(vector, self.order.width) for vector in self.homogeneous.primitive]

    @cached_property
    def monic(self) -> list[Vector]:
        return [operators.dehomogenize(vector, self.order.width) for vector in self.homogeneous.monic]

    @cached_property
    def minimal(self) -> list[int]:
        """The numbers of the elements whose leading terms generate those of all."""
        chosen: list[int] = []
        elements = self.homogeneous.elements
        for number in sorted(range(len(elements)), key=lambda i: (sum(self.leads[i]), len(elements[i]))):
            if not any(divides(self.leads[other], self.leads[number]) for other in chosen):
                chosen.append(number)
        return sorted(chosen, key=lambda i: self.order.key(self.leads[i]))


def filtered_basis(signature: Signature, vectors: Sequence[Vector], order: TermOrder,
                   algorithm: str | None = None) -> FilteredBasis:
    """A basis under any order in which ``x*Dx`` is larger than 1. Without ``algorithm`` the two ways race."""
    usable = _usable(signature, order)
    if (algorithm is not None and algorithm not in usable) or not usable:
        raise ValueError("F-homogenization (algorithm 'oaku') needs a weight with u + v = 0, and homogenization "
                         "in total degree (algorithm 'degree') an algebra that is not homogenized already")
    vectors = [vector for vector in vectors if vector]
    ways = [(by_total_degree if name == "degree" else by_f_order)(signature, vectors, order)
            for name in usable if algorithm in (None, name)]
    coefficients = coefficients_for(signature, vectors)
    problems = [problem_for(way.signature, coefficients, way.vectors, way.order, way.grading, way.shifts)
                for way in ways]
    winner, elements, proved = solve(problems, coefficients)
    return FilteredBasis(order, Basis(ways[winner].signature, ways[winner].order, coefficients, elements, proved))

"""
A lower bound for the number of convergent solutions at a point, from the hypersurfaces through it.

By Kashiwara's index theorem, all but at most ``m`` solutions are holomorphic at a generic point of a hypersurface,
where ``m`` is the multiplicity of its conormal variety in the characteristic cycle. A generic line near the point
meets the hypersurface as often as it vanishes there. A solution that is holomorphic at all those crossings is
holomorphic at the point, by Cauchy's integral along parallel lines.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import inf
from operator import mul
from typing import Any

from sage_dfinite.algebra.points import Point
from sage_dfinite.commutative import Polynomial, Ring
from sage_dfinite.dfinite.elimination import Row, add_multiple
from sage_dfinite.dfinite.orders import exponents_up_to
from sage_dfinite.dfinite.quotient import Quotient


def _valuation(fraction: Any, h: Polynomial) -> int:
    """The order along ``h`` of a reduced fraction; 0 stands for any order that is no pole."""
    denominator, order = fraction.denominator(), 0
    while (smaller := denominator // h) * h == denominator:
        denominator, order = smaller, order - 1
    return order


class _Lattice:
    """The span of the parametric derivatives and further rows, over the rational functions with no pole along ``h``."""

    def __init__(self, quotient: Quotient, h: Polynomial) -> None:
        self.h = h
        self._triangle = {u: {u: quotient.signature.scalars.one()} for u in quotient.parametric}

    def add(self, row: Row) -> int:
        """Add a row, and return by what length the lattice grows."""
        growth = 0
        while row := {column: c for column, c in row.items() if _valuation(c, self.h)}:
            column = max(row)
            gain = _valuation(self._triangle[column][column], self.h) - _valuation(row[column], self.h)
            if gain > 0:
                row, self._triangle[column], growth = self._triangle[column], row, growth + gain
            add_multiple(row, -row[column] / self._triangle[column][column], self._triangle[column])
        return growth


def _multiplicity_bounds(quotient: Quotient, h: Polynomial) -> Iterator[float]:
    """
    A few upper bounds for the multiplicity of the conormal variety, which each high order adds to the lattice.

    Once an order ``k`` adds at most ``k``, no later one adds more, by Macaulay's bound on Hilbert functions.
    """
    lattice, n = _Lattice(quotient, h), quotient.signature.n
    highest = max(sum(u[:-1]) for u in quotient.parametric)
    for order in range(highest + 3):
        exponents = (u for u in exponents_up_to(order, n, (0,) * quotient.order.rank) if sum(u[:-1]) == order)
        growth = sum(lattice.add(quotient.connection.derivative(u)) for u in exponents)
        if order > highest:
            yield growth if growth <= order else inf


def misses_at_most(quotient: Quotient, point: Point, count: int) -> bool:
    """Whether the bound proves that at most this many solutions at a singularity are no power series."""
    signature = quotient.signature
    ring = Ring(signature.scalars.ring(), len(signature.parameters))
    heads = ring.lcm(next(iter(vector.values())).numerator() for vector in quotient.basis.primitive)
    bounds = []
    for h, _ in ring.factor(heads):
        crossings = min(map(sum, point.to_origin(quotient.polynomial({signature.key(): signature.scalars(h)}))))
        if crossings:
            bounds.append(map(partial(mul, crossings), _multiplicity_bounds(quotient, h)))
    return any(sum(missing) <= count for missing in zip(*bounds, strict=True))

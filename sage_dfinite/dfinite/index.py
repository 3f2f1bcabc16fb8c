"""
A lower bound for the number of convergent solutions at a point, from the hypersurfaces through it.

By Kashiwara's index theorem, all but at most ``m`` solutions are holomorphic at a generic point of a hypersurface,
where ``m`` is the multiplicity of its conormal variety in the characteristic cycle. A generic line near the point
meets the hypersurface as often as it vanishes there. A solution that is holomorphic at all those crossings is
holomorphic at the point, by Cauchy's integral along parallel lines.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from sage_dfinite.algebra.points import Point
from sage_dfinite.commutative import Polynomial, Ring
from sage_dfinite.dfinite.elimination import Row, add_multiple
from sage_dfinite.dfinite.orders import exponents_up_to
from sage_dfinite.dfinite.quotient import Quotient


def _valuation(fraction: Any, h: Polynomial) -> int:
    def power(f: Polynomial) -> int:
        count = 0
        while (smaller := f // h) * h == f:
            f, count = smaller, count + 1
        return count

    return power(fraction.numerator()) - power(fraction.denominator())


def _volumes(quotient: Quotient, h: Polynomial, orders: range) -> Iterator[int | None]:
    """
    For each order, the valuation of the determinant of the lattice that the derivatives up to that order span.

    Coefficients are the rational functions without a pole along ``h``. It is ``None`` if the span has lower rank.
    """
    triangle: dict[Any, Row] = {}
    for order in orders:
        for u in exponents_up_to(order, quotient.signature.n, (0,) * quotient.order.rank):
            row = dict(quotient.connection.derivative(u)) if sum(u[:-1]) == order else {}
            while row:
                column = max(row)
                if column not in triangle:
                    triangle[column] = row
                    break
                if _valuation(row[column], h) < _valuation(triangle[column][column], h):
                    row, triangle[column] = triangle[column], row
                add_multiple(row, -row[column] / triangle[column][column], triangle[column])
        yield sum(_valuation(row[j], h) for j, row in triangle.items()) if len(triangle) == quotient.rank else None


def _multiplicity_bound(quotient: Quotient, h: Polynomial) -> int | None:
    """
    At least the multiplicity of the conormal variety, which is how much the lattices grow in the end.

    Once they grow by no more than the order, they never grow faster, by Macaulay's bound on Hilbert functions.
    """
    top = max(sum(lead[:-1]) for lead in quotient.basis.leads)
    volumes = enumerate(pairwise(_volumes(quotient, h, range(top + 2))), 1)
    growths = [(order, before - after) for order, (before, after) in volumes if before is not None and after is not None]
    return min((growth for order, growth in growths if growth <= order), default=None)


def misses_at_most(quotient: Quotient, point: Point, count: int) -> bool:
    """Whether the bound proves that at most this many solutions are no power series. If not, it may still be so."""
    signature = quotient.signature
    ring = Ring(signature.scalars.ring(), len(signature.parameters))
    heads = ring.lcm(next(iter(vector.values())).numerator() for vector in quotient.basis.primitive)
    for h, _ in ring.factor(heads):
        crossings = min(map(sum, point.to_origin(quotient.polynomial({signature.key(): signature.scalars(h)}))))
        multiplicity = _multiplicity_bound(quotient, h) if crossings else 0
        if multiplicity is None or (count := count - crossings * multiplicity) < 0:
            return False
    return True

"""
Power series solutions at the origin, one coefficient at a time.

A term ``x^a*Dx^b`` takes ``x^u`` to a multiple of ``x^(u - (b - a))``; call ``b - a`` its offset. So each coefficient
of ``P(f)`` ties together a few coefficients of ``f``. The last of them under a graded order belongs to the largest
offset, and its factor is the indicial polynomial. Where that is not zero, the earlier coefficients fix this one.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from heapq import heappop, heappush
from math import perm, prod
from operator import add, sub
from typing import Any

from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.computation import report
from sage_dfinite.dfinite.elimination import Row, add_multiple
from sage_dfinite.dfinite.orders import Exponent, sort_key
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.kernel.orders import TermOrder

Factor = list[tuple[Any, tuple[int, ...]]]  # a combination of products of falling factorials


def by_offset(vector: Vector, order: TermOrder) -> list[tuple[Exponent, Vector]]:
    """The parts of a vector whose terms have one offset and position, the largest first."""
    n, parts = order.width // 2, dict[Exponent, Vector]()
    for key, c in vector.items():
        parts.setdefault((*map(sub, key[n:-1], key[:n]), key[-1]), {})[key] = c
    return sorted(parts.items(), key=lambda part: sort_key(order, part[0]), reverse=True)


def _value(factor: Factor, exponent: Exponent) -> Any:
    return sum([c * prod(map(perm, exponent, orders)) for c, orders in factor])


class _Equation:
    """The linear relation that an operator imposes on a coefficient and some earlier ones."""

    def __init__(self, signature: Signature, vector: Vector, order: TermOrder) -> None:
        parts = by_offset(coefficients_for(signature, [vector]).encode(vector), order)
        last = parts[0][0]
        self.position = last[-1]
        self.terms = [(tuple(map(sub, offset, last)), [(c, key[signature.n:-1]) for key, c in part.items()])
                      for offset, part in parts]

    def indicial(self, exponent: Exponent) -> Any:
        return _value(self.terms[0][1], exponent)

    def residual(self, exponent: Exponent, coefficients: dict[Exponent, Row]) -> Row:
        """The left side of the relation that ends at this exponent; missing coefficients count as 0."""
        total: Row = {}
        for step, factor in self.terms:
            earlier = tuple(map(add, exponent, step))
            if (row := coefficients.get(earlier)) and (value := _value(factor, earlier)):
                add_multiple(total, value, row)
        return total


class Recurrence:
    """
    The truncated solutions of some vectors with polynomial coefficients, in reduced echelon form.

    ``candidates`` must hold every natural zero of all their indicial polynomials. ``coefficients[u][v]`` is the
    coefficient at ``u`` of the solution whose initial exponent is ``v``. Only exponents that are a step away from a
    nonzero coefficient are visited, so sparse solutions cost little.
    """

    def __init__(self, signature: Signature, vectors: Sequence[Vector], order: TermOrder,
                 candidates: Iterable[Exponent]) -> None:
        self.order, self._one = order, signature.scalars.one()
        self.initial: list[Exponent] = []
        self.coefficients: dict[Exponent, Row] = {}
        self._equations: list[list[_Equation]] = [[] for _ in range(order.rank)]
        self._steps: list[set[Exponent]] = [set() for _ in range(order.rank)]
        for vector in sorted(vectors, key=len):
            equation = _Equation(signature, vector, order)
            self._equations[equation.position].append(equation)
            for step, _ in equation.terms[1:]:
                self._steps[equation.position + step[-1]].add(step)
        self._seen = set(candidates)
        self._agenda = sorted((sort_key(order, u), u) for u in self._seen)

    @property
    def next_level(self) -> int | None:
        """The level of the first relation that was not looked at; ``None`` if the solutions are polynomials."""
        return self._agenda[0][0][0] if self._agenda and self.initial else None

    def search(self, level: int) -> None:
        """Go on through this level, and keep the combinations that satisfy all relations that end there or before."""
        while exponent := self._next(level):
            used = self._solve(exponent)
            for equation in self._equations[exponent[-1]]:
                if equation is not used and (condition := equation.residual(exponent, self.coefficients)):
                    self._impose(condition)

    def continued(self, level: int) -> Recurrence:
        """A copy that goes on through this level. The solutions must be known to extend: nothing is checked."""
        other = copy(self)
        other.initial, other.coefficients = list(self.initial), dict(self.coefficients)
        other._seen, other._agenda = set(self._seen), list(self._agenda)
        while exponent := other._next(level):
            other._solve(exponent)
        return other

    def solutions(self) -> list[Terms]:
        """The coefficients found so far, for each initial exponent."""
        return [{u: row[start] for u, row in self.coefficients.items() if start in row} for start in self.initial]

    def _next(self, level: int) -> Exponent | None:
        if not self._agenda or self._agenda[0][0][0] > level:
            return None
        key, exponent = heappop(self._agenda)
        if self._agenda and self._agenda[0][0][0] != key[0]:
            report("series", degree=key[0])
        return exponent

    def _solve(self, exponent: Exponent) -> _Equation | None:
        """Find a coefficient from the shortest equation that fixes it, or else start a new solution there."""
        if min(exponent) < 0:
            return None
        for equation in self._equations[exponent[-1]]:
            if leading := equation.indicial(exponent):
                inverse = -self._one / leading
                rest = equation.residual(exponent, self.coefficients)
                self._store(exponent, {start: c * inverse for start, c in rest.items()})
                return equation
        self.initial.append(exponent)
        self._store(exponent, {exponent: self._one})
        return None

    def _store(self, exponent: Exponent, row: Row) -> None:
        if row:
            self.coefficients[exponent] = row
            for step in self._steps[exponent[-1]]:
                later = tuple(map(sub, exponent, step))
                if later not in self._seen:
                    self._seen.add(later)
                    heappush(self._agenda, (sort_key(self.order, later), later))

    def _impose(self, condition: Row) -> None:
        """Drop the last solution that occurs in a condition: adding it to the others keeps their initial terms."""
        dropped = max(condition, key=self.initial.index)
        self.initial.remove(dropped)
        for row in self.coefficients.values():
            if dropped in row:
                add_multiple(row, -row[dropped] / condition[dropped], condition)

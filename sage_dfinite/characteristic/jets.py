"""
Bounds on the rank from the derivatives of the equations at one point.

Over the field of rational functions let ``F_k`` be the vectors of order at most ``k``, and ``V_k`` the span of the
rows ``D^b * P`` in ``F_k``, for the generators ``P``. Evaluating a matrix at a point modulo a prime can only lower
its rank. Call ``k`` *full* if ``F_k = F_(k-1) + V_k``; what is full at the point is full.

1. If ``k`` is full, ``F_k/V_k`` maps onto the quotient of the system. So its dimension at the point is an upper
   bound on the rank.
2. If also ``F_k/V_k -> F_(k+1)/V_(k+1)``, which is onto, is bijective, the derivations act on ``F_k/V_k``.
   They commute, since ``F_(k-1)`` spans it. If no generator has an order above ``k + 1``, this module is a quotient
   of that of the system, so the rank is its dimension.
3. Exact relations among the generators, differentiated, are relations among the rows of ``V_(k+1)``. Their rank at
   the point bounds ``dim V_(k+1)`` from above. If that leaves ``F_(k+1)/V_(k+1)`` as large as the bound of 1, then
   2 holds, and the rank is proved.

The argument of 2 also works with ``V_L`` meet ``F_k`` for ``V_k``, where ``L >= k``. That serves systems whose
derivatives keep falling in order, but only as evidence.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from math import comb

from sage_dfinite.characteristic.equations import RandomPoint
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.problem import Terms

MOST_COLUMNS = 200_000
MOST_ORDER = 400


class Jets:
    """The spaces ``V_k`` at a point, for ``k`` up to ``level``."""

    def __init__(self, point: RandomPoint) -> None:
        self.point, self.equations = point, point.equations
        self.span = point.prolongation((0,) * self.equations.rank)
        for terms, order in zip(self.equations.vectors, self.equations.orders, strict=True):
            self.span.add(point.residues(terms), order)
        self.largest_order = max(self.equations.orders)
        self.level = max(self.largest_order - 2, -1)
        self.before: list[int] = []  # for each order, the codimension that V_(level - 1) leaves there
        self.now: list[int] = []  # the same for V_level

    def columns(self, level: int) -> int:
        return self.equations.rank * comb(level + self.equations.n, self.equations.n)

    def can_rise(self) -> bool:
        return self.level < MOST_ORDER and self.columns(self.level + 1) <= MOST_COLUMNS

    def rise(self) -> None:
        self.level += 1
        self.span.raise_to(self.level)
        self.before, self.now = self.now, self.span.free_columns()

    def likely_rank(self) -> int | None:
        """The rank by 2, unless the point is unlucky; ``None`` if the last step does not show it."""
        for k in range(max(self.largest_order - 1, 0), len(self.before)):
            if not self.before[k] and self.before[:k] == self.now[:k]:
                return sum(self.now[:k])
        return None

    def upper_bound(self) -> int | None:
        """The bound of 1 for ``k = level - 1``, if that is full."""
        return sum(self.before) if self.before and not self.before[-1] else None


class Relations:
    """The derivatives of exact relations among the generators, at the point of some jets."""

    def __init__(self, jets: Jets) -> None:
        self.jets = jets
        self.span = jets.point.prolongation(jets.equations.orders)
        self._seen: set[Hashable] = set()  # a search to a higher degree finds the earlier relations again

    def add(self, relations: Iterable[Terms]) -> None:
        equations = self.jets.equations
        fresh = [terms for terms in relations if frozenset(terms.items()) not in self._seen]
        self._seen.update(frozenset(terms.items()) for terms in fresh)
        for terms in fresh:
            order = operators.degree(terms, equations.order_weight, equations.orders)
            self.span.add(self.jets.point.residues(terms), order)

    def missing(self) -> int:
        """How many relations among the rows at the point are not accounted for."""
        self.span.raise_to(self.jets.level)
        return self.jets.span.rows - self.jets.span.rank - self.span.rank

    def proved_rank(self) -> int | None:
        """The rank by 3, if the bounds meet."""
        bound = self.jets.upper_bound()
        return bound if bound == sum(self.jets.now) and not self.missing() else None

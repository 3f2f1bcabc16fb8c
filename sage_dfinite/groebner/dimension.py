"""A bound on the dimension of a quotient, from the leading terms of a basis."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import Monomial


def has_dimension_at_most(leads: Sequence[Monomial], order: TermOrder, bound: int) -> bool:
    """Whether no more than ``bound`` letters generate only standard monomials, in any position."""
    supports = [{frozenset(i for i, e in enumerate(lead[:-1]) if e) for lead in leads if lead[-1] == position}
                for position in range(order.rank)]
    return not any(_has_cover(sorted(sets, key=len), len(order.sequence) - bound - 1) for sets in supports)


def _has_cover(sets: list[frozenset[int]], size: int) -> bool:
    """Whether at most ``size`` letters meet every set: a monomial ideal then has at most that codimension."""
    if not sets or size <= 0:
        return not sets and size >= 0
    return any(_has_cover([other for other in sets if letter not in other], size - 1) for letter in sets[0])

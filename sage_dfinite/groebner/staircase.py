"""What leading terms tell: the number of the monomials outside them, and how fast it grows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from math import comb

from sage_dfinite.algebra.signature import Key
from sage_dfinite.kernel.hilbert import hilbert_numerator


def minimal_monomials(monomials: Iterable[Key]) -> list[Key]:
    """Those that no other divides."""
    minimal: list[Key] = []
    for monomial in sorted(set(monomials), key=sum):
        if not any(all(map(int.__le__, other, monomial)) for other in minimal):
            minimal.append(monomial)
    return minimal


def _growth(monomials: Iterable[Key], width: int) -> tuple[int, int]:
    """The dimension and the degree of the quotient by a monomial ideal, from its Hilbert series at 1."""
    numerator = hilbert_numerator(minimal_monomials(monomials), (1,) * width)
    if not numerator:
        return -1, 0
    taylor = (sum(c * comb(degree, k) for degree, c in numerator.items()) for k in count())
    return next((width - k, abs(c)) for k, c in enumerate(taylor) if c)


def growth(leads: Sequence[Key], letters: Sequence[int], rank: int) -> tuple[int, int]:
    """The dimension and the degree of the quotient by leading terms in which all but ``letters`` are set to 1."""
    parts = [_growth((tuple(lead[i] for i in letters) for lead in leads if lead[-1] == position), len(letters))
             for position in range(rank)]
    largest = max(dimension for dimension, _ in parts)
    return largest, sum(degree for dimension, degree in parts if dimension == largest)

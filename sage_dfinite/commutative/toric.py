"""Toric ideals, by saturating the ideal of a basis of the lattice."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari
from sage.misc.misc_c import prod

from sage_dfinite.commutative.ideal import Ideal
from sage_dfinite.commutative.ring import Polynomial, Ring


def toric_ideal(ring: Ring, rows: Sequence[Sequence[int]]) -> Ideal:
    """Return the ideal of the binomials ``x^u - x^v`` with ``A*u == A*v``, where ``A`` has these integer rows."""
    n = len(ring.variables)
    if any(len(row) != n for row in rows):
        raise ValueError(f"each row of the matrix needs {n} entries, one for each variable")

    def positive_part(vector: Any) -> Polynomial:
        return prod(x ** max(int(e), 0) for x, e in zip(ring.variables, vector, strict=True))

    entries = [int(entry) for row in rows for entry in row] + [0] * n  # PARI has no matrices without rows
    lattice = pari.matrix(len(rows) + 1, n, entries).matkerint()
    ideal = Ideal(ring, (positive_part(u) - positive_part(-u) for u in lattice))
    for x in ring.variables:
        ideal = ideal.saturation(x)
    return ideal

"""Indicial ideals at the origin, and the candidates for initial exponents (Section 5.1 of the paper)."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transforms import indicial_terms
from sage_dfinite.commutative import Ideal, Ring
from sage_dfinite.commutative.terms import flat_polynomial
from sage_dfinite.dfinite.orders import Exponent, increasing
from sage_dfinite.dfinite.recurrence import by_offset
from sage_dfinite.kernel.orders import TermOrder


def indicial_ideals(signature: Signature, vectors: Sequence[Vector], order: TermOrder) -> list[Ideal]:
    """For each unknown, the ideal of the indicial polynomials of those vectors that lead in it."""
    ring = Ring.named(signature.ground, signature.parameters, signature.prefixed("theta_"))
    polynomials: list[list[object]] = [[] for _ in range(order.rank)]
    for vector in vectors:
        offset, leading = by_offset(vector, order)[0]
        terms = indicial_terms({key[:-1]: c for key, c in leading.items()}, signature)
        polynomials[offset[-1]].append(flat_polynomial(signature, terms, ring, range(signature.n)))
    return [Ideal(ring, generators) for generators in polynomials]


def natural_zeros(ideals: Sequence[Ideal], order: TermOrder) -> list[Exponent]:
    """The candidates that zero-dimensional indicial ideals leave, in increasing order."""
    zeros = ((*u, position) for position, ideal in enumerate(ideals) for u in ideal.natural_zeros())
    return increasing(order, zeros)

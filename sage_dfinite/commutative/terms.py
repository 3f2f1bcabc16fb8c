"""Operators in letters that commute as flat polynomials, and back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_dfinite.algebra.scalars import common_denominator, monomials, placed_terms, scalar_parts
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.commutative.ring import Ring
from sage_dfinite.kernel import operators


def flat_polynomial(signature: Signature, terms: Terms, ring: Ring, letters: Sequence[int]) -> Any:
    """A constant multiple of an operator in commuting ``letters``, which become the variables of ``ring``."""
    if signature.parameters:
        terms = operators.scale(common_denominator(signature, terms), terms)
    return ring.flat({(*powers, *(key[letter] for letter in letters)): number for key, value in terms.items()
                      for powers, number in scalar_parts(signature, value)[0].items()})


def flat_terms(signature: Signature, polynomial: Any) -> Terms:
    """The operator for a flat polynomial, by the names of its variables."""
    return placed_terms(signature, monomials(polynomial), polynomial.parent().variable_names())

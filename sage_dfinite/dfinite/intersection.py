"""Intersections of systems."""

from __future__ import annotations

from sage_dfinite.dfinite.connection import direct_sum
from sage_dfinite.dfinite.orders import read_order
from sage_dfinite.dfinite.quotient import has_finite_rank, known_basis, quotient_of
from sage_dfinite.groebner.submodule import Submodule


def intersection(first: Submodule, second: Submodule) -> Submodule:
    """By linear algebra on the quotients if both have finite dimension over ``K(x)``, and else by a basis."""
    signature, modules = first.signature, (first, second)
    is_rational = signature.n > 0 and len(signature.inverted) == signature.n and not signature.central
    if not (is_rational and all(has_finite_rank(known_basis(module)) for module in modules)):
        return first.intersection(second)
    parts = [quotient_of(module, known_basis(module).order).connection for module in modules]
    return Submodule.of_basis(direct_sum(signature, first.rank, parts).relations(read_order(first)), first.shifts)

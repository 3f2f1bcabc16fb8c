"""Truncated power series as users see them."""

from __future__ import annotations

from typing import Any

from sage.modules.free_module import FreeModule
from sage.rings.power_series_ring import PowerSeriesRing

from sage_dfinite.algebra.scalars import constant_of, polynomial_from
from sage_dfinite.algebra.signature import Signature, Terms


def power_series(signature: Signature, terms: Terms, precision: int) -> Any:
    """Return the series whose terms of total degree below ``precision`` are these; keys are exponents of variables."""
    ring = PowerSeriesRing(signature.constants, list(signature.variables))
    kept = {key: constant_of(signature, c) for key, c in terms.items() if sum(key) < precision}
    return ring(polynomial_from(ring._poly_ring(), kept), precision)


def series_vector(signature: Signature, terms: Terms, rank: int, precision: int) -> Any:
    """Return the vector of series for terms whose keys end with a position."""
    entries = [power_series(signature, {key[:-1]: c for key, c in terms.items() if key[-1] == position}, precision)
               for position in range(rank)]
    return FreeModule(entries[0].parent(), rank)(entries)

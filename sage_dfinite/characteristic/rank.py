"""The holonomic rank."""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_dfinite.characteristic.staircase import growth
from sage_dfinite.characteristic.symbols import adapted_basis, derivations
from sage_dfinite.groebner.submodule import Submodule


def holonomic_rank(module: Submodule) -> Any:
    """The dimension of the quotient over the rational functions in the variables and central letters."""
    return module.remembered("rank", lambda: rank_from_basis(module))


def rank_from_basis(module: Submodule) -> Any:
    """Count the derivatives that no leading term of an adapted basis reaches."""
    dimension, degree = growth(adapted_basis(module).leads, derivations(module.signature), module.rank)
    return Infinity if dimension > 0 else Integer(degree)

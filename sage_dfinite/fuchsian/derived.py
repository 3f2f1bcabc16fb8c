"""Modules made from a system, such as the system in other coordinates. They and their bases stay with it."""

from __future__ import annotations

from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule


def derived_modules(module: Submodule) -> list[Submodule]:
    """The list of the modules that are kept, and saved, with this one."""
    with computation(True):  # one list serves all calls, as each basis in it knows whether it is proved
        return module.remembered("derived modules", list)


def kept_with(module: Submodule, other: Submodule) -> Submodule:
    """
    The module with the generators of ``other`` that is kept with ``module``.

    Only the generators identify it, so a saved one stays right however a later release derives its modules.
    """
    kept = derived_modules(module)
    for known in (module, *kept):
        if (known.signature, known.shifts, known.vectors) == (other.signature, other.shifts, other.vectors):
            return known
    kept.append(other)
    return other

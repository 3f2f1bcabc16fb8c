"""Restriction and integration in every degree (Oaku and Takayama, Algorithms for D-modules, 2001)."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transforms import fourier, require_plain, require_polynomial
from sage_dfinite.cohomology.presentation import cancel_scalars, entries_of, places_of, simplified, vector_from
from sage_dfinite.cohomology.truncation import TruncatedComplex, root_range
from sage_dfinite.computation import report
from sage_dfinite.groebner.submodule import Submodule


def _homology(signature: Signature, incoming: list[Vector], outgoing: list[Vector], target_rank: int) -> Submodule:
    """Present the kernel of ``outgoing`` modulo ``incoming``, after splitting off what scalar entries cancel."""
    upper = dict(enumerate(map(entries_of, incoming)))
    cleared = set(cancel_scalars(signature, upper).values())
    lower = {number: entries_of(vector) for number, vector in enumerate(outgoing) if number not in cleared}
    cancel_scalars(signature, lower)
    if not lower:
        return Submodule.unit_ideal(signature)
    places, targets = places_of(lower), places_of(range(target_rank))
    boundaries = Submodule(signature, (vector_from(row, places) for row in upper.values()), len(lower))
    if not any(lower.values()):
        return boundaries
    images = Submodule(signature, (vector_from(row, targets) for row in lower.values()), target_rank)
    cycles = [cycle for cycle in images.syzygies().basis().primitive if not boundaries.contains(cycle)]
    return boundaries.preimage(cycles) if cycles else Submodule.unit_ideal(signature)


def _restricted(module: Submodule, along: Sequence[int], degree: int, job: str) -> Submodule:
    target = module.signature.without_variables(along)
    weight = tuple(int(i in along) for i in range(module.signature.n))
    degrees = root_range(module, weight, job)
    if not degrees or degree > len(along):
        return Submodule.unit_ideal(target)
    report("restricting")
    # A frame grows quickly with the index, but up to index 2 it is cheaper than the search for a small resolution.
    is_short = degree == 0 or len(along) == 1
    truncated = (TruncatedComplex.shallow if is_short else TruncatedComplex.small)(module, weight, degrees)
    if not truncated.cells(degree):
        return Submodule.unit_ideal(target)
    incoming = truncated.differential(degree + 1)
    if degree == 0:
        return simplified(Submodule(target, incoming, len(truncated.cells(0))))
    return simplified(_homology(target, incoming, truncated.differential(degree), len(truncated.cells(degree - 1))))


def restriction(module: Submodule, along: Sequence[int], degree: int = 0) -> Submodule:
    """Present ``H^(-degree)`` of the restriction to where the variables with these indices vanish."""
    signature = module.signature
    require_plain(signature, "restriction")
    require_polynomial(signature, along, "restriction")
    return _restricted(module, along, degree, f"along {' = '.join(signature.variables[i] for i in along)} = 0")


def transformed(module: Submodule, along: Sequence[int]) -> Submodule:
    """The Fourier transform that sends ``x`` to ``Dx`` and ``Dx`` to ``-x``, so integration to restriction."""
    require_plain(module.signature, "integration")
    require_polynomial(module.signature, along, "integration")
    return module.remembered(("fourier", frozenset(along)), lambda: module.like(
        fourier(vector, module.signature, along, inverse=True) for vector in module.vectors))


def integration(module: Submodule, along: Sequence[int], degree: int = 0) -> Submodule:
    """Present ``H^(-degree)`` of the integral over the variables with these indices."""
    names = ", ".join(module.signature.variables[i] for i in along)
    return _restricted(transformed(module, along), along, degree, f"for integration over {names}")

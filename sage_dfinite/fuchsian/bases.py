"""FR-bases at the generic point of ``t = 0`` and FD-bases at a given one (Oaku 1995, sections 2 and 3)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transport import translate
from sage_dfinite.fuchsian.along import Place
from sage_dfinite.fuchsian.orders import fd_order, fr_order
from sage_dfinite.fuchsian.symbols import Straightened
from sage_dfinite.groebner.basis import Basis, groebner_basis
from sage_dfinite.groebner.filtered import FilteredBasis
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder


def _over_functions(system: Straightened, vectors: Iterable[Vector]) -> tuple[Submodule, TermOrder]:
    """The module of some vectors over ``K(x)[t]``, and its FR-order."""
    signature = replace(system.signature, inverted=tuple(i for i in range(system.signature.n) if i != system.t))
    module = Submodule(system.signature, filter(None, vectors), system.module.rank).moved(signature)
    return module, fr_order(signature, system.t, module.rank)


def _increasing(vectors: Iterable[Vector], order: TermOrder) -> list[Vector]:
    return sorted(vectors, key=lambda vector: max(map(order.key, vector)))


def fr_basis(system: Straightened) -> tuple[Submodule, FilteredBasis]:
    """A basis over ``K[x, t]`` in which the variables only break ties is an FR-basis, and its operators are short."""
    found = system.module.filtered_basis(fr_order(system.signature, system.t, system.module.rank))
    module, order = _over_functions(system, found.primitive)
    padded = [{(*key[:-1], 0, key[-1]): c for key, c in vector.items()} for vector in module.vectors]
    known = Basis.of_known(module.signature.with_central("z"), order.with_letter(), padded, found.proved)
    return module, FilteredBasis(order, known)


def f_homogenized_fr_basis(system: Straightened) -> tuple[Signature, list[Vector]]:
    """Algorithm 3.18. It runs over ``K[x, t]`` first, where primes can guide it, and that leaves little to do."""
    module, order = _over_functions(system, system.f_homogenized_basis().primitive)
    return module.signature, _increasing(module.filtered_basis(order, "oaku").monic, order)


def truncated_fr_basis(system: Straightened, floor: int) -> tuple[Signature, list[Vector]]:
    """Algorithm 3.7, stopped at an F-order: the generators, and the operators that it adds to them."""
    module, order = _over_functions(system, system.module.vectors)
    vectors = [operators.scale(~vector[max(vector, key=order.key)], vector) for vector in module.vectors]
    vectors += [vector for vector in groebner_basis(module.signature, vectors, order, floor=floor).monic
                if vector not in vectors]
    return module.signature, _increasing(vectors, order)


def fd_basis(place: Place) -> tuple[Submodule, FilteredBasis]:
    """The system with the point moved to the origin, and its FD-basis there."""
    signature = place.signature
    moved = place.system.module.moved(signature, place.point.extension.embedding if place.point else None)
    module = Submodule(signature, (translate(vector, signature, place.coordinates) for vector in moved.vectors),
                       moved.rank)
    return module, module.filtered_basis(fd_order(signature, place.system.t, module.rank), "degree")

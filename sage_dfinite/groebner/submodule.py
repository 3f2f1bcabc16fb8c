"""Submodules of free modules, with their cached bases. The mathematics works on these; users see a ``System``."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transport import clear_denominators, move
from sage_dfinite.computation import wants_proof
from sage_dfinite.groebner.basis import Basis, default_order, groebner_basis
from sage_dfinite.groebner.filtered import ALGORITHMS, FilteredBasis, filtered_basis
from sage_dfinite.groebner.syzygies import cofactors, kernel, numbered, unit_vector
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder

Value = TypeVar("Value")


class Submodule:
    """The left submodule of ``D^rank`` that some vectors generate. Zero vectors keep their places among them."""

    def __init__(self, signature: Signature, vectors: Iterable[Vector], rank: int = 1,
                 shifts: Iterable[int] | None = None) -> None:
        self.signature, self.vectors, self.rank = signature, tuple(vectors), rank
        self.shifts = (0,) * rank if shifts is None else tuple(shifts)
        self.bases: dict[TermOrder, Basis] = {}
        self.filtered_bases: dict[tuple[TermOrder, str | None], FilteredBasis] = {}
        self._results: dict[Hashable, tuple[Any, bool]] = {}
        self.extension: Submodule | None = None  # to K(x), once it is asked for

    @classmethod
    def unit_ideal(cls, signature: Signature) -> Submodule:
        """The presentation of the zero module."""
        return cls(signature, [unit_vector(signature, 0)])

    @classmethod
    def of_basis(cls, basis: Basis, shifts: Iterable[int] | None = None) -> Submodule:
        module = cls(basis.signature, basis.primitive, basis.order.rank, shifts)
        module.bases[basis.order] = basis
        return module

    def like(self, vectors: Iterable[Vector], signature: Signature | None = None) -> Submodule:
        """Another submodule of a free module with the same rank and shifts."""
        return Submodule(signature or self.signature, vectors, self.rank, self.shifts)

    def remembered(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """A cached result. One found without proof never serves a call that wants proof."""
        if key not in self._results or (wants_proof() and not self._results[key][1]):
            self._results[key] = compute(), wants_proof()
        return self._results[key][0]

    def order(self) -> TermOrder:
        return default_order(self.signature, self.rank, self.shifts)

    def basis(self, order: TermOrder | None = None) -> Basis:
        """The reduced basis under a well-order."""
        order = order or self.order()
        if not _serves(self.bases.get(order)):
            self.bases[order] = groebner_basis(self.signature, self.vectors, order, shifts=self.shifts)
        return self.bases[order]

    def any_basis(self) -> Basis:
        return next((basis for basis in self.bases.values() if _serves(basis)), None) or self.basis()

    def filtered_basis(self, order: TermOrder, algorithm: str | None = None) -> FilteredBasis:
        """A basis under an order that need not be a well-order."""
        for name in (algorithm,) if algorithm else (None, *ALGORITHMS):
            if _serves(self.filtered_bases.get((order, name))):
                return self.filtered_bases[order, name]
        self.filtered_bases[order, algorithm] = filtered_basis(self.signature, self.vectors, order, algorithm)
        return self.filtered_bases[order, algorithm]

    def generating_part(self, basis: FilteredBasis) -> list[Vector]:
        """The minimal elements of a basis of this module, monic, and as many others as it takes to generate it."""
        chosen = list(basis.minimal)
        span = self.like(basis.primitive[number] for number in chosen)
        for number in range(len(basis.leads)):
            if number not in chosen and not span.contains(basis.primitive[number]):
                chosen.append(number)
                span = self.like([*span.basis().primitive, basis.primitive[number]])
        return [basis.monic[number] for number in sorted(chosen, key=lambda i: basis.order.key(basis.leads[i]))]

    def weight_order(self, weight: Sequence[int]) -> TermOrder:
        """Terms compare by a weight on every letter plus the shifts, then by degrevlex."""
        return default_order(self.signature, self.rank).refining(weight, self.shifts)

    def weight_basis(self, weight: Sequence[int]) -> list[Vector]:
        """Elements whose leading terms under ``weight_order`` generate all leading terms minimally."""
        order = self.weight_order(weight)
        if order.is_well_order():
            return self.basis(order).primitive
        basis = self.filtered_basis(order)
        return [basis.primitive[number] for number in basis.minimal]

    def initial_forms(self, weight: Sequence[int]) -> list[Vector]:
        """A Groebner basis of the initial module."""
        return [operators.initial_form(vector, weight, self.shifts) for vector in self.weight_basis(weight)]

    def contains(self, vector: Vector) -> bool:
        return not vector or vector in self.vectors or self.any_basis().contains(vector)

    def includes(self, other: Submodule) -> bool:
        return all(self.contains(vector) for vector in other.vectors)

    def is_whole(self) -> bool:
        """Whether the quotient is the zero module."""
        return sum(not any(lead[:-1]) for lead in self.any_basis().leads) == self.rank

    def lift(self, member: Vector) -> Vector:
        """Cofactors on the generators, one in each position."""
        if not member:
            return {}
        return cofactors(self.signature, member, numbered(self.signature, self.vectors), self.order(),
                         len(self.vectors))

    def syzygies(self) -> Submodule:
        count = len(self.vectors)
        if not count:
            return Submodule.unit_ideal(self.signature)
        return Submodule(self.signature, kernel(self.signature, numbered(self.signature, self.vectors), self.order(),
                                                count), count)

    def preimage(self, vectors: Sequence[Vector]) -> Submodule:
        """The relations among the classes of these vectors in the quotient. For one vector, its annihilator."""
        basis = self.any_basis()
        rows = [*((vector, {}) for vector in basis.primitive), *numbered(self.signature, vectors)]
        relations = kernel(self.signature, rows, basis.order, len(vectors))
        return Submodule.of_basis(Submodule(self.signature, relations, len(vectors)).basis())

    def intersection(self, other: Submodule) -> Submodule:
        rows = [*((vector, vector) for vector in self.vectors), *((vector, {}) for vector in other.vectors)]
        return Submodule.of_basis(self.like(kernel(self.signature, rows, self.order(), self.rank)).basis(), self.shifts)

    def eliminate(self, letters: Sequence[int]) -> Submodule:
        """The elements in which these letters do not occur."""
        basis = self.basis(self.order().eliminating(letters))
        return self.like(basis.free_of(letters))

    def moved(self, target: Signature, embedding: Any = None) -> Submodule:
        """The module with the same generators in another algebra."""
        if target == self.signature:
            return self
        return self.like((move(vector, self.signature, target, embedding) for vector in self.vectors), target)

    def rational(self) -> Submodule:
        """The extension to coefficients in ``K(x)``."""
        if self.extension is None:
            if len(self.signature.inverted) == self.signature.n:
                return self
            self.extension = self.moved(replace(self.signature, inverted=tuple(range(self.signature.n))))
        return self.extension

    def cleared(self) -> Submodule:
        """A module with polynomial coefficients that extends to this one. It depends on the generators."""
        if not self.signature.inverted:
            return self
        return self.like((clear_denominators(vector, self.signature) for vector in self.vectors if vector),
                         replace(self.signature, inverted=()))


def _serves(basis: Basis | FilteredBasis | None) -> bool:
    return basis is not None and (basis.proved or not wants_proof())

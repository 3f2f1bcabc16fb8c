"""Free resolutions: Schreyer's, without the pairs of generators that a scalar entry cancels."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.algebra.signature import Vector
from sage_dfinite.cohomology.presentation import Row, cancel_scalars, entries_of, places_of, vector_from
from sage_dfinite.computation import report
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.groebner.schreyer import Level
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators


def _starting_basis(module: Submodule, weight: Sequence[int] | None) -> Basis:
    """A basis, homogenized if it must be, by which division ends and raises no weight."""
    if weight is None or all(operators.initial_form(vector, weight, module.shifts) == vector
                             for vector in module.vectors if vector):
        return module.basis()
    order = module.weight_order(weight)
    return module.basis(order) if order.is_well_order() else module.filtered_basis(order).homogeneous


class Resolution:
    """
    A resolution ``F_0 <- F_1 <- ...`` of the quotient, with ``F_0`` as given, that grows as far as it is asked for.

    It is adapted to ``weight``, given on every letter. Without one the shifts are total degrees.
    """

    def __init__(self, module: Submodule, weight: Sequence[int] | None) -> None:
        self.signature, self.weight = module.signature, weight
        basis = _starting_basis(module, weight)
        self._level = Level.of_basis(basis.signature, basis.coefficients, basis.order, basis.elements)
        self._shifts, self._differentials = [list(module.shifts)], list[list[Vector]]()
        # The rows of the last level still have their numbers in the frame: the next level may cancel some.
        self._rows, self._frame_shifts = self._read(self._level, module.shifts)
        self._places = places_of(range(module.rank))

    def differential(self, index: int) -> list[Vector]:
        """The rows of the map from ``F_index`` to ``F_(index - 1)``, for a positive index."""
        self._reach(index)
        return self._differentials[index - 1] if index <= len(self._differentials) else []

    def shifts(self, index: int) -> list[int]:
        self._reach(index)
        return self._shifts[index] if index < len(self._shifts) else []

    def _reach(self, index: int) -> None:
        while len(self._differentials) < index and self._rows:
            report("resolving", degree=len(self._shifts))
            self._extend()

    def _degree(self, vector: Vector, shifts: Sequence[int]) -> int:
        return operators.degree(vector, self.weight or (1,) * self.signature.width, shifts)

    def _read(self, level: Level, shifts: Sequence[int]) -> tuple[dict[int, Row], list[int]]:
        vectors = [level.coefficients.decode(level.element(number)) for number in range(len(level.leads))]
        if level.signature.width > self.signature.width:
            vectors = [operators.dehomogenize(vector, self.signature.width) for vector in vectors]
        return dict(enumerate(map(entries_of, vectors))), [self._degree(vector, shifts) for vector in vectors]

    def _extend(self) -> None:
        """Settle the last level. Nothing changes before the end, so an interrupt does no harm."""
        level, below = self._level.syzygies, self._frame_shifts
        syzygies, above = self._read(level, below)
        useless = {number for number, row in self._rows.items() if not row}
        rows = {number: {position: entry for position, entry in row.items()
                         if position in self._rows and position not in useless} for number, row in syzygies.items()}
        useless.update(cancel_scalars(
            self.signature, rows, lambda number, position: self.weight is None or above[number] == below[position],
        ).values())
        kept = sorted(self._rows.keys() - useless, key=lambda number: (-below[number], -number))
        vectors = [vector_from(self._rows[number], self._places) for number in kept]
        shifts = [below[number] for number in kept] if self.weight else [
            self._degree(vector, self._shifts[-1]) for vector in vectors]
        self._level, self._rows, self._frame_shifts, self._places = level, rows, above, places_of(kept)
        self._differentials.append(vectors)
        self._shifts.append(shifts)


def resolution(module: Submodule, weight: Sequence[int] | None = None) -> Resolution:
    """The module's one resolution for a weight on every letter, or its plain one."""
    letters = None if weight is None else tuple(weight)
    return module.remembered(("resolution", letters), lambda: Resolution(module, letters))

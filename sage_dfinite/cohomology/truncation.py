"""
The finite part of a restricted complex.

Restricting a free module to ``x = 0`` leaves the basis ``Dx^beta * e_j`` over the other letters, graded by weight.
If the resolution is adapted, only the weights from the least to the largest integer root of the b-function
carry homology (Oaku and Takayama, Algorithms for D-modules, 2001).
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import perm, prod
from operator import add, le, mul

from sage_dfinite.algebra.signature import Key, Signature, Vector
from sage_dfinite.bfunction.sections import global_b_function, integer_roots, letter_weights
from sage_dfinite.characteristic import is_holonomic
from sage_dfinite.groebner.schreyer import Level
from sage_dfinite.groebner.submodule import Submodule

Cell = Key  # the exponents beta, then the position j


def root_range(module: Submodule, weight: Sequence[int], job: str) -> range:
    """The integers from the least to the largest integer root of the b-function; ``job`` words the error."""
    b = global_b_function(module, weight)
    if not b:
        kind = "it is holonomic" if is_holonomic(module) else "it is not holonomic"
        raise ValueError(f"the system has no b-function {job}, and {kind}: the answer need not be finite. "
                         "Add equations, or take weyl_closure() if the rank is finite")
    roots = [int(root) for root in integer_roots(b)]
    return range(min(roots), max(roots) + 1) if roots else range(0)


def exponents_of_weight(weight: Sequence[int], total: int) -> Iterator[Key]:
    """All exponents of this total weight, for positive weights."""
    if len(weight) > 1:
        for first in range(total // weight[0] + 1):
            for rest in exponents_of_weight(weight[1:], total - first * weight[0]):
                yield first, *rest
    elif weight and total >= 0 and total % weight[0] == 0:
        yield (total // weight[0],)
    elif not weight and not total:
        yield ()


def cells(weight: Sequence[int], shifts: Sequence[int], degrees: range) -> list[Cell]:
    """The basis elements of these degrees, by increasing degree."""
    return [(*beta, position) for degree in degrees for position, shift in enumerate(shifts) if shift <= degree
            for beta in exponents_of_weight(weight, degree - shift)]


class RestrictedRow:
    """A vector ``P``, ready to give each ``Dx^beta * P`` at ``x = 0``, for the variables ``along``."""

    def __init__(self, vector: Vector, signature: Signature, along: Sequence[int]) -> None:
        n = signature.n
        others = [letter for letter in range(signature.width) if letter not in along and letter - n not in along]
        self.by_power: dict[Key, list[tuple[Key, Key, object]]] = {}
        for key, value in vector.items():
            step = (*[key[n + i] - key[i] for i in along], key[-1])
            self.by_power.setdefault(tuple([key[i] for i in along]), []).append(
                (step, tuple([key[letter] for letter in others]), value))

    def derivative(self, beta: Key, places: Mapping[Cell, int]) -> Vector:
        """The vector over the other letters, with each cell at its place. Cells that have none count as zero."""
        result: Vector = {}
        start = (*beta, 0)
        for power, terms in self.by_power.items():
            if all(map(le, power, beta)):
                factor = prod(map(perm, beta, power))
                for step, rest, value in terms:
                    place = places.get(tuple(map(add, start, step)))
                    if place is not None:
                        key = (*rest, place)
                        result[key] = result.get(key, 0) + factor * value  # type: ignore[operator]
        return {key: value for key, value in result.items() if value}


class TruncatedComplex:
    """
    The restriction of a resolution along the variables of positive weight, in a range of degrees.

    Terms that lie further below a leading term than the range is long never reach it. So a letter ``z`` counts
    how far below a term lies, and the resolution is one modulo a power of ``z``. There division ends without
    homogenizing, which keeps the frame as small as that of the initial module.
    """

    def __init__(self, module: Submodule, weight: Sequence[int], degrees: range) -> None:
        self.signature, self.degrees = module.signature, degrees
        self.along = [i for i, w in enumerate(weight) if w]
        self.weight = [w for w in weight if w]
        self._letter_weights = letter_weights(self.signature, weight)
        self._shifts = [list(module.shifts)]
        self._levels = [self._first_level(module)]
        self.coefficients = self._levels[0].coefficients
        self._rows: dict[tuple[int, int], RestrictedRow] = {}

    def _degree(self, key: Key, index: int) -> int:
        return sum(map(mul, self._letter_weights, key)) + self._shifts[index][key[-1]]

    def _first_level(self, module: Submodule) -> Level:
        signature, precision = self.signature, self.degrees.stop - self.degrees.start - 1
        basis = module.filtered_basis(module.weight_order(self._letter_weights))
        elements = []
        for number in basis.minimal:
            top = self._degree(basis.leads[number], 0)
            elements.append({(*key[:-2], depth, key[-1]): value
                             for key, value in basis.homogeneous.elements[number].items()
                             if (depth := top - self._degree(key, 0)) <= precision})
        order = module.weight_order(self._letter_weights).with_letter().refining((*(0,) * signature.width, -1))
        return Level.of_basis(signature.with_central("z"), basis.homogeneous.coefficients, order, elements, precision)

    def cells(self, index: int) -> list[Cell]:
        """The basis of the term with this index."""
        while len(self._shifts) <= index:
            below = len(self._shifts) - 1
            if below:
                self._levels.append(self._levels[-1].syzygies)
            self._shifts.append([self._degree(lead, below) for lead in self._levels[below].leads])
        return cells(self.weight, self._shifts[index], self.degrees)

    def boundary(self, index: int, cell: Cell, places: Mapping[Cell, int]) -> Vector:
        """The image of a cell of the term with this index, with the engine's coefficients."""
        if (index, cell[-1]) not in self._rows:
            element = self._levels[index - 1].element(cell[-1])
            self._rows[index, cell[-1]] = RestrictedRow(element, self.signature, self.along)
        return self._rows[index, cell[-1]].derivative(cell[:-1], places)

    def differential(self, index: int) -> list[Vector]:
        """The images of all cells of the term with this index."""
        places = {cell: place for place, cell in enumerate(self.cells(index - 1))}
        return [self.coefficients.decode(self.boundary(index, cell, places)) for cell in self.cells(index)]

"""
The finite part of a restricted complex.

Restricting a free module to ``x = 0`` leaves the basis ``Dx^beta * e_j`` over the other letters, graded by weight.
If the resolution is adapted, only the weights from the least to the largest integer root of the b-function
carry homology (Oaku and Takayama, Algorithms for D-modules, 2001).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import perm, prod
from operator import add, le, mul
from typing import Any

from sage_dfinite.algebra.signature import Key, Signature, Vector
from sage_dfinite.bfunction.sections import global_b_function, integer_roots, letter_weights
from sage_dfinite.characteristic import is_holonomic
from sage_dfinite.cohomology.echelon import Echelon
from sage_dfinite.cohomology.presentation import places_of
from sage_dfinite.cohomology.resolution import Maps, is_graded, resolution
from sage_dfinite.groebner.coefficients import Coefficients, coefficients_for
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
    exponents = cache(lambda total: list(exponents_of_weight(weight, total)))
    return [(*beta, position) for degree in degrees for position, shift in enumerate(shifts) if shift <= degree
            for beta in exponents(degree - shift)]


class RestrictedRow:
    """A vector ``P``, ready to give each ``Dx^beta * P`` at ``x = 0``, for the variables ``along``."""

    def __init__(self, vector: Vector, signature: Signature, along: Sequence[int]) -> None:
        n = signature.n
        others = [letter for letter in range(signature.width) if letter not in along and letter - n not in along]
        self.by_power: dict[Key, list[tuple[Key, Key, Any]]] = {}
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
                        result[key] = result.get(key, 0) + factor * value
        return {key: value for key, value in result.items() if value}


class ShallowResolution:
    """
    Schreyer's resolution, without the terms that lie more than ``depth`` below the leading one.

    A letter ``z`` counts how far below a term lies, so this is a resolution modulo a power of ``z``. There division
    ends without homogenizing. The frame is that of the initial module, and rows are computed one by one on demand.
    """

    def __init__(self, module: Submodule, weight: Sequence[int], depth: int) -> None:
        self._weight, self._shifts = weight, [list(module.shifts)]
        signature, order = module.signature, module.weight_order(weight)
        basis, elements = module.filtered_basis(order), []
        for number in basis.minimal:
            top = self._degree(basis.leads[number], 0)
            elements.append({(*key[:-2], below, key[-1]): value
                             for key, value in basis.homogeneous.elements[number].items()
                             if (below := top - self._degree(key, 0)) <= depth})
        self.coefficients = basis.homogeneous.coefficients
        self._levels = [Level.of_basis(signature.with_central("z"), self.coefficients,
                                       order.with_letter().refining((*(0,) * signature.width, -1)), elements, depth)]

    def _degree(self, key: Key, index: int) -> int:
        return sum(map(mul, self._weight, key)) + self._shifts[index][key[-1]]

    def shifts(self, index: int) -> list[int]:
        while len(self._shifts) <= index:
            below = len(self._shifts) - 1
            if below == len(self._levels):
                self._levels.append(self._levels[-1].syzygies)
            self._shifts.append([self._degree(lead, below) for lead in self._levels[below].leads])
        return self._shifts[index]

    def element(self, index: int, number: int) -> Vector:
        """One row of a differential, with the engine's coefficients."""
        return self._levels[index - 1].element(number)

    def differential(self, index: int) -> list[Vector]:
        return [self.coefficients.decode(self.element(index, number)) for number in range(len(self.shifts(index)))]


class TruncatedComplex:
    """The restriction of a resolution along the variables of positive weight, in a range of degrees."""

    def __init__(self, signature: Signature, maps: Maps | ShallowResolution, weight: Sequence[int],
                 degrees: range) -> None:
        self.signature, self.maps, self.degrees = signature, maps, degrees
        self.along, self.weight = [i for i, w in enumerate(weight) if w], tuple(w for w in weight if w)

    @classmethod
    def shallow(cls, module: Submodule, weight: Sequence[int], degrees: range) -> TruncatedComplex:
        """The one that is quick to start with, but whose terms can be large."""
        maps = ShallowResolution(module, letter_weights(module.signature, weight), degrees.stop - degrees.start - 1)
        return cls(module.signature, maps, weight, degrees)

    @classmethod
    def small(cls, module: Submodule, weight: Sequence[int], degrees: range) -> TruncatedComplex:
        """The one from a small resolution. In a single degree only the initial module matters."""
        letters = letter_weights(module.signature, weight)
        if degrees.stop - degrees.start == 1 and not is_graded(module, letters):
            given = module
            module = given.remembered(("initial module", letters), lambda: given.like(given.initial_forms(letters)))
        return cls(module.signature, resolution(module, letters), weight, degrees)

    def cells(self, index: int) -> list[Cell]:
        """The basis of the term with this index."""
        return cells(self.weight, self.maps.shifts(index), self.degrees)

    def differential(self, index: int) -> list[Vector]:
        """The images of the cells of the term with this index."""
        places = places_of(self.cells(index - 1))
        rows = [RestrictedRow(vector, self.signature, self.along) for vector in self.maps.differential(index)]
        return [rows[cell[-1]].derivative(cell[:-1], places) for cell in self.cells(index)]

    def scaled_rows(self, index: int) -> tuple[Coefficients, Callable[[int], RestrictedRow]]:
        """The rows of a differential by number, each up to a factor and with the engine's coefficients."""
        maps, signature = self.maps, self.signature
        if isinstance(maps, ShallowResolution):
            return maps.coefficients, cache(lambda j: RestrictedRow(maps.element(index, j), signature, self.along))
        vectors = maps.differential(index)
        coefficients = coefficients_for(signature, vectors)
        return coefficients, cache(lambda j: RestrictedRow(coefficients.encode(vectors[j]), signature, self.along))

    def image(self, index: int, sources: Iterable[Cell], targets: Sequence[Cell]) -> tuple[Echelon, list[Cell]]:
        """With no letter left: the span of the images of some cells, and the cells that added nothing to it."""
        coefficients, row = self.scaled_rows(index)
        places, span = places_of(targets), Echelon(coefficients, len(targets))
        return span, [cell for cell in sources
                      if len(span.pivots) == len(targets) or not span.add(row(cell[-1]).derivative(cell[:-1], places))]

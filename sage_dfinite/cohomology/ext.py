"""
Ext into the formal power series at the origin (Takayama, An algorithm for constructing cohomological series
solutions of holonomic systems, 2004).

A cochain is the list of the derivatives at 0 of a vector of series: a function on the cells of the restricted
complex. So Ext is dual to the homology of the restriction to the point.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import factorial, prod
from typing import Any

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transforms import require_plain
from sage_dfinite.bfunction.sections import letter_weights
from sage_dfinite.cohomology.echelon import Echelon
from sage_dfinite.cohomology.presentation import places_of
from sage_dfinite.cohomology.resolution import Maps, resolution
from sage_dfinite.cohomology.truncation import Cell, TruncatedComplex, root_range
from sage_dfinite.computation import report
from sage_dfinite.groebner.submodule import Submodule

MOST_CELLS_OF_A_FRAME = 400


def require_weyl_algebra(signature: Signature, job: str) -> None:
    """Refuse central letters and rational coefficients."""
    require_plain(signature, job)
    if signature.central:
        raise ValueError(f"{job} needs an algebra without central letters: make {', '.join(signature.central)} "
                         "a parameter, or give it a value with specialize")
    if signature.inverted:
        raise ValueError(f"{job} needs polynomial coefficients, since it depends on how denominators are cleared: "
                         "take weyl_closure() first")


def _degrees(module: Submodule, weight: Sequence[int]) -> range:
    require_weyl_algebra(module.signature, "Ext into power series")
    return root_range(module, weight, f"at the point for the weight {tuple(weight)}")


def ext_dimensions(module: Submodule, weight: Sequence[int] | None = None, top: int | None = None) -> list[int]:
    """The dimensions of ``Ext^0`` to ``Ext^top``, by default ``Ext^n``, for a positive weight."""
    weights = (1,) * module.signature.n if weight is None else tuple(weight)
    last = module.signature.n if top is None else top
    return list(module.remembered(("ext", weights, last), lambda: _dimensions(module, weights, last)))


def _cheaper_complex(module: Submodule, weight: Sequence[int], degrees: range, top: int) -> TruncatedComplex:
    """A frame costs no search. But a long basis makes it grow so fast that a small resolution pays."""
    shallow = TruncatedComplex.shallow(module, weight, degrees)
    is_long = len(shallow.maps.shifts(1)) > 2 * len(weight) * module.rank
    if top and is_long and len(shallow.cells(2)) > MOST_CELLS_OF_A_FRAME:
        return TruncatedComplex.small(module, weight, degrees)
    return shallow


def _dimensions(module: Submodule, weight: Sequence[int], top: int) -> list[int]:
    degrees = _degrees(module, weight)
    if not degrees:
        return [0] * (top + 1)
    truncated = _cheaper_complex(module, weight, degrees, top)
    report("taking ranks")
    sources, counts = truncated.cells(top + 1), []
    for index in range(top + 1, 0, -1):
        targets = truncated.cells(index - 1)
        image, dependent = truncated.image(index, sources, targets)
        counts.append(len(dependent))
        # A cell that leads a boundary can be left out: its image depends on those of earlier cells.
        sources = [cell for place, cell in enumerate(targets) if place not in image.pivots]
    return [len(sources), *counts[:0:-1]]


class Classes:
    """A basis of ``Ext^index``. The ``cochains`` hold the nonzero derivatives at 0, up to the degree ``reached``."""

    def __init__(self, signature: Signature, resolve: Callable[[], Maps], weight: Sequence[int], index: int,
                 reached: int) -> None:
        self.signature, self._resolve = signature, resolve
        self.weight, self.index, self.reached = tuple(weight), index, reached
        self.cochains: list[dict[Cell, Any]] = []
        self.starts: list[Cell] = []

    @classmethod
    def of(cls, module: Submodule, weight: Sequence[int], index: int) -> Classes:
        signature, degrees = module.signature, _degrees(module, weight)
        found = cls(signature, lambda: resolution(module, letter_weights(signature, weight)), weight, index,
                    degrees.stop - 1)
        if index <= signature.n and ext_dimensions(module, weight, index)[index]:
            found._start(degrees)
        return found

    @cached_property
    def resolution(self) -> Maps:
        return self._resolve()

    @property
    def shifts(self) -> list[int]:
        return self.resolution.shifts(self.index)

    def _complex(self, degrees: range) -> TruncatedComplex:
        return TruncatedComplex(self.signature, self.resolution, self.weight, degrees)

    def _start(self, degrees: range) -> None:
        """Each class is 1 at one cell that neither leads a boundary nor has a new image, and 0 at the others."""
        signature, index, truncated = self.signature, self.index, self._complex(degrees)
        basis = truncated.cells(index)
        equations, _ = truncated.image(index + 1, truncated.cells(index + 1), basis)
        free = [cell for place, cell in enumerate(basis) if place not in equations.pivots]
        if index:
            _, free = truncated.image(index, free, truncated.cells(index - 1))
        self.starts, self.cochains = free, [{cell: signature.scalars.one()} for cell in free]
        places = places_of(basis)
        self.cochains = self._solved(equations, basis, [places[cell] for cell in free])

    def _solved(self, equations: Echelon, columns: Sequence[Cell], own: Sequence[int]) -> list[dict[Cell, Any]]:
        """The cochains with their values in the leading columns. Class ``k`` is 1 in the column ``own[k]``."""
        found: list[dict[Cell, Any]] = [{} for _ in own]
        owners = places_of(own)
        for column in sorted(equations.pivots):
            for (place,), value in equations.solved(column, owners).items():
                found[owners[place]][columns[column]] = value
        return [{**old, **new} for old, new in zip(self.cochains, found, strict=True)]

    def _extend(self) -> None:
        """Solve for the next degree. What is known enters each equation as one column for each class."""
        degree, count = range(self.reached + 1, self.reached + 2), len(self.cochains)
        report("extending the series", degree=degree.start)
        truncated = self._complex(degree)
        new, (coefficients, equation) = truncated.cells(self.index), truncated.scaled_rows(self.index + 1)
        columns = [*new, *{cell: None for cochain in self.cochains for cell in cochain}]
        places, field = places_of(columns), self.signature.scalars
        equations = Echelon(coefficients, count + len(new))
        for cell in truncated.cells(self.index + 1):
            terms = equation(cell[-1]).derivative(cell[:-1], places)
            row: Vector = {(count + place,): field(value) for (place,), value in terms.items() if place < len(new)}
            for k, cochain in enumerate(self.cochains):
                if total := sum(value * cochain[columns[place]] for (place,), value in terms.items()
                                if columns[place] in cochain):
                    row[k,] = total
            equations.add(coefficients.encode(row))
        if min(equations.pivots, default=count) < count:
            raise ArithmeticError("a class does not extend, so an unproved basis was wrong; try again with proof=True")
        self.cochains, self.reached = self._solved(equations, [*self.starts, *new], range(count)), degree.start

    def series(self, precision: int) -> list[Vector]:
        """For each class the Taylor coefficients below a total degree, scaled so that its first one is 1."""
        while self.cochains and self.reached < max(self.shifts) + max(self.weight, default=0) * (precision - 1):
            self._extend()
        return [{cell: value * _factorial(start) / _factorial(cell) for cell, value in cochain.items()
                 if sum(cell[:-1]) < precision} for cochain, start in zip(self.cochains, self.starts, strict=True)]


def _factorial(cell: Cell) -> int:
    return prod(map(factorial, cell[:-1]))


def classes(module: Submodule, weight: Sequence[int], index: int) -> Classes:
    """The module's one basis of ``Ext^index`` for a positive weight, so that more precision extends it."""
    return module.remembered(("classes", tuple(weight), index), lambda: Classes.of(module, weight, index))

"""
Ext into the formal power series at the origin (Takayama, An algorithm for constructing cohomological series
solutions of holonomic systems, 2004).

A cochain is the list of the derivatives at 0 of a vector of series: a function on the cells of the restricted
complex. So Ext is dual to the homology of the restriction to the point.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import factorial, prod
from typing import Any

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transforms import require_plain
from sage_dfinite.bfunction.sections import letter_weights
from sage_dfinite.cohomology.echelon import Echelon
from sage_dfinite.cohomology.presentation import places_of
from sage_dfinite.cohomology.resolution import Resolution, resolution
from sage_dfinite.cohomology.truncation import Cell, RestrictedRow, TruncatedComplex, cells, root_range
from sage_dfinite.computation import report
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.groebner.submodule import Submodule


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


def _dimensions(module: Submodule, weight: Sequence[int], top: int) -> list[int]:
    degrees = _degrees(module, weight)
    if not degrees:
        return [0] * (top + 1)
    report("taking ranks")
    truncated = TruncatedComplex(module, weight, degrees)
    bases = [truncated.cells(index) for index in range(top + 2)]
    dimensions, bounding = [], set[int]()
    for index in range(top + 1, 0, -1):
        # A cell that leads a boundary has an image that depends on those of the earlier cells.
        unbounded = [cell for place, cell in enumerate(bases[index]) if place not in bounding]
        places, image = places_of(bases[index - 1]), Echelon(truncated.coefficients, len(bases[index - 1]))
        for cell in unbounded:
            if len(image.pivots) < len(places):
                image.add(truncated.boundary(index, cell, places))
        dimensions.append(len(unbounded) - len(image.pivots))
        bounding = set(image.pivots)
    return [len(bases[0]) - len(bounding), *dimensions[:0:-1]]


class Classes:
    """A basis of ``Ext^index``. The ``cochains`` hold the nonzero derivatives at 0, up to the degree ``reached``."""

    def __init__(self, module: Submodule, weight: Sequence[int], index: int) -> None:
        self.module, self.weight, self.index = module, tuple(weight), index
        self.cochains: list[dict[Cell, Any]] = []
        self._starts: list[Cell] = []
        degrees = _degrees(module, weight)
        self.reached = degrees.stop - 1
        if index <= module.signature.n and ext_dimensions(module, weight, index)[index]:
            self._start(degrees)

    @cached_property
    def resolution(self) -> Resolution:
        return resolution(self.module, letter_weights(self.module.signature, self.weight))

    def _start(self, degrees: range) -> None:
        """Each class is 1 at one cell that neither leads a boundary nor has a new image, and 0 at the others."""
        signature, index, adapted = self.module.signature, self.index, self.resolution
        upper, lower = adapted.differential(index + 1), adapted.differential(index) if index else []
        self._coefficients = coefficients_for(signature, [*upper, *lower])
        self._equations, images = (
            [RestrictedRow(self._coefficients.encode(vector), signature, range(signature.n)) for vector in vectors]
            for vectors in (upper, lower))
        self.shifts, self._upper_shifts = adapted.shifts(index), adapted.shifts(index + 1)
        basis = cells(self.weight, self.shifts, degrees)
        places, equations = places_of(basis), Echelon(self._coefficients, len(basis))
        for cell in cells(self.weight, self._upper_shifts, degrees):
            equations.add(self._equations[cell[-1]].derivative(cell[:-1], places))
        free = [cell for place, cell in enumerate(basis) if place not in equations.pivots]
        if index:
            targets = places_of(cells(self.weight, adapted.shifts(index - 1), degrees))
            image = Echelon(self._coefficients, len(targets))
            free = [cell for cell in free if not image.add(images[cell[-1]].derivative(cell[:-1], targets))]
        self._starts, self.cochains = free, [{cell: signature.scalars.one()} for cell in free]
        self._solve(equations, basis, [places[cell] for cell in free])

    def _solve(self, equations: Echelon, columns: Sequence[Cell], own: Sequence[int]) -> None:
        """Enter the values in the leading columns, where class ``k`` is 1 in column ``own[k]`` and else 0."""
        found: list[dict[Cell, Any]] = [{} for _ in own]
        owners = places_of(own)
        for column in sorted(equations.pivots):
            row = equations.reduced_row(column)
            wanted = {key: value for key, value in row.items() if key[0] in owners}
            for (place,), value in self._coefficients.decode(wanted, -row[column,]).items():
                found[owners[place]][columns[column]] = value
        self.cochains = [{**old, **new} for old, new in zip(self.cochains, found, strict=True)]

    def _extend(self) -> None:
        """Solve for the next degree. What is known enters each equation as one column for each class."""
        degree, count = range(self.reached + 1, self.reached + 2), len(self.cochains)
        report("extending the series", degree=degree.start)
        new = cells(self.weight, self.shifts, degree)
        known = list({cell: None for cochain in self.cochains for cell in cochain})
        places, rows = places_of([*known, *new]), []
        for cell in cells(self.weight, self._upper_shifts, degree):
            equation = self._coefficients.decode(self._equations[cell[-1]].derivative(cell[:-1], places))
            row = {(place - len(known) + count,): value for (place,), value in equation.items() if place >= len(known)}
            for k, cochain in enumerate(self.cochains):
                if total := sum(value * cochain[known[place]] for (place,), value in equation.items()
                                if place < len(known) and known[place] in cochain):
                    row[k,] = total
            rows.append(row)
        equations = Echelon(self._coefficients, count + len(new))
        for row in rows:
            equations.add(self._coefficients.encode(row))
        if min(equations.pivots, default=count) < count:
            raise ArithmeticError("a class does not extend, so an unproved basis was wrong; try again with proof=True")
        self._solve(equations, [*self._starts, *new], range(count))
        self.reached += 1

    def series(self, precision: int) -> list[Vector]:
        """For each class the Taylor coefficients below a total degree, scaled so that its first one is 1."""
        while self.cochains and self.reached < max(self.shifts) + max(self.weight, default=0) * (precision - 1):
            self._extend()
        return [{cell: value * _factorial(start) / _factorial(cell) for cell, value in cochain.items()
                 if sum(cell[:-1]) < precision} for cochain, start in zip(self.cochains, self._starts, strict=True)]


def _factorial(cell: Cell) -> int:
    return prod(map(factorial, cell[:-1]))


def classes(module: Submodule, weight: Sequence[int], index: int) -> Classes:
    """The module's one basis of ``Ext^index`` for a positive weight, so that more precision extends it."""
    return module.remembered(("classes", tuple(weight), index), lambda: Classes(module, weight, index))

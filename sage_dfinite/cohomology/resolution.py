"""
Small free resolutions (Oaku and Takayama, Minimal free resolutions of homogenized D-modules, 2001).

The work is done in the homogenized algebra under Schreyer's orders. Each step keeps only generators that it needs,
for the module and for its initial module, before it takes their syzygies.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.cohomology.presentation import cancel_scalars, entries_of, places_of, vector_from
from sage_dfinite.computation import computation, report, wants_proof
from sage_dfinite.groebner.basis import groebner_basis, problem_for
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.groebner.filtered import by_total_degree
from sage_dfinite.groebner.routes import solve
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import repositioned, unit_vector
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder


class _Term(NamedTuple):
    """A free module over the homogenized algebra, and generators of the kernel of the map that leaves it."""

    order: TermOrder
    degrees: list[int]
    shifts: list[int]
    kernel: list[Vector]


def is_graded(module: Submodule, weight: Sequence[int]) -> bool:
    """Whether the algebra and the generators are homogeneous for a weight on every letter."""
    n = module.signature.n
    return not any(weight[i] + weight[n + i] for i in range(n)) and all(
        operators.initial_form(vector, weight, module.shifts) == vector for vector in module.vectors if vector)


Map = tuple[list[Vector], list[int]]  # the rows of a differential, and their shifts


class Maps:
    """
    A resolution ``F_0 <- F_1 <- ...`` that grows as far as it is asked for.

    It is adapted to ``weight``, given on every letter. Without one the shifts are total degrees.
    Later steps keep to ``proof``, whichever call asks for them.
    """

    def __init__(self, signature: Signature, weight: Sequence[int] | None, proof: bool, known: list[Map]) -> None:
        self.signature, self.proof, self._maps = signature, proof, known
        self.weight = None if weight is None else tuple(weight)

    def differential(self, index: int) -> list[Vector]:
        """The rows of the map from ``F_index`` to ``F_(index - 1)``."""
        return self._reach(index)[0]

    def shifts(self, index: int) -> list[int]:
        return self._reach(index)[1]

    def reached(self) -> int:
        """The last index that has been computed."""
        return len(self._maps) - 1

    def _reach(self, index: int) -> Map:
        raise NotImplementedError


class Resolution(Maps):
    """The resolution of the quotient by a module, with ``F_0`` as given."""

    def __init__(self, module: Submodule, weight: Sequence[int] | None) -> None:
        super().__init__(module.signature, weight, wants_proof(), [([], list(module.shifts))])
        self._is_graded = weight is None or is_graded(module, weight)
        self._weight = (*(weight or (0,) * self.signature.width), 0)
        shifts = [0] * module.rank if weight is None else list(module.shifts)
        order = module.order() if weight is None else module.weight_order(weight)
        start = by_total_degree(self.signature, [vector for vector in module.vectors if vector], order)
        self._homogenized, self._grading = start.signature, start.grading
        self._last = _Term(start.order, list(start.shifts), shifts, start.vectors)

    def _reach(self, index: int) -> Map:
        while len(self._maps) <= index and self._last.kernel:
            report("resolving", degree=len(self._maps))
            with computation(self.proof):
                generators, term = self._step(self._last)
            rows = [operators.dehomogenize(vector, self.signature.width) for vector in generators]
            shifts = term.shifts if self.weight is not None else [
                operators.degree(row, (1,) * self.signature.width, self._maps[-1][1]) for row in rows]
            self._maps, self._last = [*self._maps, (rows, shifts)], term
        return self._maps[index] if index < len(self._maps) else ([], [])

    def _step(self, term: _Term) -> tuple[list[Vector], _Term]:
        """Few generators of the kernel, and the next term."""
        vectors = term.kernel if self._is_graded else self._adapted_generators(term)
        degrees = [operators.degree(vector, self._grading, term.degrees) for vector in vectors]
        shifts = [operators.degree(vector, self._weight, term.shifts) for vector in vectors]
        kept, relations = self._cancelled(self._homogenized, self._syzygies(vectors, term), shifts)
        # With h = 1 more cancels. Only the homogeneous steps are sure to come to an end, so the late ones are such.
        if len(self._maps) <= self.signature.n + 1:
            plain = [operators.dehomogenize(vector, self.signature.width) for vector in relations]
            places, plain = self._cancelled(self.signature, plain, [shifts[number] for number in kept])
            kept = [kept[place] for place in places]
            relations = [operators.homogenize(vector, self._grading[:-1], [degrees[number] for number in kept])
                         for vector in plain]
        generators = [vectors[number] for number in kept]
        order = term.order.induced([max(operators.initial_form(vector, self._weight, term.shifts), key=term.order.key)
                                    for vector in generators])
        return generators, _Term(order, [degrees[i] for i in kept], [shifts[i] for i in kept], relations)

    def _cancelled(self, signature: Signature, relations: list[Vector],
                   shifts: list[int]) -> tuple[list[int], list[Vector]]:
        """Drop each generator that has a scalar entry in the initial form of a relation. Return what is left."""
        rows = dict(enumerate(map(entries_of, relations)))
        tops = [operators.degree(vector, self._weight[:signature.width], shifts) for vector in relations]
        dropped = set(cancel_scalars(signature, rows, lambda row, position: tops[row] == shifts[position]).values())
        kept = [number for number in range(len(shifts)) if number not in dropped]
        return kept, [vector_from(row, places_of(kept)) for row in rows.values() if row]

    def _adapted_generators(self, term: _Term) -> list[Vector]:
        """Elements whose initial forms are a minimal set of generators of the initial module."""
        basis = groebner_basis(self._homogenized, term.kernel, term.order, self._grading, term.degrees).primitive
        forms = [operators.initial_form(vector, self._weight, term.shifts) for vector in basis]
        most = max(operators.degree(form, self._grading, term.degrees) for form in forms)
        rows = {number: entries_of({key: value for key, value in relation.items() if not any(key[:-1])})
                for number, relation in enumerate(self._syzygies(forms, term, are_initial=True, most_degree=most))}
        dropped = set(cancel_scalars(self._homogenized, rows).values())
        return [vector for number, vector in enumerate(basis) if number not in dropped]

    def _syzygies(self, vectors: list[Vector], term: _Term, are_initial: bool = False, **options: Any) -> list[Vector]:
        """Homogeneous generators of the relations. Initial forms multiply as in the graded algebra."""
        signature, rank, weight = self._homogenized, term.order.rank, self._weight
        tagged = [{**vector, **unit_vector(signature, rank + number)} for number, vector in enumerate(vectors)]
        degrees = [*term.degrees, *(operators.degree(vector, self._grading, term.degrees) for vector in vectors)]
        coefficients = coefficients_for(signature, tagged)
        problem = problem_for(signature, coefficients, tagged, term.order.with_positions(len(vectors)), self._grading,
                              degrees, passive_from=rank, **options)
        if are_initial:
            problem = replace(problem, relations=tuple((kind, left, right) for kind, left, right in problem.relations
                                                       if not weight[right] + weight[right - signature.n]))
        return [repositioned(coefficients.decode(terms), -rank) for terms in solve([problem], coefficients).elements
                if next(iter(terms))[-1] >= rank]


class SavedResolution(Maps):
    """Given maps, continued by a resolution of the kernel of the last."""

    @cached_property
    def _continuation(self) -> Resolution:
        rows, shifts = self._maps[-1]
        with computation(self.proof):
            kernel = Submodule(self.signature, rows, len(self._maps[-2][1])).syzygies()
            return Resolution(Submodule(self.signature, kernel.vectors, len(rows), shifts), self.weight)

    def _reach(self, index: int) -> Map:
        if index <= self.reached():
            return self._maps[index]
        return self._continuation._reach(index - self.reached()) if self._maps[-1][1] else ([], [])


def resolution(module: Submodule, weight: Sequence[int] | None = None) -> Resolution:
    """The module's one resolution for a weight on every letter, or its plain one."""
    letters = None if weight is None else tuple(weight)
    return module.remembered(("resolution", letters), lambda: Resolution(module, letters))

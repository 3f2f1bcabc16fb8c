"""A D-finite system at one point: its candidates, its kind of singularity, and its series solutions."""

from __future__ import annotations

from functools import cached_property
from math import comb

from sage_dfinite.algebra.points import Point, read_point
from sage_dfinite.algebra.signature import Terms, Vector
from sage_dfinite.commutative import Ideal
from sage_dfinite.computation import report, wants_proof
from sage_dfinite.dfinite.guessing import guess_relation
from sage_dfinite.dfinite.index import misses_at_most
from sage_dfinite.dfinite.indicial import indicial_ideals, natural_zeros
from sage_dfinite.dfinite.orders import Exponent, is_graded, sort_key
from sage_dfinite.dfinite.quotient import Quotient, quotient_of
from sage_dfinite.dfinite.recurrence import Recurrence
from sage_dfinite.dfinite.stopping import decisive_equations, is_regular_frame
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.orders import TermOrder

# These three limit the time spent on short cuts; no answer depends on them.
# While the truncations are this short, searching on is cheap, and often ends in polynomials or in no solution.
FEW_COEFFICIENTS = 40
# The unknown coefficients of a guessed equation, for each term of the given ones. Fields other than QQ get fewer.
GUESSES_PER_TERM = 5
# The index bound is seldom sharp when more solutions than this are singular.
FEW_MISSING = 2


class Germ:
    """The local data of a system under a graded order. Equations and series are in ``x - point``."""

    def __init__(self, module: Submodule, quotient: Quotient, point: Point) -> None:
        self.module, self.quotient, self.point = module, quotient, point
        self.order, self.signature = quotient.order, point.signature

    @cached_property
    def is_ordinary(self) -> bool:
        return self.quotient.is_ordinary(self.point)

    @cached_property
    def _basis(self) -> list[Vector]:
        return [self.point.to_origin(vector) for vector in self.quotient.primitive]

    @cached_property
    def _with_ordinary_equations(self) -> list[Vector]:
        return [*self._basis, *map(self.point.to_origin, self.quotient.ordinary_equations)]

    @cached_property
    def indicial_ideals(self) -> list[Ideal]:
        """A zero-dimensional ideal for each unknown (Theorem 5.6)."""
        return indicial_ideals(self.signature, self._with_ordinary_equations, self.order)

    @cached_property
    def candidates(self) -> list[Exponent]:
        return natural_zeros(self.indicial_ideals, self.order)

    @cached_property
    def _start(self) -> tuple[list[Vector], list[Exponent]]:
        """Equations with finitely many candidates, and these. The long ordinary equations are the last resort."""
        vectors = self._basis
        if not self.module.signature.inverted:
            vectors = [*vectors, *(self.point.to_origin(vector) for vector in self.module.vectors if vector)]
        ideals = indicial_ideals(self.signature, vectors, self.order)
        if all(ideal.dimension() <= 0 for ideal in ideals):
            return vectors, natural_zeros(ideals, self.order)
        return self._with_ordinary_equations, self.candidates

    def level(self, exponents: list[Exponent]) -> int:
        """The largest level of some exponents, or one below all levels."""
        return max((sort_key(self.order, u)[0] for u in exponents), default=min(self.module.shifts) - 1)

    def _search(self, more: list[Vector], level: int) -> Recurrence:
        """Truncations, no more than the rank, whose span holds those of all solutions."""
        vectors, candidates = self._start
        recurrence = Recurrence(self.signature, [*vectors, *more], self.order, candidates)
        recurrence.search(max(level, self.level(candidates)))
        while len(recurrence.initial) > self.quotient.rank and recurrence.next_level is not None:
            recurrence.search(recurrence.next_level)
        return recurrence

    @cached_property
    def _full_set(self) -> Recurrence | None:
        """The solutions if they number the rank."""
        if self.is_ordinary:
            parametric = self.quotient.parametric
            return Recurrence(self.signature, self._basis, self.order, parametric).continued(self.level(parametric))
        if len(self._start[1]) < self.quotient.rank:
            return None
        recurrence = self._search([], self.level([]))
        if recurrence.next_level is None:
            return recurrence if len(recurrence.initial) == self.quotient.rank else None
        return recurrence if is_regular_frame(self.quotient, recurrence.initial, self.point) else None

    @property
    def has_full_set(self) -> bool:
        """Whether the point is ordinary or an apparent singularity."""
        return self._full_set is not None

    @cached_property
    def _solutions(self) -> Recurrence:
        """Truncations, past every candidate, of exactly the solutions."""
        if self._full_set is not None:
            return self._full_set
        recurrence = self._search([], self.level(self._start[1]) + 2)
        few = FEW_COEFFICIENTS // (1 + 3 * len(self.signature.parameters))
        while recurrence.next_level is not None and len(recurrence.coefficients) < few:
            recurrence.search(recurrence.next_level)
        if recurrence.next_level is None or self._splits_off(recurrence):
            return recurrence
        missing = self.quotient.rank - len(recurrence.initial)
        if self.signature.n > 1 and missing <= FEW_MISSING and misses_at_most(self.quotient, self.point, missing):
            return recurrence
        equations, degree = decisive_equations(self.module, self.quotient, self.point)
        return self._search(equations, degree + max(self.module.shifts))

    def _splits_off(self, recurrence: Recurrence) -> bool:
        """
        Try to prove that the truncations extend, by finding a larger system of which they are a full set.

        This is far cheaper than a b-function when the equations are long. A wrong guess proves nothing.
        """
        signature, degree = self.signature, 1
        terms = sum(map(len, self.module.cleared().vectors)) if signature.n > 1 else 0
        largest = GUESSES_PER_TERM * terms // (3 ** len(signature.parameters) * signature.ground.degree())
        while (len(recurrence.initial) + 1) * comb(degree + signature.n, degree) <= largest:
            report("guessing equations")
            recurrence.search(2 * degree + 1 + self.level([*recurrence.initial, *self.quotient.parametric]))
            if recurrence.next_level is None or self._is_full_set_with_guesses(recurrence, degree):
                return True
            degree += 1 + degree // 3
        return False

    def _is_full_set_with_guesses(self, recurrence: Recurrence, degree: int) -> bool:
        frame, solutions, guesses = recurrence.initial, recurrence.solutions(), []
        for u in self.quotient.parametric:
            if u not in frame:
                guesses.append(guess_relation(self.signature, solutions, [*frame, u], degree))
                if guesses[-1] is None:
                    return False
        larger = quotient_of(self.module.like([*filter(None, guesses), *self._basis], self.signature), self.order)
        return is_regular_frame(larger, frame, read_point(self.signature, None))

    @property
    def initial_exponents(self) -> list[Exponent]:
        return self._solutions.initial

    def series(self, level: int) -> list[Terms]:
        """The coefficients, through this level, of the solution for each initial exponent."""
        return [{u: c for u, c in series.items() if sum(u[:-1]) + self.module.shifts[u[-1]] <= level}
                for series in self._solutions.continued(level).solutions()]


def germ_of(module: Submodule, order: TermOrder, point: Point) -> Germ:
    quotient = quotient_of(module, order)
    if not is_graded(order):
        raise ValueError("initial exponents need a graded order, unlike 'lex': use 'deglex' or 'degrevlex'")
    # A germ computes on demand, so calls with and without proof cannot share one.
    key = ("germ", order, point.signature, point.coordinates, wants_proof())
    return module.remembered(key, lambda: Germ(module, quotient, point))

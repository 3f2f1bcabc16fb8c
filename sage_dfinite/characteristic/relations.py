"""Some exact relations among the generators, for much less than all of them cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from sage_dfinite.characteristic.equations import Equations
from sage_dfinite.computation import monitor
from sage_dfinite.groebner.basis import problem_for
from sage_dfinite.groebner.coefficients import Rationals
from sage_dfinite.groebner.syzygies import repositioned
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.buchberger import Search
from sage_dfinite.kernel.jobs import search_exactly
from sage_dfinite.kernel.problem import Problem, Terms, terms_of, with_enough_room
from sage_dfinite.kernel.reduction import EffortExceeded

COST_OF_A_PRODUCT = 4  # of two terms, in the engine's steps


class RelationSearch:
    """
    Combinations of the generators, each with a tag that tells how it was made: one that cancels leaves a relation.

    Only relations of order at most ``level`` are of interest.
    """

    def __init__(self, equations: Equations, level: int) -> None:
        self.equations, self.level = equations, level
        rank, signature = equations.rank, equations.signature
        one = 1 if isinstance(equations.coefficients, Rationals) else signature.ground.one()
        self.tagged = [{**terms, (*signature.key(), rank + number): one}
                       for number, terms in enumerate(equations.vectors)]
        self.degrees = [operators.degree(terms, equations.degree_weight) for terms in equations.vectors]
        self.problem = problem_for(signature, equations.coefficients, (),
                                   equations.term_order.with_positions(len(self.tagged)), equations.degree_weight,
                                   passive_from=rank)
        self._commutators: list[Terms] | None = None
        self._growing: Search | None = None  # goes on from one degree to the next

    def _relations(self, vectors: Sequence[Terms]) -> list[Terms]:
        rank = self.equations.rank
        return [repositioned(terms, -rank) for terms in vectors if next(iter(terms))[-1] >= rank]

    def commutators(self, budget: int) -> list[Terms]:
        """For one unknown, the tagged ``P*Q - Q*P``. Their terms of highest order cancel under any term order."""
        equations = self.equations
        if self._commutators is None:
            pairs = [(i, j) for i, j in combinations(range(len(self.tagged)), 2)
                     if equations.rank == 1 and equations.orders[i] + equations.orders[j] <= self.level]
            if COST_OF_A_PRODUCT * sum(len(self.tagged[i]) * len(self.tagged[j]) for i, j in pairs) > budget:
                raise EffortExceeded
            factors = [{key[:-1]: value for key, value in terms.items()} for terms in equations.vectors]
            self._commutators = [operators.subtract(operators.multiply(factors[i], self.tagged[j], equations.n),
                                                    operators.multiply(factors[j], self.tagged[i], equations.n))
                                 for i, j in pairs]
        return self._commutators

    def by_division(self, budget: int) -> list[Terms]:
        """Those from the commutators that the generators divide as they are."""
        def job(problem: Problem) -> list[Terms]:
            reducer = problem.reducer_by_inputs(self.equations.coefficients.arithmetic(), monitor)
            reducer.limit_effort(budget)
            remainders = (reducer.reduce(reducer.load(terms)) for terms in self.commutators(budget))
            return [terms_of(reducer, remainder) for remainder in remainders if remainder is not None]

        return self._relations(with_enough_room(job, replace(self.problem, inputs=tuple(self.tagged))))

    def of_constant_coefficients(self, budget: int) -> list[Terms]:
        """The relations among the generators that are free of the variables: a commutative problem."""
        n = self.equations.n
        inputs = [terms for terms in self.tagged if not any(any(key[:n]) for key in terms)]
        if len(inputs) < 2:
            return []
        problem = replace(self.problem, inputs=tuple(inputs), most_degree=self.level)
        return self._relations(search_exactly(problem, self.equations.coefficients.arithmetic, budget, monitor))

    def up_to_degree(self, degree: int, budget: int) -> list[Terms]:
        """Those that Buchberger's algorithm meets up to a degree in the variables and derivations."""
        def job(problem: Problem) -> list[Terms]:
            if self._growing is None or self._growing.problem.capacity < problem.capacity:
                self._growing = Search(problem.reducer(self.equations.coefficients.arithmetic()), problem)
            self._growing.run_up_to(degree, budget, monitor)
            return [terms_of(self._growing.reducer, element) for element in self._growing.passive]

        inputs = (*self.tagged, *self.commutators(budget))
        problem = replace(self.problem, inputs=inputs) if self._growing is None else self._growing.problem
        return self._relations(with_enough_room(job, problem))

    def growing_degrees(self) -> Iterator[int]:
        """The degrees that are worth a try."""
        degree = min(self.degrees)
        while degree < 2 * max(self.degrees) + self.level:
            degree += 1 + degree // 8
            yield degree

"""
Parameters as central letters, compared after everything else.

As long as every leading coefficient is a number, reduction over ``QQ[a]`` is the same as over ``QQ(a)``, and the
engine can do it with integers. That is so for most hypergeometric systems, and far quicker than Sage's polynomials.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from itertools import groupby, islice
from math import lcm
from operator import itemgetter
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_dfinite.computation import monitor
from sage_dfinite.groebner.coefficients import Coefficients, Polynomials
from sage_dfinite.kernel.integers import Integers
from sage_dfinite.kernel.jobs import replay_exactly
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.trace import Trace, UnluckyTrace


class Lettered:
    """The same problem with integer coefficients, and the maps between the two."""

    def __init__(self, problem: Problem, ring: Any) -> None:
        self.ring, self.width, count = ring, problem.order.width, ring.ngens()
        # Coefficients and their monomials repeat, and Sage's constructor from a dict is slow.
        monomial = cache(lambda powers: ring({powers: 1}))
        self._polynomial = cache(lambda items: balanced_sum([monomial(e)._lmul_(Rational(c)) for e, c in items]))
        self.problem = replace(problem, order=problem.order.with_trailing_letters(count),
                               grading=problem.grading + (0,) * count, inputs=tuple(map(self.spread, problem.inputs)))

    @staticmethod
    def of(problem: Problem, coefficients: Coefficients) -> Lettered | None:
        if isinstance(coefficients, Polynomials) and coefficients.signature.ground is QQ and not coefficients.variables:
            return Lettered(problem, coefficients.ring)
        return None

    def spread(self, terms: Terms) -> Terms:
        numbers = {(*key[:-1], *powers, key[-1]): number for key, polynomial in terms.items()
                   for powers, number in polynomial.dict().items()}
        denominator = lcm(*{int(number.denominator()) for number in numbers.values()})
        return {key: int(number * denominator if denominator > 1 else number) for key, number in numbers.items()}

    def gathered(self, terms: Terms) -> Terms:
        width = self.width
        # The parameters are compared last, so the terms of one coefficient are neighbours.
        outer = (key[:width] + key[-1:] for key in terms)
        inner = zip(map(itemgetter(slice(width, -1)), terms), terms.values(), strict=True)
        return {key: self._polynomial(tuple(islice(inner, len(list(group))))) for key, group in groupby(outer)}

    def replay(self, trace: Trace, budget: int | None) -> list[Terms] | None:
        """The answer of a trace, still spread, or ``None`` at the first leading coefficient that is no number."""
        padding = (0,) * self.ring.ngens()
        steps = [step._replace(lead=(*step.lead[:-1], *padding, *step.lead[-1:])) for step in trace.steps]
        try:
            return replay_exactly(self.problem, trace._replace(steps=steps), Integers, budget, monitor)
        except UnluckyTrace:
            return None

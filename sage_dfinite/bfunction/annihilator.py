"""
The annihilator of ``f^s``, by Briancon and Maisonobe's method in a grading with a known Hilbert series.

With ``s*T = T*s + T``, it is what remains of the ideal of ``s + f*T`` and ``Dx + (df/dx)*T`` when ``T`` is
eliminated. The letters are the variables, the derivations, ``s``, ``T`` and a homogenizing ``h``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from sage_dfinite.algebra.signature import Terms, Vector
from sage_dfinite.bfunction.function import Function
from sage_dfinite.bfunction.weights import positive_weights, weigh
from sage_dfinite.computation import monitor, report, wants_proof
from sage_dfinite.groebner.coefficients import Coefficients, coefficients_for
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.groebner.routes import follow, trace_for
from sage_dfinite.kernel.jobs import reduce_to_zero
from sage_dfinite.kernel.monomials import EULER, MAX_CAPACITY, WEYL
from sage_dfinite.kernel.orders import TermOrder, degrevlex, indicator, lex
from sage_dfinite.kernel.problem import Problem
from sage_dfinite.kernel.trace import UnluckyTrace


def grading_for(f: Function) -> tuple[int, ...]:
    """Degrees of the variables, the derivations and ``s``. Unit degrees can be hundreds of times slower."""
    weights = positive_weights(f.exponents) or (1,) * f.n
    top = max(weigh(weights, exponent) for exponent in f.exponents) + 1
    return (*weights, *(top - w for w in weights), top)


def orders_for(grading: Sequence[int]) -> list[TermOrder]:
    """Graded orders on ``D[s]`` to race. Each puts ``s`` first; the first order is most often the quickest."""
    n = len(grading) // 2
    variables, derivations = list(range(n)), list(range(n, 2 * n))
    rankings = [variables[::-1] + derivations[::-1], variables + derivations, derivations[::-1] + variables[::-1]]
    return list(dict.fromkeys(degrevlex(2 * n + 1, 1, (2 * n, *letters), grading=grading) for letters in rankings))


def _problems(f: Function, grading: tuple[int, ...], coefficients: Coefficients) -> list[Problem]:
    n, top = f.n, grading[-1]
    s, t, h = 2 * n, 2 * n + 1, 2 * n + 2

    def generator(letter: int, factor: Terms) -> Terms:
        terms = {(*key, 0, 1, grading[letter] - 1 - weigh(grading, key), 0): c for key, c in factor.items()}
        return coefficients.encode({indicator(h + 2, [letter]): f.signature.scalars.one(), **terms})

    inputs = (generator(s, f.terms), *(generator(n + i, f.gradient[i]) for i in range(n)))
    hilbert = Counter({0: 1})  # the quotient has the series of K[x, T, h]
    for degree in grading[n:]:
        hilbert.subtract({power + degree: c for power, c in hilbert.items()})
    degrees = (*grading, 1, 1)
    relations = (*((WEYL, i, n + i) for i in range(n)), (EULER, t, s))
    ties = (TermOrder(h + 1, (), (), (h, t, *order.sequence), True, (0,)) for order in orders_for(grading))
    return [Problem(tie.eliminating([t]).refining(degrees), relations, (h, top), inputs, degrees, (0,),
                    hilbert=dict(hilbert), eliminated=(t,), capacity=min(MAX_CAPACITY, top.bit_length() + 5))
            for tie in ties]


def kills_power(problem: Problem, elements: Sequence[Terms], coefficients: Coefficients) -> bool:
    """Whether the elements kill ``f^s``. The inputs are a basis for an order in which ``s`` and ``Dx`` lead."""
    width = problem.order.width
    order = lex(width).eliminating(range(len(problem.inputs) - 1, width - 2))
    return reduce_to_zero(replace(problem, order=order), elements, coefficients.arithmetic, monitor)


def annihilator(f: Function) -> tuple[list[Vector], int]:
    """
    Generators in ``D[s]``, and the number of the order that found them.

    A prime can only enlarge the annihilator in each degree. So elements that kill ``f^s`` and have the
    leading terms of a prime's basis generate all of it, and no pair needs to be checked.
    """
    coefficients = coefficients_for(f.signature, [f.terms])
    problems, primes = _problems(f, grading_for(f), coefficients), random_primes()
    while True:
        report("annihilator")
        winner, trace = trace_for(problems, coefficients, primes)
        with suppress(UnluckyTrace):
            elements, is_exact = follow(problems[winner], trace, coefficients, primes)
            if is_exact or not wants_proof() or kills_power(problems[winner], elements, coefficients):
                return [{(*key[:-3], 0): c for key, c in coefficients.decode(terms).items()}
                        for terms in elements], winner

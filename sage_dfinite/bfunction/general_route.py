"""
The Bernstein-Sato polynomial of any ``f``, through the annihilator of ``f^s``.

``b(s)/(s + 1)`` is the minimal polynomial of ``s`` on ``1`` in ``D[s]`` modulo the annihilator, ``f`` and its partial
derivatives. Its roots are small rational numbers, so one prime finds them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.signature import Terms, Vector
from sage_dfinite.algebra.transport import translate
from sage_dfinite.bfunction.annihilator import annihilator, grading_for, orders_for
from sage_dfinite.bfunction.function import Function, Roots
from sage_dfinite.bfunction.local import LocalIdeal
from sage_dfinite.bfunction.minimal_polynomial import minimal_polynomial
from sage_dfinite.computation import monitor, report, wants_proof
from sage_dfinite.groebner.basis import Basis, groebner_basis, problem_for
from sage_dfinite.groebner.coefficients import Coefficients, as_rational, coefficients_for
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.groebner.routes import solve, trace_for
from sage_dfinite.groebner.syzygies import unit_vector
from sage_dfinite.kernel import jobs
from sage_dfinite.kernel.problem import Problem
from sage_dfinite.kernel.trace import UnluckyTrace

LARGEST_DENOMINATOR = 2000  # a residue is such a root by chance about once in a thousand times


def in_d_of_s(terms: Terms) -> Vector:
    """An operator of ``D`` as a vector over ``D[s]``."""
    return {(*key, 0, 0): c for key, c in terms.items()}


def roots_of(polynomial: Any) -> Roots:
    """The roots of a polynomial over the scalars whose roots are rational."""
    return Counter({-root: k for root, k in QQ["s"]([as_rational(c) for c in polynomial]).roots()})


def small_roots(coefficients: Sequence[int], prime: int, n: int) -> Roots | None:
    """The roots of a polynomial modulo a prime as those of a b-function in ``n`` variables, if they look so."""
    roots: Roots = Counter()
    if len(coefficients) == 1:
        return roots
    for factor, multiplicity in zip(*pari(list(coefficients)).Polrev().factormod(prime), strict=True):
        if int(factor.poldegree()) > 1:
            return None
        try:
            alpha = Integer(int(factor.polcoef(0).lift())).rational_reconstruction(Integer(prime))
        except ArithmeticError:
            return None
        if not 0 < alpha <= n or alpha.denominator() > LARGEST_DENOMINATOR:
            return None
        roots[alpha] = int(multiplicity)
    return roots


class JacobianModule:
    """``D[s]`` modulo the annihilator of ``f^s``, ``f`` and its partial derivatives."""

    def __init__(self, f: Function) -> None:
        self.f, self.signature, self.grading = f, f.signature.with_central("s"), grading_for(f)
        self.annihilator, winner = annihilator(f)
        self.orders = orders_for(self.grading)
        self.orders.insert(0, self.orders.pop(winner))
        self.generators = [*self.annihilator, *map(in_d_of_s, [f.terms, *f.gradient])]
        self.s = {self.signature.key(2 * f.n): self.signature.scalars.one()}

    def _problems(self, coefficients: Coefficients) -> list[Problem]:
        problem = problem_for(self.signature, coefficients, self.generators, self.orders[0], self.grading)
        return [replace(problem, order=order) for order in self.orders]

    @cached_property
    def basis(self) -> Basis:
        coefficients = coefficients_for(self.signature, self.generators)
        winner, elements, proved = solve(self._problems(coefficients), coefficients)
        return Basis(self.signature, self.orders[winner], coefficients, elements, proved)

    def linear_factors(self, roots: Roots) -> list[Vector]:
        field, n = self.signature.scalars, self.f.n
        return [{(*self.signature.key(2 * n), 0): field.one(), (*self.signature.key(), 0): field(alpha)}
                for alpha in sorted(roots.elements())]

    def roots(self, polynomial: Terms | None = None) -> Roots:
        """The minimal polynomial of ``s`` on the class of a polynomial in ``x``, by default 1."""
        start = in_d_of_s(polynomial or {self.f.signature.key(): self.signature.scalars.one()})
        coefficients = coefficients_for(self.signature, [*self.generators, start])
        primes = random_primes()
        roots = (self._proved_roots if wants_proof() else self._likely_roots)(start, coefficients, primes)
        if roots is not None:
            return roots
        return roots_of(minimal_polynomial(self.basis, self.s, start))

    def _modulo(self, problem: Problem, trace: Any, start: Vector, coefficients: Coefficients,
                primes: Iterator[int]) -> Roots | None:
        vectors, images = [*problem.inputs, coefficients.encode(start)], None
        while images is None:
            prime = next(primes)
            images = coefficients.residues(vectors, prime)
        report("finding a minimal polynomial")
        polynomial = jobs.minimal_polynomial(replace(problem, inputs=images[:-1]), trace, {(*next(iter(self.s)), 0): 1},
                                             images[-1], prime, monitor)
        return small_roots(polynomial, prime, self.f.n)

    def _likely_roots(self, start: Vector, coefficients: Coefficients, primes: Iterator[int]) -> Roots | None:
        """One prime finds the steps, and a second must agree with each of them."""
        problems = self._problems(coefficients)
        winner, trace = trace_for(problems, coefficients, primes)
        with suppress(UnluckyTrace):
            return self._modulo(replace(problems[winner], capacity=trace.capacity), trace, start, coefficients, primes)
        return None

    def _proved_roots(self, start: Vector, coefficients: Coefficients, primes: Iterator[int]) -> Roots | None:
        """Taking the proved basis modulo a prime can only lower the degree, so a product that reduces to 0 is right."""
        problem = self.basis.division(coefficients)
        roots = self._modulo(problem, None, start, coefficients, primes)
        return roots if roots is not None and self.kills(roots, start, coefficients) else None

    def kills(self, roots: Roots, start: Vector, coefficients: Coefficients) -> bool:
        report("proving")
        factors = [coefficients.encode(factor) for factor in self.linear_factors(roots)]
        return jobs.product_reduces_to_zero(self.basis.division(coefficients), factors, coefficients.encode(start),
                                            coefficients.arithmetic, monitor)

    def product(self, roots: Roots, vector: Vector) -> Vector:
        """The vector times the polynomial in ``s`` with these roots."""
        for factor in self.linear_factors(roots):
            vector = self.signature.multiply({key[:-1]: c for key, c in factor.items()}, vector)
        return vector

    def commutative_part(self, roots: Roots, centre: Sequence[Any]) -> LocalIdeal:
        """
        The relations in ``K[x, s]`` of the summand that belongs to some roots, with ``centre`` as the origin.

        Eliminating the derivations is far easier from one root's summand than from the whole module.
        """
        n = self.f.n
        generators = [self.product(roots, unit_vector(self.signature, 0)), *self.generators]
        summand = groebner_basis(self.signature, generators, self.orders[0], self.grading)
        derivations = range(n, 2 * n)
        basis = groebner_basis(self.signature, summand.primitive, self.orders[0].eliminating(derivations), self.grading)
        relations = [translate(vector, self.signature, centre) for vector in basis.free_of(derivations)]
        return LocalIdeal(self.signature, relations, range(n))

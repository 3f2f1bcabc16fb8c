"""The generators of a system in the form that is cheapest for questions about a generic point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sage.misc.prandom import randrange

from sage_dfinite.algebra.signature import Signature
from sage_dfinite.characteristic.symbols import derivations
from sage_dfinite.groebner.basis import default_order, problem_for
from sage_dfinite.groebner.coefficients import Polynomials, Rationals, coefficients_for, generator_modulo, residue
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder, indicator
from sage_dfinite.kernel.problem import Problem, Terms
from sage_dfinite.kernel.prolongation import Prolongation


def _spread(terms: Terms, source: Signature) -> Terms:
    """Move the inverted variables and the parameters from polynomial coefficients into the keys."""
    count, spread = len(source.parameters), {}
    for key, polynomial in terms.items():
        letters = list(key[:-1])
        for exponents, number in polynomial.dict().items():
            powers = tuple(exponents)
            for i, power in zip(source.inverted, powers[count:], strict=True):
                letters[i] = power
            spread[(*letters, *powers[:count], key[-1])] = number
    return spread


class Equations:
    """
    Multiples of the nonzero generators that have no denominators, with the parameters as central letters.

    ``vectors`` are in the engine's form, for ``signature``. The shifts are left out: the rank does not depend on them.
    """

    def __init__(self, module: Submodule) -> None:
        source, vectors = module.signature, [vector for vector in module.vectors if vector]
        self.n, self.rank = source.n, module.rank
        self.signature, self.coefficients = source, coefficients_for(source, vectors)
        self.vectors = [self.coefficients.encode(vector) for vector in vectors]
        if isinstance(self.coefficients, Polynomials):
            self.signature = Signature(source.ground, source.variables, source.central + source.parameters)
            vectors = [_spread(terms, source) for terms in self.vectors]
            self.coefficients = coefficients_for(self.signature, vectors)
            self.vectors = [self.coefficients.encode(vector) for vector in vectors]
        elif source.scalar_names:
            self.signature = Signature(source.ground, source.variables, source.central)
            self.coefficients = Rationals(self.signature)
        self.order_weight = indicator(self.signature.width, derivations(source))
        self.degree_weight = indicator(self.signature.width, range(2 * self.n))
        self.orders = [int(operators.degree(terms, self.order_weight)) for terms in self.vectors]

    @cached_property
    def term_order(self) -> TermOrder:
        """Terms compare by their order, then by their degree without the central letters."""
        return default_order(self.signature, self.rank).refining(self.degree_weight).refining(self.order_weight)


class RandomPoint:
    """
    Random values modulo a random prime for the variables and central letters, and a root of the ground field.

    A coefficient may vanish there: like any unlucky choice, that can only lower the rank of a matrix.
    """

    def __init__(self, equations: Equations) -> None:
        self.equations = equations
        is_rational = isinstance(equations.coefficients, Rationals)
        for prime in random_primes():
            self.prime = prime
            self._root = None if is_rational else generator_modulo(equations.signature.ground, prime)
            if is_rational or (self._root is not None and all(map(self.residues, equations.vectors))):
                break
        self.values = [int(randrange(1, self.prime)) for _ in range(equations.signature.width - equations.n)]

    def residues(self, terms: Terms) -> Terms:
        """The image of a vector modulo the prime; zero if the prime divides a denominator."""
        if self._root is None:
            return {key: value % self.prime for key, value in terms.items()}
        try:
            return {key: residue(value, self._root, self.prime) for key, value in terms.items()}
        except ValueError:
            return {}

    def prolongation(self, shifts: Sequence[int]) -> Prolongation:
        """An empty span at this point."""
        return Prolongation(self.equations.n, self.prime, self.values, shifts, int(randrange(2**62)))

    def basis_problem(self) -> Problem:
        """The search for an adapted basis modulo the prime, with their values for the central letters."""
        equations, n = self.equations, self.equations.n
        plain = Signature(equations.signature.constants, equations.signature.variables)

        def evaluated(key: tuple[int, ...], residue: int) -> tuple[tuple[int, ...], int]:
            for value, power in zip(self.values[n:], key[2 * n:-1], strict=True):
                if power:
                    residue *= pow(value, power, self.prime)
            return (*key[:2 * n], key[-1]), residue

        sums = (operators.collect(evaluated(*term) for term in self.residues(terms).items())
                for terms in equations.vectors)
        images = ({key: value % self.prime for key, value in terms.items() if value % self.prime} for terms in sums)
        order = default_order(plain, equations.rank).refining(equations.order_weight[:2 * n])
        problem = problem_for(plain, Rationals(plain), (), order)
        return replace(problem, inputs=tuple(filter(None, images)))

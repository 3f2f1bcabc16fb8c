"""
The local b-function of a semi-quasi-homogeneous isolated singularity, from its Brieskorn lattice.

Let ``f`` be ``f0`` plus terms of higher weight, where ``f0`` has weight ``d`` and an isolated singularity. The
Gauss-Manin system is spanned by classes ``z^k*x^a``, with ``z`` the inverse of ``Dt`` and the relations
``(df/dx_i)*g = z*dg/dx_i``. The classes with ``k >= 0`` span the Brieskorn lattice ``H``. By Malgrange's theorem
``b(-s)/(1 - s)`` is the minimal polynomial of ``Dt*t`` on ``L/z*L``, for the least lattice ``L`` above ``H`` that
``Dt*t`` keeps. The monodromy has finite order, so each root is simple, and ``alpha`` is one exactly if ``L`` has more
classes of weight ``alpha*d`` than ``z*L``. Every class above a certain weight lies in ``H``, so ``L/H`` is a small
matter of linear algebra.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from operator import add, le, sub
from typing import Any

from sage.rings.integer import Integer

from sage_dfinite.algebra.signature import Key, Signature
from sage_dfinite.bfunction.function import Function, Roots
from sage_dfinite.bfunction.weights import principal_weights, weigh
from sage_dfinite.groebner.basis import Basis, groebner_basis
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import degrevlex

Class = Key  # the weight, k, and then a reversed; so the least class is the one to rewrite first
Combination = dict[Class, Any]


def semi_quasi_homogeneous_roots(f: Function) -> tuple[Roots, int] | None:
    """The roots at a singular origin, and its Milnor number; ``None`` if no weights are found for which this works."""
    for weights in principal_weights(f.exponents):
        basis = _jacobian_basis(f, weights)
        if all(any(lead[i] == sum(lead) for lead in basis.leads) for i in range(f.n)):
            lattice = _Lattice(f, weights, basis)
            return lattice.roots(), len(lattice.standard)
    return None


def _jacobian_basis(f: Function, weights: tuple[int, ...]) -> Basis:
    """A basis of the partial derivatives of ``f0``, with the cofactors of each element in the positions from 1 on."""
    n, one = f.n, f.signature.scalars.one()
    degree = min(weigh(weights, exponent) for exponent in f.exponents)
    vectors = [{**{(*key[:n], 0): c for key, c in terms.items() if weigh(weights, key) == degree - weights[i]},
                (*(0,) * n, i + 1): one} for i, terms in enumerate(f.gradient)]
    commutative = Signature(f.signature.constants, (), f.signature.variables)
    return groebner_basis(commutative, vectors, degrevlex(n, grading=weights).with_positions(n), weights,
                          (0, *(degree - w for w in weights)), floor=0)


class _Lattice:
    def __init__(self, f: Function, weights: tuple[int, ...], basis: Basis) -> None:
        self.f, self.weights, self.rules = f, weights, list(zip(basis.leads, basis.monic, strict=True))
        self.degree = min(weigh(weights, exponent) for exponent in f.exponents)
        self.highest = (f.n - 1) * self.degree - sum(weights)  # classes of more weight lie in H
        self.higher_terms = [(key[:f.n], c * (self.degree - weigh(weights, key))) for key, c in f.terms.items()
                             if weigh(weights, key) > self.degree]
        self.higher_gradient = [[(key[:f.n], c) for key, c in terms.items() if weigh(weights, key) > self.degree - w]
                                for terms, w in zip(f.gradient, weights, strict=True)]
        self.standard = self._standard_monomials()
        self.rows: dict[Class, Combination | None] = {}  # how to rewrite each class; None for a basis class

    def _rule_for(self, exponent: Key) -> Any:
        return next((rule for rule in self.rules if all(map(le, rule[0], exponent))), None)

    def _standard_monomials(self) -> list[Key]:
        found: list[Key] = [(0,) * self.f.n]
        for exponent in found:  # each is reached once, through its last variable
            last = max((i for i, e in enumerate(exponent) if e), default=0)
            larger = ((*exponent[:i], exponent[i] + 1, *exponent[i + 1:]) for i in range(last, self.f.n))
            found.extend(candidate for candidate in larger if self._rule_for(candidate) is None)
        return found

    def _modulo_lattice(self, terms: Iterable[tuple[int, Iterable[int], Any]]) -> Combination:
        classes = []
        for k, powers, c in terms:
            exponent = tuple(powers)
            weight = sum(self.weights) + weigh(self.weights, exponent) + k * self.degree
            if k < 0 and weight <= self.highest:
                classes.append(((weight, k, *exponent[::-1]), c))
        return operators.collect(classes)

    def _apply(self, combination: Combination) -> Combination:
        """``d*Dt*t``: by Euler's identity it multiplies a class by its weight, and adds classes of higher weight."""
        return self._modulo_lattice(
            term for (weight, k, *backwards), c in combination.items()
            for term in [(k, backwards[::-1], c * weight),
                         *((k - 1, map(add, backwards[::-1], key), c * value) for key, value in self.higher_terms)])

    def _relation(self, least: Class) -> Combination | None:
        """A combination that is zero and starts with this class, if the class is not in the monomial basis."""
        k, exponent = least[1], least[:1:-1]
        rule = self._rule_for(exponent)
        if rule is None:
            return None
        multiple, terms = tuple(map(sub, exponent, rule[0])), []
        for (*key, position), c in rule[1].items():
            powers, i = tuple(map(add, multiple, key)), position - 1
            if position == 0:
                terms.append((k, powers, c))
                continue
            terms += [(k, tuple(map(add, powers, other)), c * value) for other, value in self.higher_gradient[i]]
            if powers[i]:
                terms.append((k + 1, (*powers[:i], powers[i] - 1, *powers[i + 1:]), -c * powers[i]))
        return self._modulo_lattice(terms)

    def _reduce(self, combination: Combination) -> Combination:
        pending, result = list(combination), {}
        heapify(pending)
        while pending:
            least = heappop(pending)
            c = combination[least]
            if not c:
                continue
            if least not in self.rows:
                self.rows[least] = self._relation(least)
            row = self.rows[least]
            if row is None:
                result[least] = c
                continue
            for other, value in row.items():
                if other not in combination:
                    heappush(pending, other)
                combination[other] = combination.get(other, 0) - c * value
        return result

    def roots(self) -> Roots:
        one = self.f.signature.scalars.one()
        lattice = [(sum(self.weights) + weigh(self.weights, exponent), 0, *exponent[::-1])
                   for exponent in self.standard]
        counts = Counter(basis_class[0] for basis_class in lattice)
        pending = [{basis_class: one} for basis_class in lattice] if self.higher_terms else []
        while pending:
            image = self._reduce(self._apply(pending.pop()))
            if image:
                least = next(iter(image))
                self.rows[least] = operators.scale(~image[least], image)
                pending.append(image)
                counts[least[0]] += 1
                counts[least[0] + self.degree] -= 1
        return Counter(Integer(weight) / self.degree for weight, count in counts.items() if count > 0)

"""The minimal polynomial of an operator on an element of a quotient module, by normal forms."""

from __future__ import annotations

from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.computation import report
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.kernel import operators


def ring_of_s(signature: Signature) -> Any:
    """Polynomials in one letter over the scalars. The letter's name clashes with no parameter."""
    return PolynomialRing(signature.scalars, signature.fresh("s"))


def minimal_polynomial(basis: Basis, operator: Terms, vector: Vector) -> Any:
    """The least monic ``b`` for which ``b(operator)*vector`` reduces to zero. One must exist."""
    report("finding a minimal polynomial")
    ring = ring_of_s(basis.signature)
    echelon: list[tuple[Any, Vector, Any]] = []  # a pivot, a normal form, and the polynomial that gives it
    current, polynomial = basis.normal_form(vector), ring.one()
    while True:
        for pivot, row, combination in echelon:
            if pivot in current:
                factor = current[pivot] / row[pivot]
                current = operators.subtract(current, operators.scale(factor, row))
                polynomial -= combination * factor
        if not current:
            return polynomial
        echelon.append((next(iter(current)), current, polynomial))
        current, polynomial = basis.normal_form(basis.signature.multiply(operator, current)), polynomial.shift(1)


def evaluate(signature: Signature, polynomial: Any, operator: Terms, vector: Vector) -> Vector:
    """``polynomial(operator)*vector``, by Horner's rule."""
    result: Vector = {}
    for coefficient in reversed(polynomial.list()):
        result = operators.add(signature.multiply(operator, result), operators.scale(coefficient, vector))
    return result

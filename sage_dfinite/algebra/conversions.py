"""Operators from and to ``DifferentialWeylAlgebra`` and ``OrePolynomialRing``, and from ``ore_algebra``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.structure.element import Element

from sage_dfinite.algebra.fields import multivariate_ring, tower_generators
from sage_dfinite.algebra.scalars import base_element, by_derivations, grouped, monomials, polynomial_of, terms_of
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.transforms import require_plain, require_polynomial
from sage_dfinite.kernel import operators


def with_derivations(signature: Signature, coefficient: Terms, orders: Iterable[tuple[str, int]]) -> Terms:
    """Return a coefficient times the derivations of the named variables, each to its order."""
    key = [0] * signature.width
    for x, order in orders:
        if order:
            if x not in signature.variables:
                raise ValueError(f"the operator differentiates by {x}, which is not a variable of this algebra")
            key[signature.n + signature.variables.index(x)] += int(order)
    return operators.multiply({tuple(key): signature.scalars.one()}, coefficient, 0)


def _differentiated_variable(generator: Any, ring: Any) -> str:
    """Return the name of the ``x`` for which an Ore generator is ``d/dx``, judging by its commutators."""
    algebra = generator.parent()
    variables = {name: algebra(ring(x)) for name, x in tower_generators(ring).items()}
    commutators = {name: generator * x - x * generator for name, x in variables.items()}
    moved = [x for x, commutator in commutators.items() if not commutator.is_zero()]
    if len(moved) != 1 or not (commutators[moved[0]] - algebra.one()).is_zero():
        raise ValueError(f"{generator} is not the derivative by one variable: rewrite the operator in such derivatives")
    return moved[0]


def _ore_terms(signature: Signature, algebra: Any, terms: Terms) -> Terms:
    used = [any(orders[i] for orders in terms) for i in range(len(algebra.gens()))]
    names = [
        _differentiated_variable(d, algebra.base_ring()) if u else "" for d, u in zip(algebra.gens(), used, strict=True)
    ]
    return operators.add_all(
        with_derivations(signature, terms_of(signature, c), zip(names, orders, strict=True))
        for orders, c in terms.items()
    )


def _weyl_terms(signature: Signature, value: Any) -> Terms:
    ring = value.parent().polynomial_ring()
    return operators.add_all(
        with_derivations(
            signature, terms_of(signature, c * _monomial(ring, powers)), zip(ring.variable_names(), orders, strict=True)
        )
        for (powers, orders), c in value.monomial_coefficients().items()
    )


def _monomial(ring: Any, powers: Sequence[int]) -> Any:
    return ring.prod(x**e for x, e in zip(ring.gens(), powers, strict=True))


def foreign_terms(signature: Signature, value: Any) -> Terms | None:
    """Return the terms of an operator of another kind of algebra, or ``None`` if the value is no such operator."""
    algebra = value.parent() if isinstance(value, Element) or hasattr(value, "polynomial") else None
    if hasattr(algebra, "differentials") and hasattr(algebra, "polynomial_ring"):
        return _weyl_terms(signature, value)
    if hasattr(algebra, "twisting_derivation") and hasattr(value, "list"):
        if algebra is not None and algebra.twisting_morphism() is not None:
            raise ValueError("an Ore polynomial with a twisting morphism is not a differential operator")
        return _ore_terms(signature, algebra, {(i,): c for i, c in enumerate(value.list()) if c})
    if hasattr(algebra, "sigma") and hasattr(algebra, "delta"):
        return _ore_terms(signature, algebra, monomials(value.polynomial()))
    return None


def to_differential_weyl_algebra(terms: Terms, signature: Signature) -> Any:
    """Return an operator in Sage's Weyl algebra over ``K[central]``."""
    from sage.algebras.weyl_algebra import DifferentialWeylAlgebra

    require_plain(signature, "this conversion")
    require_polynomial(signature, range(signature.n), "DifferentialWeylAlgebra")
    n, central = signature.n, range(2 * signature.n, signature.width)
    base = multivariate_ring(signature.constants, signature.central) if central else signature.constants
    algebra = DifferentialWeylAlgebra(multivariate_ring(base, signature.variables) if central else signature.base_ring)
    groups = grouped(terms, range(2 * n), central)
    coefficients = {(e[:n], e[n:]): polynomial_of(signature, c, base, range(len(central))) for e, c in groups.items()}
    return algebra.element_class(algebra, coefficients)


def to_ore_polynomial(terms: Terms, signature: Signature, index: int | None) -> Any:
    """Return an operator that has only the derivation with this index as an Ore polynomial."""
    from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

    require_plain(signature, "this conversion")
    groups = by_derivations(signature, terms)
    used = [i for i in range(signature.n) if any(orders[i] for orders in groups)]
    index = min(used, default=0) if index is None else index
    if set(used) - {index} or not signature.n:
        names = ", ".join(signature.derivations[i] for i in sorted({*used, index}) if i < signature.n)
        raise ValueError(f"an Ore polynomial has one derivation, but this needs {names or 'none'}")
    ring = signature.base_ring
    x = ring(tower_generators(ring)[signature.variables[index]])
    algebra = OrePolynomialRing(ring, ring.derivation(x), signature.derivations[index])
    coefficients = {orders[index]: base_element(signature, c) for orders, c in groups.items()}
    return algebra([coefficients.get(i, ring.zero()) for i in range(max(coefficients, default=0) + 1)])

"""Operators applied to functions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_dfinite.algebra.fields import is_function_field, is_polynomial_ring, tower_generators
from sage_dfinite.algebra.parser import vocabulary
from sage_dfinite.algebra.reading import read_terms
from sage_dfinite.algebra.scalars import base_element, by_derivations, flat_fraction
from sage_dfinite.algebra.signature import Key, Signature, Terms
from sage_dfinite.algebra.symbolic import FUNCTIONS, expression_of_tree, has_calls
from sage_dfinite.algebra.syntax import parse
from sage_dfinite.algebra.transforms import require_plain
from sage_dfinite.algebra.transport import move


def _apply_to_rational(terms: Terms, signature: Signature, given: Any) -> Any:
    """Apply an operator to a rational function in its own names; the result lies in the base ring if it can."""
    rational = replace(signature, inverted=tuple(range(signature.n)))
    function = read_terms(rational, given)
    if any(map(any, by_derivations(rational, function))):
        raise ValueError("an operator is applied to a function, which has no derivations: multiply operators with *")
    product = rational.multiply(move(terms, signature, rational), function)
    result = by_derivations(rational, product).get((0,) * signature.n, {})
    try:
        return base_element(signature, move(result, rational, signature))
    except ValueError:
        return base_element(rational, result)


def _value(polynomial: Terms, values: Sequence[Any], one: Any) -> Any:
    total = 0 * one
    for key, c in polynomial.items():
        term = one * (QQ(c) if c in QQ else c)
        for value, exponent in zip(values, key, strict=True):
            term = term * value**exponent if exponent else term
        total = total + term
    return total


def _apply(
    terms: Terms, signature: Signature, function: Any, values: Mapping[str, Any], derive: Callable[[Any, str], Any]
) -> Any:
    """Apply an operator, given the value of each name that occurs in it."""

    @cache
    def chain(orders: Key) -> list[Any]:
        """The derivatives known so far by the last variable, after these orders in the earlier ones."""
        return [derivative(orders)]

    def derivative(orders: Key) -> Any:
        if not orders:
            return function
        known = chain(orders[:-1])
        while len(known) <= orders[-1]:
            known.append(derive(known[-1], signature.variables[len(orders) - 1]))
        return known[orders[-1]]

    one, count = function.parent().one(), len(signature.scalar_names)
    listed = [values.get(x) for x in signature.scalar_names + signature.letters]
    numerator, denominator = flat_fraction(signature, terms)
    groups: dict[Key, Terms] = {}
    for key, c in numerator.items():
        start, stop = count + signature.n, count + 2 * signature.n
        groups.setdefault(key[start:stop], {})[key[:start] + (0,) * signature.n + key[stop:]] = c
    total = sum((_value(c, listed, one) * derivative(orders) for orders, c in groups.items()), 0 * one)
    return total / _value(denominator, listed, one) if any(map(any, denominator)) else total


def _apply_to_expression(terms: Terms, signature: Signature, function: Any) -> Any:
    ring = function.parent()
    own = {str(x): x for x in function.variables()}
    values = {x: own[x] if x in own else ring.symbol(x) for x in (*signature.scalar_names, *signature.columns)}
    return _apply(terms, signature, function, values, lambda f, x: f.derivative(values[x]))


def _apply_to_ring_element(terms: Terms, signature: Signature, function: Any) -> Any:
    ring, own = function.parent(), tower_generators(function.parent())
    if hasattr(ring, "cover_ring"):
        raise TypeError(f"the elements of {ring} have no derivatives: lift the function first")
    if ring.characteristic() != 0:
        raise ValueError(f"an operator acts on functions in characteristic 0, not in {ring}")
    polynomials = flat_fraction(signature, terms)
    names = signature.scalar_names + signature.letters
    used = {x for part in polynomials for key in part for x, e in zip(names, key, strict=True) if e} - set(
        signature.derivations
    )
    missing = [x for x in signature.commuting_names if x in used and x not in own]
    if missing and (is_polynomial_ring(ring) or is_function_field(ring)) and set(own) <= set(signature.commuting_names):
        return _apply_to_rational(terms, signature, function)
    if set(missing) & set(signature.parameters) and signature.constants.has_coerce_map_from(ring.base_ring()):
        return _apply_to_ring_element(terms, signature, ring.change_ring(signature.constants)(function))
    if missing:
        raise ValueError(f"the operator has {', '.join(missing)}, which the ring of the function lacks: enlarge {ring}")

    def derive(f: Any, x: str) -> Any:
        return f.derivative(ring(own[x]) if x in ring.variable_names() else own[x]) if x in own else ring.zero()

    return _apply(terms, signature, function, own, derive)


def apply_operator(terms: Terms, signature: Signature, function: Any) -> Any:
    """Return an operator applied to a string, a number, or an element of a ring of functions."""
    require_plain(signature, "the action on functions")
    if isinstance(function, str):
        names = vocabulary(signature)
        tree = parse(function, names, FUNCTIONS - set(names))
        function = expression_of_tree(tree) if has_calls(tree) else function
    if isinstance(function, Expression):
        return _apply_to_expression(terms, signature, function)
    if isinstance(function, RingElement) and hasattr(function, "derivative") and function.parent().is_commutative():
        return _apply_to_ring_element(terms, signature, function)
    return _apply_to_rational(terms, signature, function)

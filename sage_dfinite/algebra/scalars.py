"""Conversions between flat scalars or term dicts and the commutative rings that users see."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from numbers import Rational
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_dfinite.algebra.fields import is_function_field, is_polynomial_ring, number_in
from sage_dfinite.algebra.signature import Key, Signature, Terms
from sage_dfinite.kernel import operators


def monomials(polynomial: Any) -> Terms:
    """Return the terms of a polynomial in one or several variables, with tuples of Python integers as keys."""
    return {tuple(map(int, e)) if hasattr(e, "__len__") else (int(e),): c for e, c in polynomial.dict().items() if c}


def polynomial_from(ring: Any, terms: Terms) -> Any:
    """Return the element of a polynomial ring with these terms; a field counts as a ring without variables."""
    if not terms:
        return ring.zero()
    if () in terms:
        return ring(terms[()])
    return ring(terms if hasattr(ring, "term_order") else {e[0]: c for e, c in terms.items()})


def fraction_from(field: Any, numerator: Any, denominator: Any) -> Any:
    """Return the quotient of two coprime elements of ``field.ring()``, without computing a gcd."""
    return field._element_class(field, numerator, denominator, coerce=False, reduce=False)


def scalar_parts(signature: Signature, scalar: Any) -> tuple[Terms, Terms]:
    """Return the numerator and the monic denominator of a scalar, as terms in ``scalar_names`` over ``ground``."""
    if not signature.scalar_names:
        return {(): scalar}, {(): signature.ground.one()}
    numerator, denominator = scalar.numerator(), scalar.denominator()
    if not denominator.is_one():
        common = numerator.gcd(denominator)
        numerator, denominator = numerator // common, denominator // common
        unit = ~denominator.lc()
        numerator, denominator = unit * numerator, unit * denominator
    return monomials(numerator), monomials(denominator)


def scalar_from(signature: Signature, terms: Terms) -> Any:
    """Return the scalar that is the polynomial with these terms in ``scalar_names`` over ``ground``."""
    if not signature.scalar_names:
        return terms.get((), signature.ground.zero())
    ring = signature.scalars.ring()
    return fraction_from(signature.scalars, ring(terms), ring.one())


def grouped(terms: Terms, outer: Sequence[int], inner: Sequence[int]) -> dict[Key, Terms]:
    """Sort terms by their exponents at ``outer``; the keys within each group are the exponents at ``inner``."""
    groups: dict[Key, Terms] = {}
    for key, c in terms.items():
        groups.setdefault(tuple([key[i] for i in outer]), {})[tuple([key[i] for i in inner])] = c
    return groups


def as_scalar(signature: Signature, terms: Terms) -> Any:
    """Return the scalar that an operator is, or ``None`` if it has a letter."""
    if not terms:
        return signature.scalars.zero()
    key = next(iter(terms))
    return terms[key] if len(terms) == 1 and not any(key) else None


def inverse_scalar(signature: Signature, terms: Terms) -> Any:
    """Return the inverse of an operator that is a nonzero scalar."""
    scalar = as_scalar(signature, terms)
    if scalar is None and any(any(key[signature.n : 2 * signature.n]) for key in terms):
        raise ValueError("a derivation has no inverse, so it cannot be in a denominator or have a negative power")
    if scalar is None:
        names = ", ".join(x for x, i in signature.columns.items() if any(key[i] for key in terms))
        raise ValueError(f"cannot divide by a polynomial in {names}: clear denominators, or work in D.rational()")
    if not scalar:
        raise ValueError("division by zero is not defined")
    return ~scalar


def placed_terms(
    signature: Signature,
    terms: Terms,
    names: Sequence[str],
    number: Callable[[Any], Any] = lambda c: c,
) -> Terms:
    """Return the operator for a polynomial in ``names`` whose coefficients ``number`` maps to ``ground``."""
    places = {**signature.columns, **{x: signature.width + i for i, x in enumerate(signature.scalar_names)}}
    groups: dict[Key, Terms] = {}
    for exponents, c in terms.items():
        key = [0] * (signature.width + len(signature.scalar_names))
        for name, exponent in zip(names, exponents, strict=True):
            if exponent:
                if name not in places:
                    raise ValueError(f"{name} is not a variable or parameter here; those are: {', '.join(places)}")
                key[places[name]] = exponent
        groups.setdefault(tuple(key[: signature.width]), {})[tuple(key[signature.width :])] = number(c)
    return {key: scalar_from(signature, group) for key, group in groups.items()}


def ground_element(signature: Signature, number: Any) -> Any:
    """Return an exact number as an element of ``ground``."""
    if isinstance(number, Element):
        ring = number.parent()
        if ring is signature.ground:
            return number
        if hasattr(ring, "default_prec") or not (
            ring is ZZ or any(hasattr(number, name) for name in ("minpoly", "prec"))
        ):
            raise TypeError(f"expected an operator, a polynomial or an exact number, not an element of {ring}")
        if ring.characteristic() != 0:
            raise ValueError(f"{number} lies in {ring}, but coefficients must have characteristic 0")
        if ring.is_exact():
            return signature.to_ground(number_in(signature.number_field, number))
    elif isinstance(number, Rational):
        return signature.ground(Integer(number.numerator) / Integer(number.denominator))
    if isinstance(number, (float, complex, Element)):
        raise TypeError(f"{number} is a floating-point number: give a fraction, or a string such as '0.1'")
    raise TypeError(f"expected an operator, a polynomial, an exact number or a string, not {type(number).__name__}")


def terms_of(signature: Signature, value: Any) -> Terms:
    """Return the terms of a number, polynomial or fraction, in any tower of rings, matching generators by name."""
    ring = value.parent() if isinstance(value, Element) else QQ
    if ring is signature.scalars and isinstance(value, Element):
        return {signature.key(): value} if value else {}
    if is_function_field(ring):
        inverse = inverse_scalar(signature, terms_of(signature, value.denominator()))
        return operators.scale(inverse, terms_of(signature, value.numerator()))
    if not is_polynomial_ring(ring):
        c = ground_element(signature, value)
        return {signature.key(): signature.scalars(c)} if c else {}
    names, base = ring.variable_names(), ring.base_ring()
    if not (is_polynomial_ring(base) or is_function_field(base)):
        return placed_terms(signature, monomials(value), names, lambda c: ground_element(signature, c))
    one = signature.ground.one()
    return operators.add_all(
        operators.multiply(placed_terms(signature, {e: one}, names), terms_of(signature, c), 0)
        for e, c in monomials(value).items()
    )


def _constant_from(signature: Signature, numerator: Terms, denominator: Terms | None = None) -> Any:
    """Return the element of ``K`` for coprime polynomials in the parameters over ``ground``."""
    if not signature.parameters:
        return signature.from_ground(numerator.get((), signature.ground.zero()))
    ring = signature.constants.ring()

    def lifted(terms: Terms) -> Any:
        return polynomial_from(ring, {e: signature.from_ground(c) for e, c in terms.items()})

    return fraction_from(signature.constants, lifted(numerator), lifted(denominator) if denominator else ring.one())


def constant_of(signature: Signature, scalar: Any) -> Any:
    """Return the element of ``K`` for a scalar that is free of the inverted variables."""
    if not signature.scalar_names:
        return signature.from_ground(scalar)
    count = len(signature.parameters)
    parts = scalar_parts(signature, scalar)
    if any(any(e[count:]) for part in parts for e in part):
        raise ValueError(f"expected a constant, but {scalar} depends on a variable")
    return _constant_from(signature, *({e[:count]: c for e, c in part.items()} for part in parts))


def public_scalar(signature: Signature, scalar: Any) -> Any:
    """Return the element of ``coefficient_field`` for a scalar."""
    field = signature.coefficient_field
    if not signature.inverted:
        return constant_of(signature, scalar)
    inner, outer = range(len(signature.parameters)), range(len(signature.parameters), len(signature.scalar_names))
    numerator, denominator = (
        polynomial_from(field.ring(), {e: _constant_from(signature, c) for e, c in grouped(part, outer, inner).items()})
        for part in scalar_parts(signature, scalar)
    )
    if denominator.is_constant() or not hasattr(field.ring(), "term_order"):
        unit = ~denominator.coefficients()[-1]
        numerator, denominator = unit * numerator, unit * denominator
    return fraction_from(field, numerator, denominator)


def polynomial_of(signature: Signature, terms: Terms, ring: Any, columns: Iterable[int]) -> Any:
    """
    Return terms as an element of a ring over ``K`` or ``coefficient_field``.

    The generators of ``ring`` stand for the entries ``columns`` of the keys; other entries are ignored.
    """
    columns = tuple(columns)
    over_constants = not signature.inverted or (columns and ring.base_ring() is signature.constants)
    convert = constant_of if over_constants else public_scalar
    merged = operators.collect((tuple([key[i] for i in columns]), c) for key, c in terms.items())
    return polynomial_from(ring, {e: convert(signature, c) for e, c in merged.items()})


def base_element(signature: Signature, terms: Terms) -> Any:
    """Return the element of ``base_ring`` for terms whose derivations are ignored."""
    return polynomial_of(signature, terms, signature.base_ring, signature.columns.values())


def by_derivations(signature: Signature, terms: Terms) -> dict[Key, Terms]:
    """Return the left coefficient, as an operator of order 0, of each power product of the derivations."""
    n, groups = signature.n, dict[Key, Terms]()
    for key, c in terms.items():
        groups.setdefault(key[n : 2 * n], {})[key[:n] + (0,) * n + key[2 * n :]] = c
    return groups


def common_denominator(signature: Signature, terms: Terms) -> Any:
    """Return the monic scalar that is the least common multiple of the denominators of rational functions."""
    if not signature.scalar_names:
        return signature.scalars.one()
    multiple = signature.scalars.ring().one()
    for denominator in {c.denominator() for c in terms.values()}:
        if not denominator.is_constant():
            multiple *= denominator // multiple.gcd(denominator)
    return signature.scalars(multiple * ~multiple.lc())


def flat_fraction(signature: Signature, terms: Terms) -> tuple[Terms, Terms]:
    """Write terms as a numerator over a denominator, over ``number_field``, in ``scalar_names + letters``."""
    denominator = common_denominator(signature, terms)

    def flat(polynomial: Terms) -> Terms:
        return {
            e + key: signature.from_ground(number)
            for key, c in polynomial.items()
            for e, number in scalar_parts(signature, c)[0].items()
        }

    return flat(operators.scale(denominator, terms)), flat({signature.key(): denominator})

"""The fields of constants that are supported, and what they are made of."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

SUPPORTED = "use QQ, a number field, or a field of rational functions in parameters over these"


def is_polynomial_ring(ring: Any) -> bool:
    """Tell whether this is a polynomial ring in one or several variables."""
    return isinstance(ring, (MPolynomialRing_base, PolynomialRing_commutative))


def is_function_field(ring: Any) -> bool:
    """Tell whether this is the fraction field of a polynomial ring."""
    return isinstance(ring, FractionField_generic) and is_polynomial_ring(ring.ring())


def is_number_field(ring: Any) -> bool:
    """Tell whether this is ``QQ`` or a number field."""
    return ring is QQ or isinstance(ring, NumberField)


def is_rational(number: Any) -> bool:
    """Tell whether an element of a number field, ``AA`` or ``QQbar`` is a rational number."""
    if is_number_field(number.parent()):
        return number.parent() is QQ or number.is_rational()
    return number.minpoly().degree() == 1


def multivariate_ring(base: Any, names: Sequence[str]) -> Any:
    """Return ``base[names]``, of the multivariate class even for one name."""
    return PolynomialRing(base, len(names), tuple(names))


def split_tower(ring: Any) -> tuple[Any, tuple[str, ...]]:
    """Return the bottom of a tower of polynomial rings and fraction fields, and the names above it."""
    names: tuple[str, ...] = ()
    while is_polynomial_ring(ring) or is_function_field(ring):
        names = ring.variable_names() + names
        ring = ring.base_ring()
    return ring, names


def field_of_constants(ring: Any, parameters: Sequence[str] = ()) -> Any:
    """Return the supported field that ``ring`` and further parameters generate."""
    bottom, names = split_tower(ring)
    if not parameters and is_function_field(ring) and is_number_field(ring.base_ring()):
        return ring
    if bottom.characteristic() != 0:
        raise ValueError(f"coefficients must have characteristic 0, unlike {bottom}: {SUPPORTED}")
    if not bottom.is_exact():
        raise TypeError(f"coefficients must be exact, not floating-point or symbolic as in {bottom}: {SUPPORTED}")
    field = QQ if bottom is ZZ else bottom.number_field() if hasattr(bottom, "number_field") else bottom
    if not is_number_field(field):
        raise TypeError(f"coefficients in {bottom} are not supported: {SUPPORTED}")
    names += tuple(parameters)
    return multivariate_ring(field, names).fraction_field() if names else field


def tower_generators(ring: Any) -> dict[str, Any]:
    """Return the generators of a tower of rings of polynomials, fractions and series, each in its own ring."""
    generators: dict[str, Any] = {}
    while not is_number_field(ring) and ring.base_ring() not in (ring, None):
        generators = {**dict(zip(ring.variable_names(), ring.gens(), strict=True)), **generators}
        ring = ring.base_ring()
    return generators


def named_generators(field: Any) -> dict[str, Any]:
    """Return the generators of a number field and of the fields below it, by name."""
    generators, level = {}, field
    while level is not QQ:
        generators[level.variable_name()] = field(level.gen())
        level = level.base_field()
    return generators


def complex_embedding(field: Any) -> Any:
    """Return the map into ``QQbar`` that a number field was declared with, or ``None``."""
    if field is QQ or QQbar.has_coerce_map_from(field):
        return QQbar.coerce_map_from(field)
    declared = field.coerce_embedding()
    if declared is None or not field.is_absolute():
        return None
    if is_number_field(declared.codomain()):
        outer = complex_embedding(declared.codomain())
        return None if outer is None else field.hom([outer(declared(field.gen()))], check=False)
    try:
        near = complex(declared(field.gen()))
    except TypeError:  # a p-adic embedding
        return None
    roots = field.polynomial().roots(QQbar, multiplicities=False)
    return field.hom([min(roots, key=lambda root: abs(complex(root) - near))], check=False)


def number_in(field: Any, number: Any) -> Any:
    """Return an exact Sage number as an element of a number field, without guessing an embedding."""
    source = number.parent()
    if field.has_coerce_map_from(source):
        return field.coerce(number)
    if not (source is AA or source is QQbar or is_number_field(source)):
        return number_in(field, field_of_constants(source)(number))
    if is_rational(number):
        return field(QQ(number))
    inner = complex_embedding(source) if is_number_field(source) else QQbar
    outer = complex_embedding(field)
    if inner is not None and outer is not None:
        value = inner(number)
        for root in value.minpoly().roots(field, multiplicities=False):
            if outer(root) == value:
                return root
    raise ValueError(f"{number} is not known to lie in {field}: build the algebra over a number field that holds it")

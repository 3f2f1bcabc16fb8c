"""
Pickles of algebras and operators, made of integers, strings, ``None`` and tuples.

They load in any Sage distribution. Saved files name ``load_algebra`` and ``load_operator``, so these must keep
their names and their module, and must go on reading every format that was ever written.

In format 1, a rational number is ``(numerator, denominator)``, and an element of a number field is the tuple of
its coordinates over the field below. A field is ``None`` for ``QQ``, or else ``(base, defining polynomial, name,
embedding)``. Terms are pairs of a key and ``(numerator, denominator)``, each of which is a tuple of pairs of the
exponents of the parameters and inverted variables, and a number.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.element import Operator
from sage_dfinite.algebra.fields import complex_embedding, field_of_constants
from sage_dfinite.algebra.parent import OperatorAlgebra, algebra_of
from sage_dfinite.algebra.scalars import fraction_from, scalar_parts
from sage_dfinite.algebra.signature import Signature, Terms

FORMAT = 1


def check_format(version: Any) -> None:
    """Refuse data that this release cannot read."""
    if version != FORMAT:
        raise ValueError(
            f"this object was saved in format {version!r}, but this sage_dfinite reads format {FORMAT}: "
            "upgrade the package to load it"
        )


def _encode_number(number: Any) -> tuple[Any, ...]:
    if number.parent() is QQ:
        return int(number.numerator()), int(number.denominator())
    return tuple(map(_encode_number, number.list()))


def _decode_number(field: Any, data: tuple[Any, ...]) -> Any:
    if field is QQ:
        return Integer(data[0]) / Integer(data[1])
    return field([_decode_number(field.base_field(), c) for c in data])


def _roots(polynomial: Any) -> list[Any]:
    """Return the complex roots in an order that depends on no version of Sage."""
    return sorted(polynomial.roots(QQbar, multiplicities=False), key=lambda root: (root.real(), root.imag()))


def _quadratic(polynomial: Any, name: str) -> Any:
    """Return the field that ``QuadraticField`` gives for this polynomial, if it gives one."""
    from sage.rings.number_field.number_field import QuadraticField

    is_pure = polynomial.degree() == 2 and polynomial.is_monic() and not polynomial[1]
    return QuadraticField(-polynomial[0], name) if is_pure else None


def _encode_embedding(field: Any) -> tuple[str, int] | None:
    """Say how the field was made, so that loading gives the same parent, and at least the same embedding."""
    from sage.rings.number_field.number_field import CyclotomicField, NumberField_cyclotomic

    if isinstance(field, NumberField_cyclotomic) and field is CyclotomicField(field._n(), field.variable_name()):
        return "cyclotomic", int(field._n())
    embedding = complex_embedding(field) if field.is_absolute() else None
    if embedding is None:
        return None
    if field is _quadratic(field.polynomial(), field.variable_name()):
        return "quadratic", 0
    declared = field.coerce_embedding()
    kind = "complex" if declared is not None and declared.codomain() is QQbar else "real if possible"
    return kind, _roots(field.polynomial()).index(embedding(field.gen()))


def _encode_field(field: Any) -> tuple[Any, ...] | None:
    if field is QQ:
        return None
    polynomial = field.defining_polynomial()
    defining = (polynomial.variable_name(), tuple(map(_encode_number, polynomial.list())))
    return _encode_field(field.base_field()), defining, field.variable_name(), _encode_embedding(field)


def _decode_field(data: tuple[Any, ...] | None) -> Any:
    if data is None:
        return QQ
    from sage.rings.number_field.number_field import CyclotomicField, NumberField

    below, (variable, coefficients), name, embedding = data
    base = _decode_field(below)
    polynomial = PolynomialRing(base, variable)([_decode_number(base, c) for c in coefficients])
    if embedding is None:
        return NumberField(polynomial, name)
    kind, index = embedding
    if kind == "cyclotomic":
        return CyclotomicField(index, name)
    if kind == "quadratic":
        return _quadratic(polynomial, name)
    root = _roots(polynomial)[index]
    return NumberField(polynomial, name, embedding=AA(root) if kind != "complex" and root.imag() == 0 else root)


def encode_signature(signature: Signature) -> tuple[Any, ...]:
    """Return plain data for a signature."""
    style = None
    if signature.parameters:
        ring = signature.constants.ring()
        style = ring.term_order().name() if hasattr(ring, "term_order") else "univariate"
    constants = (_encode_field(signature.number_field), signature.parameters, style)
    homogenizer = signature.homogenizer and tuple(map(int, signature.homogenizer))
    letters = (signature.variables, signature.central, signature.inverted, homogenizer)
    return constants, *letters, signature.renamed, signature.ring_style


def decode_signature(data: tuple[Any, ...]) -> Signature:
    """Undo ``encode_signature``."""
    (field, parameters, style), *rest = data
    base = _decode_field(field)
    if style == "univariate":
        return Signature(PolynomialRing(base, parameters[0]).fraction_field(), *rest)
    if style in ("lex", "deglex", "invlex"):
        return Signature(PolynomialRing(base, len(parameters), parameters, order=style).fraction_field(), *rest)
    return Signature(field_of_constants(base, parameters), *rest)


def encode_terms(signature: Signature, terms: Terms) -> tuple[Any, ...]:
    """Return plain data for an operator or a vector."""

    def polynomial(part: Terms) -> tuple[Any, ...]:
        return tuple((e, _encode_number(signature.from_ground(part[e]))) for e in sorted(part))

    return tuple(
        (tuple(map(int, key)), tuple(map(polynomial, scalar_parts(signature, terms[key])))) for key in sorted(terms)
    )


def decode_terms(signature: Signature, data: tuple[Any, ...]) -> Terms:
    """Undo ``encode_terms``."""

    def scalar(parts: tuple[Any, ...]) -> Any:
        top, bottom = ({e: signature.to_ground(_decode_number(signature.number_field, c)) for e, c in p} for p in parts)
        if not signature.scalar_names:
            return top[()] / bottom[()]
        ring = signature.scalars.ring()
        return fraction_from(signature.scalars, ring(top), ring(bottom))

    return {key: scalar(parts) for key, parts in data}


def load_algebra(version: int, *data: Any) -> OperatorAlgebra:
    """Rebuild a pickled algebra."""
    check_format(version)
    return algebra_of(decode_signature(*data))


def load_operator(version: int, *data: Any) -> Operator:
    """Rebuild a pickled operator."""
    check_format(version)
    algebra, terms = data
    return algebra._from_terms(decode_terms(algebra._signature, terms))

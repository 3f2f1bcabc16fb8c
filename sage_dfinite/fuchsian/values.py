"""Exponents and their polynomial as users see them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.fields import complex_embedding
from sage_dfinite.algebra.reading import read_constant
from sage_dfinite.algebra.scalars import constant_of, public_scalar
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.commutative import Polynomial
from sage_dfinite.fuchsian.charts import polynomials, rational
from sage_dfinite.groebner.coefficients import as_rational


class InexpressibleRoots(ValueError):
    """Some exponents are neither constants, nor functions on the hypersurface, nor algebraic numbers."""


def by_powers(f: Polynomial, signature: Signature) -> list[Polynomial]:
    """The coefficients in ``K[x]``, lowest first, of a polynomial of ``K[x, s]``."""
    s, flat = f.parent().gens()[-1], polynomials(signature).flat
    return [flat({tuple(e)[:-1]: c for e, c in f.coefficient({s: k}).dict().items()}) for k in range(f.degree(s) + 1)]


def coefficients(f: Polynomial, signature: Signature) -> list[Any]:
    """The coefficients in ``K(x)``, lowest first, of the monic multiple of a polynomial of ``K[x, s]``."""
    parts = [rational(signature).scalars(part) for part in by_powers(f, signature)]
    return [part / parts[-1] for part in parts]


def _used(values: Iterable[Any]) -> set[str]:
    return {str(x) for value in values for part in (value.numerator(), value.denominator()) for x in part.variables()}


def is_constant(value: Any, signature: Signature) -> bool:
    return _used([value]) <= set(signature.parameters)


def _shown(values: list[Any], signature: Signature, functions: Signature) -> list[Any]:
    """Functions as elements of ``K`` if all are constant, and else of the coefficient field of ``functions``."""
    if all(is_constant(value, signature) for value in values):
        return [constant_of(rational(signature), value) for value in values]
    field, flat = functions.scalars, functions.scalars.ring()
    images = [flat.gens_dict().get(name, flat.zero()) for name in rational(signature).scalar_names]
    return [public_scalar(functions, field(value.numerator()(*images)) / field(value.denominator()(*images)))
            for value in values]


def shown_polynomial(f: Polynomial, signature: Signature, functions: Signature, name: str) -> Any:
    """The monic polynomial in one variable for an element of ``K[x, s]``."""
    values = _shown(coefficients(f, signature), signature, functions)
    return PolynomialRing(values[0].parent(), name)(values)


def roots(factors: Iterable[Polynomial], signature: Signature, functions: Signature, own: Signature) -> list[Any]:
    """
    The roots of distinct irreducible polynomials: 0, rational numbers, algebraic ones, other constants, functions.

    The constants of ``signature`` may extend those of ``own``, in which the roots are given where they can be.
    """
    found = [root for f in factors for root in _roots_of(f, signature, functions, own)]
    return [root for _, root in sorted(found, key=lambda pair: pair[0])]


def _roots_of(f: Polynomial, signature: Signature, functions: Signature, own: Signature) -> list[tuple[Any, Any]]:
    """The roots of one factor, each after its sort key."""
    values = coefficients(f, signature)
    names, embedding = _used(values), complex_embedding(signature.number_field)
    if len(values) == 2:
        [root], number = _shown([-values[0]], signature, functions), as_rational(-values[0])
        if number is not None:
            return [((0, bool(number), number), own.constants(number))]
        if names - set(signature.parameters):
            return [((3, str(root)), root)]
        try:
            return [((2, str(root)), read_constant(replace(own, inverted=()), root))]
        except ValueError:
            if names or embedding is None:
                return [((2, str(root)), root)]
    numbers = [as_rational(value) for value in values]
    if not names and any(number is None for number in numbers) and embedding is not None:
        numbers = [embedding(signature.from_ground(value.numerator().constant_coefficient()
                                                   / value.denominator().constant_coefficient())) for value in values]
    if any(number is None for number in numbers):
        factor = shown_polynomial(f, signature, functions, str(f.parent().gens()[-1]))
        raise InexpressibleRoots(f"the roots of {factor} are neither constants of the system, functions on the "
                                 "hypersurface nor numbers in QQbar: use exponent_polynomial()")
    field = QQ if all(number.parent() is QQ for number in numbers) else QQbar
    return [((1, root.real(), root.imag()), root)
            for root in PolynomialRing(field, "s")(numbers).roots(QQbar, multiplicities=False)]

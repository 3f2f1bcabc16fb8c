"""The scalars of an algebra as the engine takes them: without denominators, in the cheapest arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import repeat
from math import lcm, prod
from typing import Any

from sage.arith.functions import LCM_list
from sage.libs.pari import pari
from sage.misc.prandom import randrange
from sage.rings.integer import GCD_list, Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.scalars import fraction_from
from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.kernel.integers import Integers
from sage_dfinite.kernel.objects import Objects
from sage_dfinite.kernel.problem import Terms


class Rationals:
    """Scalars that are all rational numbers, as Python integers."""

    arithmetic: Any = Integers
    cost = 1  # of a small term, against one modulo a prime

    def __init__(self, signature: Signature) -> None:
        self.field = signature.scalars

    def encode(self, vector: Vector) -> Terms:
        """A multiple of the vector, for the engine."""
        values = vector.values() if self.field is QQ else [as_rational(value) for value in vector.values()]
        denominator = lcm(*{int(value.denominator()) for value in values})
        return {key: int(value * denominator) for key, value in zip(vector, values, strict=True)}

    def decode(self, terms: Terms, divisor: Any = 1) -> Vector:
        # Coefficients repeat a lot, and a rational number is dear to make.
        divisor = Integer(divisor)
        fractions = {value: Integer(value) / divisor for value in set(terms.values())}
        vector = dict(zip(terms, map(fractions.__getitem__, terms.values()), strict=True))
        return vector if self.field is QQ else {key: self.field(value) for key, value in vector.items()}

    def residues(self, vectors: Sequence[Terms], prime: int) -> tuple[Terms, ...] | None:
        """The vectors, which the engine takes modulo the prime itself, or ``None`` if they would lose a term."""
        return tuple(vectors) if all(all(map(prime.__rmod__, terms.values())) for terms in vectors) else None


class Numbers:
    """Elements of a number field. The engine may divide by them."""

    cost = 100

    def __init__(self, signature: Signature) -> None:
        self.signature, self.field = signature, signature.scalars
        self.arithmetic = partial(Objects, self)

    def encode(self, vector: Vector) -> Terms:
        return vector

    def decode(self, terms: Terms, divisor: Any = 1) -> Vector:
        inverse = ~self.field(divisor)
        return {key: value * inverse for key, value in terms.items()}

    def cofactors(self, value: Any, lead: Any) -> tuple[Any, Any]:
        return (value if lead.is_one() else value / lead), None

    def primitive(self, values: list[Any]) -> list[Any]:
        inverse = ~values[0]
        return [value * inverse for value in values]

    def size(self, value: Any) -> int:
        return int(value.denominator().nbits())

    def residues(self, vectors: Sequence[Terms], prime: int) -> tuple[Terms, ...] | None:
        """The vectors at random parameters modulo a prime, or ``None`` if that has no meaning or loses a term."""
        root = generator_modulo(self.signature.ground, prime)
        point = [int(randrange(prime)) for _ in self.signature.parameters]
        if root is None:
            return None
        try:
            images = tuple({key: sum(residue(number, root, prime) * prod(map(pow, point, powers, repeat(prime)))
                                     for powers, number in self._terms(value)) % prime
                            for key, value in terms.items()} for terms in vectors)
        except ValueError:  # the prime divides a denominator
            return None
        return images if all(all(terms.values()) for terms in images) else None

    def _terms(self, value: Any) -> Iterable[tuple[Any, Any]]:
        return [((), value)]


class Polynomials(Numbers):
    """Rational functions in the parameters and the inverted variables, as polynomials."""

    def __init__(self, signature: Signature) -> None:
        super().__init__(signature)
        self.ring = self.field.ring()
        self.variables = self.ring.gens()[len(signature.parameters):]

    def encode(self, vector: Vector) -> Terms:
        common = self.ring.one()
        denominators = {value.denominator() for value in vector.values() if not value.denominator().is_one()}
        if not denominators:
            return {key: value.numerator() for key, value in vector.items()}
        for denominator in denominators:
            common *= exact_quotient(denominator, denominator.gcd(common))
        return {key: value.numerator() * exact_quotient(common, value.denominator()) for key, value in vector.items()}

    def decode(self, terms: Terms, divisor: Any = 1) -> Vector:
        divisor = self.ring(divisor)
        if divisor.is_constant():
            inverse, one = ~divisor.lc(), self.ring.one()
            shared = {id(value): value for value in terms.values()}  # a hash would cost as much as the fraction
            fractions = {at: fraction_from(self.field, value._lmul_(inverse), one) for at, value in shared.items()}
            return {key: fractions[id(value)] for key, value in terms.items()}
        return {key: value / divisor for key, value in terms.items()}

    def cofactors(self, value: Any, lead: Any) -> tuple[Any, Any]:
        if not lead.is_constant():
            common = value.gcd(lead)
            value, lead = exact_quotient(value, common), exact_quotient(lead, common)
        return (exact_quotient(value, lead), None) if lead.is_constant() else (value, lead)

    def primitive(self, values: list[Any]) -> list[Any]:
        common = self.ring.zero()
        for value in sorted(values, key=lambda value: value.number_of_terms()):
            common = common.gcd(value)
            if common.is_constant():
                break
        else:
            values = [exact_quotient(value, common) for value in values]
        if self.signature.ground is QQ:
            unit = _content([c for value in values for c in value.coefficients()]) * values[0].lc().sign()
        else:
            unit = values[0].lc()
        return values if unit.is_one() else [value * ~unit for value in values]

    def size(self, value: Any) -> int:
        return 10 * int(value.number_of_terms())

    def derivative(self, value: Any, variable: int) -> Any:
        return value.derivative(self.variables[variable])

    def _terms(self, value: Any) -> Iterable[tuple[Any, Any]]:
        return value.dict().items()


Coefficients = Rationals | Numbers


def generator_modulo(ground: Any, prime: int) -> int | None:
    """An image of the ground field's generator modulo a prime."""
    if ground is QQ:
        return 0
    polynomial = ground.polynomial().numerator()
    roots = pari(polynomial.list()).Polrev().polrootsmod(prime) if polynomial.lc() % prime else []
    return int(roots[0].lift()) if len(roots) else None


def residue(number: Any, root: int, prime: int) -> int:
    """The image of a number when the generator goes to ``root``. A denominator that vanishes is a ``ValueError``."""
    return sum(int(c.numerator()) * pow(int(c.denominator()), -1, prime) * pow(root, k, prime)
               for k, c in enumerate(number.list())) % prime


def exact_quotient(value: Any, divisor: Any) -> Any:
    return value * ~divisor.lc() if divisor.is_constant() else value // divisor


def _content(numbers: list[Any]) -> Any:
    return GCD_list(list(map(Rational.numerator, numbers))) / LCM_list(set(map(Rational.denominator, numbers)))


def as_rational(scalar: Any) -> Any:
    """The scalar as a rational number, or ``None``."""
    if hasattr(scalar.parent(), "ring"):
        numerator, denominator = scalar.numerator(), scalar.denominator()
        if not (numerator.is_constant() and denominator.is_constant()):
            return None
        scalar = numerator.lc() / denominator.lc()
    return QQ(scalar) if scalar.parent() is QQ or scalar.is_rational() else None


def coefficients_for(signature: Signature, vectors: Iterable[Vector]) -> Coefficients:
    """The cheapest kind of coefficients that holds these vectors."""
    if signature.scalars is QQ or all(as_rational(value) is not None for v in vectors for value in v.values()):
        return Rationals(signature)
    return general_coefficients(signature)


def general_coefficients(signature: Signature) -> Numbers:
    return Polynomials(signature) if signature.scalar_names else Numbers(signature)

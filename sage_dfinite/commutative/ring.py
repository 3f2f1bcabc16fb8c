"""Single polynomials over ``K``, held flat: normal forms, factors, and the way back to Sage's nested rings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

from sage.misc.misc_c import prod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

Polynomial: TypeAlias = Any  # an element of a Sage polynomial ring
Exponent: TypeAlias = tuple[int, ...]


def degrevlex(exponent: Exponent) -> tuple[int, Exponent]:
    """Return a key that sorts exponents in the degree reverse lexicographic order."""
    return sum(exponent), tuple(-e for e in reversed(exponent))


@dataclass(frozen=True)
class Ring:
    """The ring ``K[variables]``, whose elements are held in ``flat = ground[parameters..., variables...]``.

    A variable is known by its index in ``variables``. The term order is degrevlex, whatever that of ``flat`` is.
    """

    flat: Any
    parameter_count: int = 0

    @staticmethod
    def named(ground: Any, parameters: Sequence[str], variables: Sequence[str]) -> Ring:
        """Return ``ground(parameters)[variables]``."""
        names = (*parameters, *variables)
        return Ring(PolynomialRing(ground, len(names), names), len(parameters))

    @property
    def ground(self) -> Any:
        """The rational field or an absolute number field."""
        return self.flat.base_ring()

    @property
    def parameters(self) -> tuple[Polynomial, ...]:
        """The generators of ``flat`` that are units."""
        return self.flat.gens()[: self.parameter_count]

    @property
    def variables(self) -> tuple[Polynomial, ...]:
        """The other generators of ``flat``."""
        return self.flat.gens()[self.parameter_count :]

    def coefficients(self, f: Polynomial) -> dict[Exponent, dict[Exponent, Any]]:
        """Group the terms of ``f`` by the exponent of the variables, then by that of the parameters."""
        groups: dict[Exponent, dict[Exponent, Any]] = defaultdict(dict)
        for key, coefficient in f.dict().items():
            exponent = tuple(key)
            groups[exponent[self.parameter_count :]][exponent[: self.parameter_count]] = coefficient
        return dict(groups)

    def leading_exponent(self, f: Polynomial) -> Exponent:
        """Return the exponent of the variables in the leading term of ``f``, which is not zero."""
        if self._leads_in_sage(f):
            return tuple(f.lm().exponents()[0])[self.parameter_count :]
        return max(self.coefficients(f), key=degrevlex)

    def _leads_in_sage(self, f: Polynomial) -> bool:
        """Tell whether the leading term in ``flat``, which Sage finds at once, is the one over ``K``."""
        return self.flat.term_order().name() == "degrevlex" and not any(f.degrees()[: self.parameter_count])

    def sort_key(self, f: Polynomial) -> Any:
        """Return a key that sorts polynomials by degree, and in a fixed order that puts ``x`` before ``y``."""
        exponents = sorted(self.coefficients(f), key=degrevlex, reverse=True)
        return [(sum(exponent), exponent[::-1]) for exponent in exponents], str(f)

    def is_unit(self, f: Polynomial) -> bool:
        """Tell whether ``f`` is a nonzero element of ``K``."""
        return bool(f) and not any(f.degrees()[self.parameter_count :])

    def normalize(self, f: Polynomial) -> Polynomial:
        """Return the one multiple of ``f`` over ``K`` that is primitive in the parameters and leads with 1."""
        if not f:
            return f
        if self._leads_in_sage(f):
            return f * ~f.lc()
        groups = self.coefficients(f)
        if any(f.degrees()[: self.parameter_count]):
            padding = (0,) * len(self.variables)
            parts = [self.flat({e + padding: c for e, c in group.items()}) for group in groups.values()]
            f //= reduce(lambda g, h: g.gcd(h), parts)
            groups = self.coefficients(f)
        leading = groups[max(groups, key=degrevlex)]
        return f * ~leading[max(leading, key=degrevlex)]

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Return the normalized greatest common divisor; 0 for no polynomials."""
        divisor = self.flat.zero()
        for f in filter(None, map(self.flat, polynomials)):
            divisor = divisor.gcd(f) if divisor else f
            if self.is_unit(divisor):
                return self.flat.one()
        return self.normalize(divisor)

    def lcm(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Return the normalized least common multiple; 1 for no polynomials."""
        multiple = self.flat.one()
        for f in map(self.flat, polynomials):
            if not f:
                return f
            if not self.is_unit(f):
                multiple *= f // multiple.gcd(f)
        return self.normalize(multiple)

    def factor(self, f: Polynomial) -> list[tuple[Polynomial, int]]:
        """Return the normalized irreducible factors of ``f`` over ``K`` with their multiplicities, sorted."""
        if not f:
            raise ValueError("the zero polynomial has no factorization")
        if self.is_unit(f):
            return []
        # By Gauss's lemma, the factors over K are those over the ground field that involve a variable.
        factors = [(self.normalize(g), int(power)) for g, power in f.factor() if not self.is_unit(g)]
        return sorted(factors, key=lambda factor: self.sort_key(factor[0]))

    def squarefree_part(self, f: Polynomial) -> Polynomial:
        """Return the normalized product of the distinct irreducible factors of ``f`` over ``K``; 0 for 0."""
        if not f or self.is_unit(f):
            return self.normalize(f)
        return self.normalize(f // self.gcd([f, *(f.derivative(x) for x in self.variables)]))

    def to_sage(self, f: Polynomial, target: Any) -> Polynomial:
        """Return ``f`` in the nested ring ``target = K[names]``. Parameters and variables are matched by position."""
        field = target.base_ring()
        numbers, parameters = self._split(field)
        # If the numbers are a relative field, the ground field was made from it by ``absolute_field``.
        embed = numbers if numbers.is_absolute() else self.ground.structure()[0]

        def constant(group: dict[Exponent, Any]) -> Any:
            return sum(field(embed(c)) * prod(map(pow, parameters, powers)) for powers, c in group.items())

        return target({exponent: constant(group) for exponent, group in self.coefficients(f).items()})

    def _split(self, field: Any) -> tuple[Any, list[Any]]:
        """Return the number field below ``field``, and the parameters; in a tower, the innermost come first."""
        parameters: list[Any] = []
        level = field
        while len(parameters) < self.parameter_count:
            parameters[:0] = map(field, level.gens())
            level = level.base_ring()
        return level, parameters

"""Rational functions near the generic point of an irreducible hypersurface, up to a power of its equation."""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.algebra.scalars import fraction_from
from sage_dfinite.commutative import Polynomial, Ring
from sage_dfinite.fuchsian.charts import Function
from sage_dfinite.fuchsian.functions import Functions, pseudo_divide


class Germs:
    """A truncated function is a power of ``h`` times a remainder: a polynomial in the ``pivot`` over the others."""

    def __init__(self, ring: Ring, h: Polynomial) -> None:
        self.h, self.pivot, self.field = h, Functions(ring, h).pivot, ring.flat.fraction_field()
        self.ring = ring
        self._inverses: dict[tuple[Polynomial, int], Function] = {}

    def _split(self, f: Polynomial) -> tuple[int, Polynomial]:
        """The multiplicity of ``h`` in a nonzero polynomial, and the other factor."""
        count = 0
        while not (division := f.quo_rem(self.h))[1]:
            count, f = count + 1, division[0]
        return count, f

    def order(self, f: Function) -> int:
        """The order to which a nonzero function vanishes on the hypersurface."""
        return self._split(f.numerator())[0] - self._split(f.denominator())[0]

    def cleared(self, row: Sequence[Function]) -> tuple[Polynomial, list[Function]]:
        """A unit, and the row times it, whose only poles lie on the hypersurface. Inverting units is dear."""
        unit = self._split(self.ring.lcm(c.denominator() for c in row))[1]
        return unit, [unit * c for c in row]

    def power(self, exponent: int) -> Function:
        return self.field(self.h) ** exponent

    def truncated(self, f: Function, precision: int) -> Function:
        """The one truncated function that differs from ``f`` by a function of order ``precision`` or more."""
        if not f:
            return f
        (zeros, top), (poles, bottom) = self._split(f.numerator()), self._split(f.denominator())
        digits = precision - zeros + poles
        if digits <= 0:
            return self.field.zero()
        content = self.ring.gcd(bottom.coefficient({self.pivot: k}) for k in range(bottom.degree(self.pivot) + 1))
        bottom //= content
        if (bottom, digits) not in self._inverses:
            self._inverses[bottom, digits] = self._inverse(bottom, digits)
        unit = self._remainder(self._remainder(self.field(top), digits) * self._inverses[bottom, digits], digits)
        unit *= self.power(zeros - poles) / content
        scale = ~unit.denominator().lc()  # Sage cancels no numbers
        return fraction_from(self.field, scale * unit.numerator(), scale * unit.denominator())

    def _remainder(self, f: Function, digits: int) -> Function:
        """A function whose denominator is free of the pivot, modulo a power of ``h``."""
        x, modulus, top, bottom = self.pivot, self.h**digits, f.numerator(), f.denominator()
        degree = modulus.degree(x)
        lead = modulus.coefficient({x: degree})
        while (excess := top.degree(x) - degree) >= 0:
            top, bottom = lead * top - top.coefficient({x: degree + excess}) * x**excess * modulus, lead * bottom
        return self.field(top) / bottom

    def _inverse(self, unit: Polynomial, digits: int) -> Function:
        """Euclid's algorithm inverts modulo ``h``, and Newton's doubles the digits."""
        if unit.degree(self.pivot) <= 0:
            return ~self.field(unit)
        inverse, rest = self.field.one(), self._remainder(self.field(unit), 1)
        while rest.numerator().degree(self.pivot) > 0:
            cofactor = pseudo_divide(self.h, rest.numerator(), self.pivot)[0]
            inverse, rest = self._remainder(inverse * cofactor, 1), self._remainder(rest * cofactor, 1)
            top = rest.numerator()
            scale = self.field(rest.denominator()) / top.coefficient({self.pivot: top.degree(self.pivot)})
            inverse, rest = scale * inverse, scale * rest
        inverse, known = inverse / rest, 1
        while known < digits:
            known = min(2 * known, digits)
            inverse = self._remainder(inverse * (2 - unit * inverse), known)
        return inverse

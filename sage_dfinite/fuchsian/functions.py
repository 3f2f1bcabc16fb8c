"""Polynomials in ``s`` over the function field of an irreducible hypersurface."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import count

from sage_dfinite.commutative import Ideal, Polynomial, Ring


def _leading(f: Polynomial, x: Polynomial) -> Polynomial:
    return f.coefficient({x: f.degree(x)}) if f else f


def pseudo_divide(f: Polynomial, g: Polynomial, x: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and remainder of ``f``, times a power of the leading coefficient of ``g`` in ``x``, by ``g``."""
    quotient, degree, lead = f.parent().zero(), g.degree(x), _leading(g, x)
    while f and f.degree(x) >= degree:
        term = _leading(f, x) * x ** (f.degree(x) - degree)
        quotient, f = lead * quotient + term, lead * f - term * g
    return quotient, f


class Functions:
    """
    The ring ``L[s]`` for the field ``L`` of functions on ``equation = 0``, held in ``ring = K[x, s]``.

    A polynomial stands for all its multiples by ``L``. The ``pivot`` is the first variable of least positive degree
    in the equation, so that ``L`` is a finite extension of the field of the other variables.
    """

    def __init__(self, ring: Ring, equation: Polynomial) -> None:
        self.ring, self.equation, self.s = ring, ring.flat(equation), ring.variables[-1]
        self.pivot = min((x for x in ring.variables if self.equation.degree(x)), key=self.equation.degree)

    def leading(self, f: Polynomial) -> Polynomial:
        return _leading(f, self.s)

    def reduced(self, f: Polynomial) -> Polynomial:
        return pseudo_divide(f, self.equation, self.pivot)[1]

    def normalized(self, f: Polynomial) -> Polynomial:
        """The one reduced, primitive multiple of ``f`` whose leading coefficient is free of the pivot."""
        f = self._primitive(self.reduced(f))
        while self.leading(f).degree(self.pivot) > 0:
            cofactor = pseudo_divide(self.equation, self.leading(f), self.pivot)[0]
            f = self._primitive(self.reduced(cofactor * f))
        return f

    def _primitive(self, f: Polynomial) -> Polynomial:
        content = self.ring.gcd(f.coefficient({self.s: k}) for k in range(f.degree(self.s) + 1))
        return self.ring.normalize(f // content) if f else f

    def gcd(self, f: Polynomial, g: Polynomial) -> Polynomial:
        f, g = self.normalized(f), self.normalized(g)
        while g:
            f, g = g, self.normalized(pseudo_divide(f, g, self.s)[1])
        return f

    def quotient(self, f: Polynomial, divisor: Polynomial) -> Polynomial:
        return self.normalized(pseudo_divide(f, divisor, self.s)[0])

    def lcm(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        return reduce(lambda f, g: self.quotient(f * g, self.gcd(f, g)), map(self.normalized, polynomials))

    def constant_part(self, f: Polynomial) -> Polynomial:
        """The largest divisor in ``K[s]`` of a normalized polynomial."""
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Polynomial]] = {}
        padding = (0,) * (len(self.ring.variables) - 1)
        for exponents, group in self.ring.coefficients(f).items():
            groups.setdefault(exponents[:-1], {}).update(
                {powers + padding + exponents[-1:]: c for powers, c in group.items()})
        return self.ring.gcd(map(self.ring.flat, groups.values()))

    def factors(self, f: Polynomial) -> list[Polynomial]:
        """The distinct irreducible factors of a normalized polynomial; those in ``K[s]`` are only factored over K."""
        f = self.quotient(f, self.gcd(f, f.derivative(self.s)))
        constant = self.constant_part(f)
        moving = [g for g, _ in self.ring.factor(f // constant) if g.degree(self.s) > 0]
        return [*(g for g, _ in self.ring.factor(constant)), *(factor for g in moving for factor in self._split(g))]

    def _split(self, f: Polynomial) -> list[Polynomial]:
        """Trager's algorithm (1976): after a shift that makes the norm squarefree, its factors give those of ``f``."""
        s, pivot = self.s, self.pivot
        if f.degree(s) == 1 or self.equation.degree(pivot) == 1:
            return [f]
        norms = ((k, f.subs({s: s + k * pivot}).resultant(self.equation, pivot)) for k in count())
        k, norm = next((k, norm) for k, norm in norms if not norm.gcd(norm.derivative(s)).degree(s))
        return [self.gcd(f, g.subs({s: s - k * pivot})) for g, _ in self.ring.factor(norm) if g.degree(s) > 0]

    def multiples(self, f: Polynomial) -> tuple[Polynomial, ...]:
        """Generators of the multiples in ``L[s]`` of a normalized polynomial that lie in ``K[x, s]``."""
        return Ideal(self.ring, [self.equation, f]).saturation(self.leading(f)).generators

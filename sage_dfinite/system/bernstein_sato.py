"""The public functions of one polynomial: its b-function, its functional equation, the annihilators of its powers."""

from __future__ import annotations

from math import prod
from typing import Any, NamedTuple

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.points import read_point
from sage_dfinite.algebra.polynomials import read_polynomial
from sage_dfinite.algebra.reading import read_scalar
from sage_dfinite.algebra.scalars import base_element
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.bfunction import powers
from sage_dfinite.bfunction.bernstein_sato import ALGORITHMS, reduced_roots
from sage_dfinite.bfunction.function import Roots
from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system import System
from sage_dfinite.system.bfunctions import ring_named


class FunctionalEquation(NamedTuple):
    r"""
    The identity ``operator(f^(s+1)) == denominator * polynomial * f^s``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: functional_equation("x^2").operator
        1/4*Dx^2
    """

    polynomial: Any
    operator: Any
    denominator: Any

    def _latex_(self) -> str:
        factor = "" if self.denominator == 1 else rf"\left({latex(self.denominator)}\right)"
        return (rf"\left({latex(self.operator)}\right) f^{{{self.polynomial.variable_name()}+1}} = {factor}"
                rf"\left({latex(self.polynomial)}\right) f^{{{self.polynomial.variable_name()}}}")


def _read(f: Any, variables: Any, parameters: Any) -> tuple[Signature, Terms]:
    operator = read_polynomial(f, variables, parameters)
    if not operator._terms:
        raise ValueError("the polynomial f must not be zero: 0^s has no annihilator and no b-function")
    return operator._signature, operator._terms


def _polynomial(ring: Any, roots: Roots | None) -> Any:
    if roots is None:
        return ring.one()
    s = PolynomialRing(QQ, "s").gen()
    b = prod((s + alpha for alpha in roots.elements()), start=s + 1)
    return b if b.parent() is ring else ring(b.list())


def bernstein_sato_polynomial(f: Any, point: Any = None, *, algorithm: str | None = None, proof: bool | None = None,
                              executor: Any = None, name: str | None = None, variables: Any = None,
                              parameters: Any = None) -> Any:
    r"""
    Return the Bernstein–Sato polynomial: the least monic `b` with `P f^{s+1} = b(s) f^s` for some operator `P`.

    INPUT:

    - ``f`` -- a nonzero polynomial, a string or a symbolic expression
    - ``point`` -- a sequence or dict of coordinates, for the local polynomial; by default the global one
    - ``algorithm`` -- by default the quickest route; ``"annihilator"`` for the general route with no
      shortcut; ``"oaku"`` for Algorithm 5.4 of Oaku, *An algorithm of computing b-functions* (1997)
    - ``proof`` -- ``False`` accepts an answer on which two random primes agree
    - ``executor`` -- a ``concurrent.futures.Executor``; threads by default
    - ``name`` -- the name of the variable `s`
    - ``variables``, ``parameters`` -- which names of ``f`` are which; by default all are variables

    OUTPUT: a polynomial with the factor `s + 1`; but 1 for a constant, and at a point off `f = 0`

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: R.<x,y> = QQ[]
        sage: bernstein_sato_polynomial(x^2 + y^3).factor()
        (s + 5/6) * (s + 1) * (s + 7/6)

    A curve with a cusp and a node::

        sage: f = y^2 - x^3*(x - 1)^2
        sage: bernstein_sato_polynomial(f).factor()
        (s + 5/6) * (s + 7/6) * (s + 1)^2
        sage: bernstein_sato_polynomial(f, (1, 0)).factor()
        (s + 1)^2

    With parameters the answer holds for generic values::

        sage: bernstein_sato_polynomial("x^3 + y^3 + a*x*y", parameters="a")
        s^2 + 2*s + 1

    ALGORITHM:

    Sums and products in separate variables are split, and semi-quasi-homogeneous isolated singularities
    are read from the Brieskorn lattice. Everything else goes through the annihilator of `f^s`.
    """
    if algorithm not in (None, *ALGORITHMS):
        raise ValueError(f"the algorithm must be 'annihilator', 'oaku' or None, not {algorithm!r}")
    signature, terms = _read(f, variables, parameters)
    place = None if point is None else read_point(signature, point)
    ring = ring_named(signature, name)
    with computation(proof, executor):
        return _polynomial(ring, reduced_roots(signature, terms, place, algorithm))


def functional_equation(f: Any, point: Any = None, *, proof: bool | None = None, executor: Any = None,
                        name: str | None = None, variables: Any = None, parameters: Any = None) -> FunctionalEquation:
    r"""
    Return ``(polynomial, operator, denominator)`` with ``operator(f^(s+1)) == denominator * polynomial * f^s``.

    The arguments are those of :func:`bernstein_sato_polynomial`. The denominator does not vanish at the point.
    Without a point it is 1, and the operator has the least possible order.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: functional_equation("x^2 + y^2")
        FunctionalEquation(polynomial=s^2 + 2*s + 1, operator=1/4*Dx^2 + 1/4*Dy^2, denominator=1)
        sage: b, P, a = functional_equation("x^2*(x - 1)", [1])
        sage: b, a
        (s + 1, x)
    """
    signature, terms = _read(f, variables, parameters)
    place = None if point is None else read_point(signature, point)
    target = signature if place is None else place.signature
    large = _with_s(target, name)
    with computation(proof, executor):
        roots, operator, denominator = powers.functional_equation(signature, terms, place)
    return FunctionalEquation(_polynomial(ring_named(signature, large.central[-1]), roots),
                              algebra_of(large)._from_terms(operator), base_element(target, denominator))


def _with_s(signature: Signature, name: str | None) -> Signature:
    wanted = ring_named(signature, name).variable_name()
    larger = signature.with_central(wanted)
    if name is not None and larger.central[-1] != wanted:
        raise ValueError(f"the name {name} is that of a variable or derivation: choose another")
    return larger


def annihilator_of_power(f: Any, exponent: Any = None, *, proof: bool | None = None, executor: Any = None,
                         name: str | None = None, variables: Any = None, parameters: Any = None) -> System:
    r"""
    Return the ideal of `f^s` in `D[s]`, or that of ``f^exponent`` in `D`.

    The exponent may be any constant. The other arguments are those of :func:`bernstein_sato_polynomial`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: annihilator_of_power("x^2 + y^3").gens()
        (-3*x*Dx - 2*y*Dy + 6*s, -3*y^2*Dx + 2*x*Dy)

    For some exponents there are more equations than putting a value for `s` gives::

        sage: annihilator_of_power("x", 2).gens()
        (x*Dx - 2, Dx^3)
    """
    signature, terms = _read(f, variables, parameters)
    with computation(proof, executor):
        if exponent is not None:
            return System(powers.annihilator_of_power(signature, terms, read_scalar(signature, exponent)), True)
        large = _with_s(signature, name)
        return System(Submodule(large, powers.annihilator_of_symbolic_power(signature, terms).vectors), True)

"""Linear differential operators as Sage elements."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import RingElement
from sage.structure.richcmp import op_EQ, op_NE

from sage_dfinite.algebra import transforms
from sage_dfinite.algebra.fields import multivariate_ring
from sage_dfinite.algebra.limits import check_power
from sage_dfinite.algebra.printing import LatexPrinter, TextPrinter
from sage_dfinite.algebra.reading import (
    read_assignments,
    read_integer,
    read_scalar,
    read_variable,
    read_variables,
    read_weight,
    v_weight,
)
from sage_dfinite.algebra.scalars import (
    as_scalar,
    base_element,
    by_derivations,
    common_denominator,
    inverse_scalar,
    polynomial_of,
    scalar_parts,
)
from sage_dfinite.algebra.signature import Key, Signature, Terms
from sage_dfinite.algebra.transport import move, substitute, without_names
from sage_dfinite.kernel import operators


def _coefficient_hash(signature: Signature, terms: Terms) -> int:
    """Hash an operator of order 0 as its polynomial does, whichever variables are inverted."""
    polynomial = replace(signature, inverted=()) if signature.inverted else signature
    try:
        return hash(base_element(polynomial, move(terms, signature, polynomial)))
    except OverflowError:  # an exponent that Sage's polynomials cannot hold
        return 1
    except ValueError:  # a true fraction
        _, denominator = scalar_parts(signature, ~common_denominator(signature, terms))
        degrees = map(max, zip(*denominator, strict=True))
        return hash(frozenset((x, d) for x, d in zip(signature.scalar_names, degrees, strict=True) if d))


class Operator(RingElement):
    r"""
    A linear differential operator: an element of a :func:`~sage_dfinite.WeylAlgebra`.

    Division by a nonzero constant, or by a rational function where the algebra has those, multiplies by its
    inverse on the right.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: R.<x> = QQ[]
        sage: D.<Dx> = WeylAlgebra(R)
        sage: (Dx + x)^2 / 2
        1/2*Dx^2 + x*Dx + 1/2*x^2 + 1/2
        sage: latex(x*Dx^2 - 1)
        x \partial_{x}^{2} - 1
    """

    def __init__(self, parent: Any, terms: Terms) -> None:
        RingElement.__init__(self, parent)
        self._terms = terms

    @property
    def _signature(self) -> Signature:
        return self.parent()._signature

    def _like(self, terms: Terms, signature: Signature | None = None) -> Operator:
        parent = self.parent() if signature is None else self.parent()._with(signature)
        return parent._from_terms(terms)

    def _repr_(self) -> str:
        return TextPrinter(self._signature).operator(self._terms)

    def _latex_(self) -> str:
        return LatexPrinter(self._signature).operator(self._terms)

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.algebra import storage

        return storage.load_operator, (
            storage.FORMAT,
            self.parent(),
            storage.encode_terms(self._signature, self._terms),
        )

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __hash__(self) -> int:
        signature, total = self._signature, 0
        for orders, terms in by_derivations(signature, self._terms).items():
            value = _coefficient_hash(signature, terms)
            derivations = frozenset((x, m) for x, m in zip(signature.variables, orders, strict=True) if m)
            total ^= hash((derivations, value)) if derivations else value
        return total

    def _richcmp_(self, other: Operator, op: int) -> Any:
        return (self._terms == other._terms) == (op == op_EQ) if op in (op_EQ, op_NE) else NotImplemented

    def _add_(self, other: Operator) -> Operator:
        return self._like(operators.add(self._terms, other._terms))

    def _sub_(self, other: Operator) -> Operator:
        return self._like(operators.subtract(self._terms, other._terms))

    def _neg_(self) -> Operator:
        return self._like(operators.negate(self._terms))

    def _mul_(self, other: Operator) -> Operator:
        return self._like(self._signature.multiply(self._terms, other._terms))

    def _div_(self, other: Operator) -> Operator:
        return self._mul_(~other)

    def __pow__(self, exponent: Any, modulus: None = None) -> Operator:
        count = read_integer(exponent, "the exponent of an operator")
        check_power(self._signature, self._terms, abs(count))
        return RingElement.__pow__(self, count)

    def __invert__(self) -> Operator:
        if not self:
            raise ZeroDivisionError("division of an operator by zero")
        return self._like({self._signature.key(): inverse_scalar(self._signature, self._terms)})

    def __call__(self, function: Any) -> Any:
        r"""
        Apply the operator to a polynomial, a fraction, a power series, a symbolic expression or a string.

        Variables are matched by name.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: R.<x,y> = QQ[]
            sage: P = WeylAlgebra(R)("x*Dx + Dy")
            sage: P(x^3*y), P(1/x), P("y^2")
            (3*x^3*y + x^3, (-1)/x, 2*y)
            sage: S.<t> = QQ[[]]
            sage: WeylAlgebra("t")("Dt - 1")(t.exp(5))
            O(t^4)
        """
        from sage_dfinite.algebra.action import apply_operator

        return apply_operator(self._terms, self._signature, function)

    def subs(self, values: dict[Any, Any] | None = None, /, **named: Any) -> Operator:
        r"""
        Return the operator, in the same algebra, with constants put in for parameters or central letters.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x", parameters="a", central="s")("a*Dx - s*x").subs(a=2, s="a + 1")
            2*Dx - a*x - x
        """
        signature = self._signature
        scalars = {x: read_scalar(signature, c) for x, c in read_assignments(signature, values, named).items()}
        return self._like(substitute(self._terms, signature, scalars))

    def is_unit(self) -> bool:
        r"""
        Tell whether the operator has an inverse in its algebra.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x")
            sage: D("x").is_unit(), D.rational()("x").is_unit()
            (False, True)
        """
        return bool(as_scalar(self._signature, self._terms))

    def monomial_coefficients(self, copy: bool = True) -> dict[Key, Any]:
        r"""
        Return a new dict from the exponents of the derivations to their left coefficient in the base ring.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y")("Dx*x*y + Dx").monomial_coefficients()
            {(0, 0): y, (1, 0): x*y + 1}
        """
        groups = by_derivations(self._signature, self._terms)
        return {orders: base_element(self._signature, groups[orders]) for orders in sorted(groups)}

    def _order_weight(self) -> tuple[int, ...]:
        return (0,) * self._signature.n + (1,) * self._signature.n

    def order(self) -> Any:
        r"""
        Return the total degree in the derivations; -1 for the zero operator.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y")("x^5*Dx*Dy + Dx").order()
            2
        """
        return Integer(operators.degree(self._terms, self._order_weight()) if self else -1)

    def principal_symbol(self) -> Any:
        r"""
        Return the terms of highest order, as a polynomial in which ``xi_x`` stands for ``Dx``.

        OUTPUT: an element of ``K[x, y, xi_x, xi_y]``; inverted variables lie in the coefficients

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y")("x*Dx^2 - Dy^2 + Dx").principal_symbol()
            x*xi_x^2 - xi_y^2
        """
        signature = self._signature
        columns = [i for i in range(signature.width) if i not in signature.inverted]
        names = signature.symbol_ring.variable_names() if columns else ()
        ring = multivariate_ring(signature.coefficient_field, [names[i] for i in columns])
        return polynomial_of(signature, operators.initial_form(self._terms, self._order_weight()), ring, columns)

    def initial_form(self, weight: Any) -> Operator:
        r"""
        Return the terms of the largest weight.

        INPUT:

        - ``weight`` -- `n` rational numbers `w`, for `-w` on the variables and `w` on the derivations;
          or `2n` numbers `(u, v)` with `u + v \geq 0`

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: P = WeylAlgebra("x")("x*(1 - x)*Dx^2 + Dx + 1")
            sage: P.initial_form([1])
            x*Dx^2 + Dx
            sage: P.initial_form([1, 1])
            -x^2*Dx^2
        """
        signature = self._signature
        weights = read_weight(signature, weight)
        transforms.require_polynomial(signature, [i for i in range(signature.n) if weights[i]], "this weight")
        return self._like(operators.initial_form(self._terms, weights))

    def formal_symbol(self, t: Any) -> Operator:
        r"""
        Return the initial form for the weight -1 on the variable ``t`` and 1 on its derivation.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("t,x")("t*Dt - x + t*Dx^2").formal_symbol("t")
            t*Dt - x
        """
        return self.initial_form(v_weight(self._signature, read_variables(self._signature, t))[: 2 * self._signature.n])

    def psi(self, t: Any) -> Operator:
        r"""
        Return the formal symbol along ``t``, brought to weight 0 and written in `s = t \partial_t`.

        A formal symbol of weight `m` is multiplied on the left by `t^m`, or by `\partial_t^{-m}` if `m < 0`; see
        Definition 3.14 of T. Oaku, *An algorithm of computing b-functions* (1997).

        OUTPUT: an operator in the other variables and a central ``s`` (``s_`` if that name is taken)

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x")
            sage: D("t*Dt^2 + Dx*Dt + 1").psi("t")
            s*Dx + s^2 - s
            sage: D("t*x").psi("t").parent()
            Weyl algebra QQ[x, s]<Dx>
        """
        signature = self._signature
        index = read_variable(signature, t)
        transforms.require_polynomial(signature, [index], "psi")
        transforms.require_plain(signature, "psi")
        terms = operators.psi(self._terms, signature.n, index, signature.width)
        return self._like(terms, signature.without_variables([index]).with_central("s"))

    def homogenize(self, along: Any = None) -> Operator:
        r"""
        Return the operator made homogeneous by a new last central variable ``h`` (``h_`` if that name is taken).

        INPUT:

        - ``along`` -- (optional) a variable or a list of them. Without it, the degree is the total one and
          ``Dx*x = x*Dx + h^2``. With it, the result is the F-homogenization of Oaku (1997): the relations stay,
          and ``h`` has the weight of these variables, -1, while their derivations have weight 1.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: P = WeylAlgebra("t,x")("Dt^2 - x + t")
            sage: P.homogenize()
            Dt^2 + t*h - x*h
            sage: P.homogenize().parent()("Dx*x")
            x*Dx + h^2
            sage: P.homogenize("t")
            h^3*Dt^2 - x*h + t
        """
        signature = self._signature
        transforms.require_plain(signature, "homogenization")
        indices = range(signature.n) if along is None else read_variables(signature, along)
        transforms.require_polynomial(signature, indices, "homogenization")
        if along is None:
            return self._like(operators.homogenize(self._terms, (1,) * signature.width), signature.homogenized())
        return self._like(
            operators.f_homogenize(self._terms, v_weight(signature, indices)), signature.with_central("h")
        )

    def dehomogenize(self) -> Operator:
        r"""
        Undo :meth:`homogenize`: set ``h``, or else the last central variable, to 1.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: P = WeylAlgebra("x")("Dx^2 - x")
            sage: P.homogenize().dehomogenize() == P == P.homogenize("x").dehomogenize()
            True
        """
        signature = self._signature
        if not signature.central:
            raise ValueError("the algebra has no central variable that could be set to 1")
        index = len(signature.central) - 1 if signature.homogenizer is None else signature.homogenizer[0]
        terms = operators.dehomogenize(self._terms, 2 * signature.n + index)
        return self._like(terms, without_names(signature, [signature.central[index]]))

    def adjoint(self) -> Operator:
        r"""
        Return the formal adjoint: each ``Dx`` becomes ``-Dx``, and products are reversed.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x")("x*Dx").adjoint()
            -x*Dx - 1
        """
        return self._like(transforms.adjoint(self._terms, self._signature))

    def fourier(self, along: Any = None) -> Operator:
        r"""
        Return the image under ``x -> -Dx``, ``Dx -> x``, for the variables ``along``, by default for all.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D("Dx^2 - x").fourier()
            Dx + x^2
            sage: D("x*Dx + y").fourier("x")
            -x*Dx + y - 1
        """
        indices = range(self._signature.n) if along is None else read_variables(self._signature, along)
        return self._like(transforms.fourier(self._terms, self._signature, indices))

    def indicial_polynomial(self, point: Any = None) -> Any:
        r"""
        Return a polynomial that vanishes at the initial exponent of every power series solution at the point.

        INPUT:

        - ``point`` -- (default: the origin) a sequence or a dict; coordinates may be algebraic numbers

        OUTPUT: an element of ``K[theta_x, theta_y]``, where ``K`` is enlarged by the coordinates

        ALGORITHM:

        Definition 5.2 of Chen, Kauers, Li and Zhang, *Apparent singularities of D-finite systems* (2019), for the
        graded lexicographic order with the last variable largest. Denominators are cleared first.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y")("x*y*Dy - x*y*Dx + y - x").indicial_polynomial()
            theta_y - 1
            sage: WeylAlgebra("x")("(x^2 - 2)*Dx - 6*x").indicial_polynomial(["sqrt(2)"]).factor()[0]
            (theta_x - 3, 1)
        """
        from sage_dfinite.algebra.points import read_point

        signature, terms = self._signature, self._terms
        transforms.require_plain(signature, "the indicial polynomial")
        polynomial = replace(signature, inverted=())
        if signature.inverted:
            terms = move(operators.scale(common_denominator(signature, terms), terms), signature, polynomial)
        place = read_point(polynomial, point)
        target = place.signature
        indicial = transforms.indicial_terms(place.to_origin(terms), target)
        return polynomial_of(target, indicial, target.theta_ring, range(target.width - target.n))

    def to_differential_weyl_algebra(self) -> Any:
        r"""
        Return the operator as an element of Sage's ``DifferentialWeylAlgebra``.

        Central variables go into its base ring. Calling the algebra converts back.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: P = WeylAlgebra("x,y")("Dx*x*y")
            sage: P.to_differential_weyl_algebra()
            x*y*dx + y
            sage: P.parent()(_) == P
            True
        """
        from sage_dfinite.algebra.conversions import to_differential_weyl_algebra

        return to_differential_weyl_algebra(self._terms, self._signature)

    def to_ore_polynomial(self, variable: Any = None) -> Any:
        r"""
        Return the operator as an element of Sage's ``OrePolynomialRing`` over the base ring.

        INPUT:

        - ``variable`` -- the only variable whose derivation occurs; it can be left out if the operator shows it

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: P = WeylAlgebra(QQ["x"])("Dx^2*x")
            sage: P.to_ore_polynomial()
            x*Dx^2 + 2*Dx
            sage: P.parent()(_) == P
            True
        """
        from sage_dfinite.algebra.conversions import to_ore_polynomial

        index = None if variable is None else read_variable(self._signature, variable)
        return to_ore_polynomial(self._terms, self._signature, index)

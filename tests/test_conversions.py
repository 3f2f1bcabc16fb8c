"""Operators from and to Sage's other algebras, and from symbolic input."""

import pytest

from sage_dfinite import WeylAlgebra

# isort: split
from sage.misc.randstate import set_random_seed
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

from sage_dfinite.algebra.points import read_point
from sage_dfinite.algebra.polynomials import read_polynomial

D = WeylAlgebra("x,y", parameters="a")
x, y, a, Dx = map(SR.symbol, ["x", "y", "a", "Dx"])
u = function("u")(x, y)


@pytest.mark.parametrize("A", [D, WeylAlgebra(QQ["x"]), WeylAlgebra("x", central="s")], ids=str)
def test_differential_weyl_algebra(A):
    set_random_seed(0)
    for _ in range(5):
        P, Q = A.random_element(), A.random_element()
        assert A(P.to_differential_weyl_algebra() * Q.to_differential_weyl_algebra()) == P * Q


@pytest.mark.parametrize(
    "A", [WeylAlgebra(QQ["x"]), WeylAlgebra("x").rational(), WeylAlgebra("x", central="s")], ids=str
)
def test_ore_polynomials(A):
    set_random_seed(0)
    for _ in range(5):
        P, Q = A.random_element(), A.random_element()
        assert A(P.to_ore_polynomial() * Q.to_ore_polynomial()) == P * Q


def test_other_ore_polynomials_are_refused():
    R = QQ["x"]
    for twist in (R.gen() * R.derivation(), R.hom([R.gen() + 1])):
        with pytest.raises(ValueError):
            D(OrePolynomialRing(R, twist, "T").gen())
    with pytest.raises(ValueError, match="one derivation"):
        D("Dx*Dy").to_ore_polynomial()


class OreAlgebraLike:
    """The part of the interface of ore_algebra's algebras that the conversion reads."""

    sigma = delta = None

    def __init__(self, generators):
        self.generators = generators

    def gens(self):
        return self.generators

    def base_ring(self):
        return QQ["x,y"]


class OreOperatorLike:
    def __init__(self, *generators):
        self.algebra = OreAlgebraLike([D(generator) for generator in generators])

    def parent(self):
        return self.algebra

    def polynomial(self):
        return QQ["x,y"]["U,V"]("x*U^2*V - y")


def test_ore_algebra_generators_are_told_by_their_commutators():
    assert D(OreOperatorLike("Dy", "Dx")) == D("x*Dy^2*Dx - y")
    with pytest.raises(ValueError, match="not the derivative"):
        D(OreOperatorLike("x*Dx", "Dy"))


def test_symbolic_equations():
    assert D(u.diff(x, 2) + x * u == 0) == D("Dx^2 + x")
    assert D((x * u.diff(y)).diff(x) == a / 2 * u) == D("Dx*x*Dy - a/2")
    assert D(function("v")(y, x).diff(y)) == D("Dy")
    assert D.rational()(u.diff(x) / (x - 1) + u) == D.rational()("1/(x - 1)*Dx + 1")


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (u.diff(x) * u, "not linear"),
        (u.diff(x) == x, "not homogeneous"),
        (u + function("v")(x, y), "several"),
        (x.sin() * u, "sin"),
        (function("u")(2 * x), "arguments"),
        (x < 1, "inequality"),
        (x * 0.5, "floating-point"),
        ((x + Dx) ** 2, "order"),
    ],
)
def test_symbolic_refusals(expression, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        D(expression)


def test_symbolic_operators_polynomials_and_points():
    assert D(Dx * x / a + (y + 1) ** 2) == D("x*Dx/a + (y + 1)^2")
    A = WeylAlgebra(QuadraticField(2, "r")["x"])
    assert A(SR(2).sqrt() * x) == A("r*x")
    assert read_polynomial(x**2 + a * y, parameters=[a]) == D("x^2 + a*y")
    root, rest = read_point(D._signature, {x: SR(2).sqrt(), y: a + SR(-1).sqrt()}).values
    assert root**2 == 2 and (rest - rest.parent().gen()) ** 2 == -1


def test_action_on_symbolic_functions():
    P = D("Dx^2 + a^2*Dy")
    assert P((a * x).sin() * y.exp()).is_trivial_zero() and P("sin(a x) exp(y)").is_trivial_zero()
    assert D("x*Dx - a")("x^a").expand().subs({x: 4, a: 3}) == 0
    assert D(P(u)) == P

"""Bernstein-Sato polynomials: known values, the routes against each other, and the operators applied to powers."""

import random
from functools import reduce

import pytest
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, annihilator_of_power, functional_equation
from sage_dfinite import bernstein_sato_polynomial as b_of

R = QQ["x,y"]
x, y = R.gens()
s = QQ["s"].gen()


def with_roots(*alphas):
    return s.parent().prod(s + QQ(alpha) for alpha in alphas)


def takes_power_to(operator, f, shift, polynomial):
    """Whether the operator takes f^(s + shift) to polynomial(ring, s)*f^s."""
    ring = PolynomialRing(f.base_ring(), [*f.parent().variable_names(), "s"])
    *variables, exponent = ring.gens()
    f, total, order = ring(f), ring.zero(), operator.order()
    for powers, coefficient in operator.monomial_coefficients().items():
        g, taken = ring.one(), 0  # the derivative so far is g*f^(s + shift - taken)
        for variable, count in zip(variables, powers, strict=True):
            for _ in range(count):
                g = g.derivative(variable) * f + (exponent + shift - taken) * g * f.derivative(variable)
                taken += 1
        total += ring(coefficient) * g * f ** (order - taken)
    return total * f**shift == polynomial(ring, exponent) * f**order


def random_polynomial(rng, ring, terms, degrees):
    def monomial():
        return ring.prod(rng.choices(ring.gens(), k=rng.choice(degrees)))

    return sum(rng.choice([-3, -1, 1, 2]) * monomial() for _ in range(terms)) or ring.gen()


@pytest.mark.parametrize("algorithm", [None, "annihilator", "oaku"])
@pytest.mark.parametrize(("f", "roots"), [
    ("x", [1]), ("x^3*(x - 1)^2", ["1/3", "1/2", "2/3", 1]), ("x^2 + y^3", ["5/6", 1, "7/6"]), ("x*y - 1", [1]),
    ("x^2 - y^2*z", [1, 1, "3/2"]), ("x1*x4 - x2*x3", [1, 2]), ("x^2*y^2", ["1/2", "1/2", 1, 1]),
    ("x^5 + x^2*y^2 + y^5", ["1/2", "1/2", "7/10", "9/10", 1, 1, "11/10", "13/10"]),
])
def test_known_values(f, roots, algorithm):
    assert b_of(f, algorithm=algorithm) == b_of(f, algorithm=algorithm, proof=False) == with_roots(*roots)


@pytest.mark.parametrize("seed", range(12))
def test_the_routes_agree_on_random_polynomials(seed):
    f = random_polynomial(random.Random(seed), R, 3, [2, 3, 3, 4])
    for point in (None, (0, 0)):
        assert b_of(f, point) == b_of(f, point, algorithm="annihilator") == b_of(f, point, algorithm="oaku")


@pytest.mark.parametrize("seed", range(25))
def test_the_brieskorn_lattice_agrees_with_the_general_route(seed):
    rng = random.Random(seed)
    p, q = rng.choice([(3, 7), (4, 5), (4, 6), (5, 5), (3, 8), (4, 7), (5, 6)])
    higher = [x**i * y**j for i in range(p) for j in range(q) if p * q < i * q + j * p < 1.4 * p * q]
    f = x**p + y**q + sum(rng.randint(1, 3) * m for m in rng.sample(higher, min(2, len(higher))))
    f *= rng.choice([1, 1, x]) if p + q < 10 else 1
    assert b_of(f, (0, 0)) == b_of(f, (0, 0), algorithm="annihilator")
    assert b_of(f) == b_of(f, algorithm="annihilator", proof=False)


@pytest.mark.parametrize("f", [
    "x^3 + x*z^2 + y^5 + x^2*y^2", "x^4 + y^4 + z^4 + x^2*y^2*z", "x^3 + y^3 + z^4 + w^4 + x*y*z*w",  # the lattice
    "x*y*(x + y) + z^2*w", "x^2*y^2 + z^2*w^2", "x^5 + x^2*y^2 + y^5 + z^3",  # sums
    "(x^2 - 1)^2 + y^3", "x^2*y + z^3 + 1",
    "(x^2 + y^3)*z^2*(z - 1)^3", "(x*y - 1)^2*(z^2 + w^2)", "x*(y + 1)*(x + 2)^2",  # products
    "x^2*(x - 1)^2 + y^3 + x^3*y^2*(x - 1)^2",  # singular away from the origin too
])
def test_each_shortcut_agrees_with_the_general_route(f):
    origin = [0] * len(set(f) & set("xyzw"))
    assert b_of(f) == b_of(f, algorithm="annihilator")
    assert b_of(f, origin) == b_of(f, origin, algorithm="annihilator")


@pytest.mark.parametrize(("f", "points"), [
    ("y^2 - x^3*(x - 1)^2", [(0, 0), (1, 0)]),
    ("(y^2 - x^3)*(2*y - 3*x + 1)", [(0, 0), (1, 1), ("1/4", "-1/8")]),
    ("y^2 - (x^2 + 1)^3*x^4", [(0, 0), ("sqrt(-1)", 0)]),
    ("y^2*(y - x^2)*(x - 2)", [(0, 0), (2, 0), (2, 4), (1, 0)]),
])
def test_the_global_polynomial_is_the_lcm_of_the_local_ones(f, points):
    local = [b_of(f, point) for point in points]
    assert len(set(local)) > 1
    assert reduce(lambda a, b: a.lcm(b), local) == b_of(f)


def test_local_polynomials_off_the_curve_and_along_a_singular_line():
    assert b_of("x^2 + y^3", (1, 1)) == 1
    assert b_of("x^2 + y^3", {"x": 1, "y": -1}) == s + 1
    assert b_of("x^2 - y^2*z", (0, 0, 1)) == (s + 1) ** 2
    assert b_of("x^4 + y^5 + x*y^4*z", (0, 0, 1)) == b_of("x^4 + y^5 + x*y^4")
    assert b_of("x^3 - y^2*z^2*(z - 1)", (0, 0, 2)) == b_of("x^3 - y^2")


def test_other_fields():
    K = QuadraticField(-1, "i")
    u, v = K["u,v"].gens()
    assert b_of((u + K.gen() * v) ** 2 + v**3).list() == b_of("x^2 + y^3").list()
    generic = b_of("x^4 + y^5 + x*y^4")
    for algorithm in (None, "annihilator"):
        for proof in (True, False):
            b = b_of("x^4 + y^5 + a*x*y^4", parameters="a", algorithm=algorithm, proof=proof)
            assert b.list() == generic.list()
    u, v = PolynomialRing(K["a,c"].fraction_field(), "u,v").gens()
    a = u.base_ring().gen()
    assert b_of(u * v * (u + K.gen() * v) * (u + a * v - 1)).list() == b_of("x*y*(x + y)").list()
    assert b_of("(x - a)^2*x^3", ["a"], parameters="a").list() == b_of("x^2").list()


@pytest.mark.parametrize(("f", "point"), [
    (x**2 + y**3, None), (3 * x * y * (x + y), None), (y / 2, None), (R(5), None), (x**2 + y**3, (1, 1)),
    (y**2 - x**3 * (x - 1) ** 2, (0, 0)), (y**2 - x**3 * (x - 1) ** 2, (1, 0)), (y**2 * (y - x**2), (3, 0)),
    (x**2 + y**3, (1, -1)), *((random_polynomial(random.Random(seed), R, 3, [2, 3]), None) for seed in range(5)),
])
def test_the_functional_equation_holds(f, point):
    b, operator, denominator = functional_equation(f, point)
    assert b == b_of(f, point)
    assert takes_power_to(operator, f, 1, lambda ring, s: ring(denominator) * b(s))
    assert R(denominator)(*point) != 0 if point else denominator == 1


def test_the_functional_equation_with_a_parameter():
    u, v = PolynomialRing(QQ["a,c"].fraction_field(), "x,y").gens()
    f = u**2 / u.base_ring().gen() + v**3
    b, operator, _ = functional_equation(f)
    assert takes_power_to(operator, f, 1, lambda _, s: b(s))


@pytest.mark.parametrize(("f", "order"), [("x^2 + y^2 + z^2", 2), ("x^2 + y^3", 3), ("x^3*y", 4), ("x + y^5", 1)])
def test_the_global_operator_has_least_order(f, order):
    operator = functional_equation(f).operator
    assert operator.order() <= order
    D = operator.parent()
    twisted = [D(str(g).replace("s", "(s + 1)")) for g in annihilator_of_power(f).gens()]
    weight = [0] * len(D.gens()) + [1] * len(D.gens())
    symbols = D.ideal(twisted).initial_ideal(weight)
    assert operator.principal_symbol() not in symbols


@pytest.mark.parametrize("f", [x**2 + y**3, x**4 + x * y**4 + y**5, x * y * (x + y - 1), x**3])
def test_the_annihilator_kills_the_power_and_is_no_smaller_than_it_must_be(f):
    ideal = annihilator_of_power(f)
    D = ideal.ring()
    assert all(takes_power_to(g, f, 0, lambda *_: 0) for g in ideal.gens())
    assert all(D(f) * d - D("s") * D(f.derivative(v)) in ideal for d, v in zip(D.gens(), (x, y), strict=True))


@pytest.mark.parametrize("exponent", [-3, -1, 0, 1, 2, "1/6", "7/6", "-5/6", "1/2"])
def test_the_annihilator_of_a_numerical_power_is_closed(exponent):
    f, D = x**2 + y**3, WeylAlgebra("x,y")
    first_order = D.ideal([D(f) * d - QQ(exponent) * D(f.derivative(v)) for d, v in zip(D.gens(), (x, y), strict=True)])
    assert annihilator_of_power(f, exponent) == first_order.weyl_closure()


def test_the_annihilator_of_a_symbolic_or_constant_power():
    D = WeylAlgebra("x,y", parameters="a")
    assert annihilator_of_power("x*y", "a", parameters="a") == D.ideal(["x*Dx - a", "y*Dy - a"])
    assert annihilator_of_power(R(3), 2) == WeylAlgebra("x,y").ideal(["Dx", "Dy"])
    assert "s*Ds - 2*s1" in annihilator_of_power("s^2", name="s1")


@pytest.mark.parametrize(("call", "cause"), [
    (lambda: b_of(R(0)), "zero"), (lambda: b_of("x*y", [0]), "coordinates"),
    (lambda: b_of("x", algorithm="best"), "algorithm"),
    (lambda: b_of("a*x", parameters="a", name="a"), "name"), (lambda: functional_equation("x", name="x"), "name"),
    (lambda: annihilator_of_power("x", "x"), "constant"), (lambda: b_of("x", proof="yes"), "proof"),
    (lambda: b_of("x", executor=4), "executor"),
])
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call()

"""The door to Singular, over each kind of field, with names that Singular's interpreter reserves."""

import itertools
import os
import random
import subprocess
import sys

import pytest
from sage.libs.singular.option import opt_ctx
from sage.misc.misc_c import prod
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite.commutative import Ideal, Ring, toric_ideal
from sage_dfinite.commutative.isolation import in_child_process

T = PolynomialRing(QQ, "t").gen()
FIELDS = {
    "rational": (QQ, ()),
    "algebraic": (NumberField(T**2 - 2, "ideal"), ()),
    "not integral": (NumberField(3 * T**3 - QQ(1) / 2, "poly"), ()),
    "parameters": (QQ, ("dim", "std")),
    "both": (NumberField(T**2 - 2, "ideal"), ("dim",)),
}


@pytest.fixture(params=FIELDS)
def R(request):
    return Ring.named(*FIELDS[request.param], ("ring", "i", "s"))


@pytest.fixture
def c(R):
    """A constant that generates as much of the field as one can."""
    return R.flat(R.ground.gen()) + 2 + sum(R.parameters)


@pytest.fixture(autouse=True)
def nothing_is_printed(capfd):
    yield
    assert tuple(capfd.readouterr()) == ("", "")


def random_polynomial(R, c, rng):
    monomials = [1, *R.variables, *map(prod, itertools.combinations_with_replacement(R.variables, 2))]
    return sum(rng.choice([1, -1, 2, c]) * monomial for monomial in rng.sample(monomials, 3))


def product(I, J):
    return Ideal(I.ring, (f * g for f in I.generators for g in J.generators))


@pytest.mark.parametrize("seed", range(3))
def test_basis_is_reduced_and_depends_on_the_ideal_alone(R, c, seed):
    rng = random.Random(seed)
    f, g, h = (random_polynomial(R, c, rng) for _ in range(3))
    I = Ideal(R, [f, g])
    assert Ideal(R, [c * (g + h * f), 0, (c + 1) * f, f * g]).basis == I.basis
    for p, q in itertools.permutations(I.basis, 2):
        leading = R.leading_exponent(p)
        assert not any(all(map(int.__le__, leading, exponent)) for exponent in R.coefficients(q))


@pytest.mark.parametrize("seed", range(3))
def test_membership(R, c, seed):
    rng = random.Random(seed)
    f, g = (random_polynomial(R, c, rng) for _ in range(2))
    I = Ideal(R, [0, c * f, g, 0])
    assert all(member in I for member in (*I.basis, f, R.variables[0] * f - c * g, 0))
    assert f + 1 not in I


@pytest.mark.parametrize("seed", range(3))
def test_intersection_and_quotient_agree(R, c, seed):
    rng = random.Random(seed)
    f, g, h = (random_polynomial(R, c, rng) for _ in range(3))
    I, J = Ideal(R, [f * h, g]), Ideal(R, [h])
    assert I.intersection(J) == product(I.quotient(J), J)
    assert I.intersection(J) <= I <= I + J
    assert f in I.quotient(h)


def test_saturation_removes_components(R, c):
    x, y, z = R.variables
    line, point = Ideal(R, [c * x - 1, y]), Ideal(R, [c * x - 1, y, z - c])
    I = product(line, product(point, point))
    assert I.quotient(point) != line
    assert I.saturation(point) == I.saturation(z - c) == line
    assert I.saturation(line).is_unit()
    assert I.saturation(c) == I
    assert [J.dimension() for J in (I, line, point)] == [1, 1, 0]


def test_elimination_finds_the_equation_of_a_curve(R, c):
    t, x, y = R.variables
    I = Ideal(R, [x - c * t**2, y - t**3])
    assert I.eliminate([0]) == Ideal(R, [x**3 - c**3 * y**2])
    assert I.eliminate([0, 1]).is_zero()
    curve = I.contract([2, 1])
    assert [str(v) for v in curve.ring.variables] == ["s", "i"]
    assert curve == Ideal(curve.ring, [x**3 - c**3 * y**2])
    assert I.contract([]).is_zero()
    assert (I + (c * x - c**2 * t**2 + c)).contract([]).is_unit()


def test_radical_and_minimal_primes(R, c):
    x, y, z = R.variables
    primes = [Ideal(R, [x * y - c]), Ideal(R, [c * x - z, y**2 - z]), Ideal(R, [x - c, y, z - 1])]
    I = product(product(primes[0], primes[1]), Ideal(R, [(x - c) ** 2, y, z - 1]))
    assert I.minimal_primes() == primes
    assert I.radical() == Ideal.intersection(*primes) != I


def test_primes_split_over_the_ground_field_alone(R):
    x, y, z = R.variables
    count = 2 if R.ground(2).is_square() else 1
    for I in (Ideal(R, [x**2 - 2 * y**2]), Ideal(R, [x**2 - 2, y**2 - 2 * z**2 * x**2, z - 1]).quotient(y - 2)):
        primes = I.minimal_primes()
        assert len(primes) == count
        assert Ideal.intersection(*primes) == I


def test_components_at_special_parameters_are_dropped():
    R = Ring.named(QQ, ["a"], ["x", "y"])
    a, x, y = R.flat.gens()
    I = Ideal(R, [a * x**2, (a - 1) * y * (a * y - 1)])
    assert set(I.minimal_primes()) == {Ideal(R, [x, y]), Ideal(R, [x, a * y - 1])}
    assert Ideal(R, [x - a, x]).is_unit()


@pytest.mark.parametrize("variables", [(), ("x",), ("x", "y")])
def test_zero_and_unit_ideals(R, variables):
    R = Ring.named(R.ground, [str(a) for a in R.parameters], variables)
    unit = sum(R.parameters, R.flat(3))
    zero, whole = Ideal(R, [0]), Ideal(R, [unit, 0, unit + 1])
    assert (zero.dimension(), whole.dimension()) == (len(variables), -1)
    assert (zero.minimal_primes(), whole.minimal_primes()) == ([zero], [])
    assert (zero.radical(), whole.radical()) == (zero, whole)
    assert zero.intersection(whole) == whole.intersection(zero) == zero.saturation(whole) == zero
    assert zero.quotient(zero) == whole.quotient(zero) == zero + whole == whole
    assert zero <= whole and not whole <= zero
    assert whole.natural_zeros() == []
    assert R.lcm([unit, unit]) == R.gcd([unit, unit]) == R.squarefree_part(unit) == 1


def test_factors_gcd_and_lcm(R, c):
    x, y, z = R.variables
    p, q, r = c * x + 1, y**2 - c * z, x * y + z
    f = c**2 * p**3 * q * r**2
    assert dict(R.factor(f)) == {R.normalize(p): 3, R.normalize(q): 1, r: 2}
    assert R.squarefree_part(f) == R.normalize(p * q * r)
    assert R.gcd([c * p * q, 0, c * p * r]) == R.normalize(p)
    assert R.lcm([c * p * q, p * r]) == R.normalize(p * q * r)
    assert R.factor(c) == []
    with pytest.raises(ValueError, match="zero polynomial"):
        R.factor(0 * x)


def test_natural_zeros(R, c):
    x, y, z = R.variables
    natural = [(0, 0, 0), (0, 7, 1), (2, 1, 5), (2, 7, 1)]
    points = [*natural, (1, -1, 0), (3, c + QQ(1) / 2, 0), (QQ(1) / 2, 0, 0)]
    I = Ideal.intersection(*(Ideal(R, [x - u, (y - v) ** 2, z - w]) for u, v, w in points))
    assert I.natural_zeros() == natural
    with pytest.raises(ValueError, match="infinitely many"):
        Ideal(R, [x, y]).natural_zeros()


@pytest.mark.parametrize("rows", [[[1, 1, 1, 1], [0, 1, 7, 8]], [[3, 4, 5, 0]], [[1, -1, 2, 0], [0, 1, -3, 1]]])
def test_toric_ideal_is_the_kernel_of_the_monomial_map(rows):
    R = Ring.named(QQ, (), ["x1", "x2", "x3", "x4", "t", "u", "inverse"])
    *x, t, u, inverse = R.variables
    graph = [t * u * inverse - 1]
    for variable, column in zip(x, zip(*rows, strict=True), strict=True):
        image = prod(base**e for base, e in zip((t, u), column, strict=False))
        graph.append(variable * image.denominator() - image.numerator())
    kernel = Ideal(R, graph).contract(range(4))
    assert toric_ideal(kernel.ring, rows) == kernel


def test_toric_ideal_at_the_extreme_ranks(R):
    assert toric_ideal(R, [[1, 0, 0], [0, 2, 0], [0, 0, 1]]).is_zero()
    assert toric_ideal(R, []) == Ideal(R, [x - 1 for x in R.variables])
    with pytest.raises(ValueError, match="needs 3 entries"):
        toric_ideal(R, [[1, 2]])


def test_public_ideal_has_monic_generators(R, c):
    x, y, _ = R.variables
    names = [str(a) for a in R.parameters]
    field = PolynomialRing(R.ground, names).fraction_field() if names else R.ground
    target = PolynomialRing(field, ["ring", "i", "s"])
    constant = field(R.ground.gen()) + 2 + sum(field.gens()[: len(names)])
    assert [str(f) for f in Ideal(R, [c * x**2]).radical().to_sage(target).gens()] == ["ring"]
    assert list(Ideal(R, [c * y - 1, x]).to_sage(target).gens()) == [target.gen(0), target.gen(1) - 1 / constant]
    assert list(Ideal(R, []).to_sage(target).gens()) == [0]


def test_public_ideal_over_a_tower_in_one_variable():
    R = Ring.named(QQ, ["a", "b"], ["x"])
    a, b, x = R.flat.gens()
    target = QQ["a"].fraction_field()["b"].fraction_field()["x"]
    assert str(Ideal(R, [a * x - b]).to_sage(target).gen()) == "x - 1/a*b"


def test_public_ideal_over_a_relative_number_field():
    field = NumberField([T**2 - 2, T**2 - 3], "u,v")
    ground = field.absolute_field("w")
    R = Ring.named(ground, (), ["x", "y"])
    I = Ideal(R, [R.variables[0] - ground.structure()[1](field.gen())])
    target = field["x,y"]
    assert I.to_sage(target).gen(0) == target.gen(0) - field.gen()


def test_a_degree_bound_left_by_the_user_is_ignored():
    R = Ring.named(QQ, (), ["x", "y", "z"])
    x, y, z = R.variables
    generators = [x**2 - y * z, x * y - z**2]
    with opt_ctx(deg_bound=2):
        assert y**2 * z - x * z**2 in Ideal(R, generators)


INTERRUPT = """
import sage_dfinite
from cysignals.alarm import AlarmInterrupt, alarm
from sage.rings.rational_field import QQ
from sage_dfinite.commutative import Ideal, Ring

R = Ring.named(QQ, (), list("stuvwxyz"))
hard = Ideal(R, [v ** (9 - i) - sum(R.variables) ** 2 - i for i, v in enumerate(R.variables[:7])] + [R.variables[7]**3])
hard.basis
x, y = R.variables[:2]
for operation in (hard.minimal_primes, lambda: hard.eliminate(range(1, 8))):
    try:
        alarm(0.3)
        operation()
    except AlarmInterrupt:
        print(len(Ideal(R, [x * y, x * x - x]).minimal_primes()))
"""


def test_singular_is_usable_after_an_interrupt():
    result = subprocess.run([sys.executable, "-c", INTERRUPT], capture_output=True, text=True, timeout=120, check=True)
    assert result.stdout.split() == ["2", "2"]


def test_failures_of_a_child_process_are_raised():
    with pytest.raises(ZeroDivisionError):
        in_child_process(lambda: 1 / 0)
    with pytest.raises(RuntimeError, match="without an answer"):
        in_child_process(lambda: os._exit(1))

"""Power series solutions, against closed forms and against plain linear algebra."""

import itertools
import random
from math import factorial, prod

import pytest
from sage.arith.misc import rising_factorial
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.dfinite import germ, stopping
from sage_dfinite.dfinite.index import misses_at_most

D = WeylAlgebra("x,y")
R = D.base_ring()
x, y = R.gens()


def exponents(n, precision):
    below = (u for u in itertools.product(range(precision), repeat=n) if sum(u) < precision)
    return sorted(below, key=lambda u: (sum(u), u[::-1]))


def rows(polynomials, precision):
    columns = exponents(polynomials[0].parent().ngens(), precision)
    return matrix([[f[u] for u in columns] for f in polynomials])


def assert_span(found, expected, precision):
    """The series found are the reduced echelon form of some polynomials."""
    ring = expected[0].parent()
    assert rows([ring(f.polynomial()) for f in found], precision) == rows(expected, precision).echelon_form()


def exp(f, precision):
    return sum(f**k / factorial(k) for k in range(precision))


def random_polynomial(rng, variables, degrees):
    chosen = rng.sample([u for u in exponents(len(variables), max(degrees) + 1) if sum(u) in degrees], 2)
    return sum(rng.choice([-3, -2, -1, 1, 2, 3]) * prod(map(pow, variables, u)) for u in chosen)


@pytest.mark.parametrize("seed", range(12))
def test_random_polynomials_times_exponentials(seed):
    rng = random.Random(seed)
    algebra = WeylAlgebra(["x", "x,y", "x,y", "x,y,z"][seed % 4])
    ring = algebra._signature.polynomial_ring
    variables, precision = ring.gens(), 8
    point = [rng.randint(-1, 1) * (seed % 3 == 0) for _ in variables]
    pairs = [(random_polynomial(rng, variables, range(4)), sum(rng.randint(-2, 2) * v for v in variables))
             for _ in range(2 + seed % 2 * (len(variables) < 3))]
    back = [v - p for v, p in zip(variables, point, strict=True)]
    S = algebra.ideal(algebra.annihilator([f"({p(*back)})*exp({q})" for p, q in pairs]).primitive_basis())
    assert_span(S.power_series_solutions(point, precision), [p * exp(q, precision) for p, q in pairs], precision)
    assert S.is_ordinary_point(point) == (S.initial_exponents(point) == S.parametric_exponents())
    assert S.is_ordinary_point(point) != S.is_apparent_singularity(point)


@pytest.mark.parametrize("singular", ["1/(x + y)", "sqrt(x^2 - y^3)", "exp(x/y)", "x^3*y/(x^2 + y^2)", "x^2*y^(1/3)"])
def test_a_singular_solution_is_left_out(singular):
    rng = random.Random(singular)
    pairs = [(random_polynomial(rng, (x, y), range(3)), q) for q in (x - 2 * y, y)]
    S = D.ideal(D.annihilator([singular, *(f"({p})*exp({q})" for p, q in pairs)]).primitive_basis())
    assert not S.is_apparent_singularity()
    assert_span(S.power_series_solutions(precision=7), [p * exp(q, 7) for p, q in pairs], 7)


@pytest.fixture(params=["guesses", "index", "b-function", "closure"])
def route(request, monkeypatch):
    """Switch off the earlier ways of proving that truncations extend."""
    if request.param != "guesses":
        monkeypatch.setattr(germ, "GUESSES_PER_TERM", 0)
        monkeypatch.setattr(germ, "FEW_COEFFICIENTS", 0)
    if request.param in ("b-function", "closure"):
        monkeypatch.setattr(germ, "FEW_MISSING", -1)
    if request.param == "closure":
        systems_in_turn = stopping._polynomial_systems
        monkeypatch.setattr(stopping, "_polynomial_systems", lambda *a: itertools.islice(systems_in_turn(*a), 2, None))


@pytest.mark.parametrize("functions, expected", [
    (["1 + x^20/y"], []),  # its truncations solve the equations far past the only candidate
    (["1 + x^17/(x + y)"], []),
    (["exp(x)", "1/(x - y)"], [exp(x, 6)]),
    (["1", "x^2*y/(x^2 + y^2)"], [R(1)]),
    (["exp(x)/(x - y)", "exp(y)/(x - y)"], [(exp(x, 7) - exp(y, 7)) // (x - y)]),
])
def test_exactly_the_solutions_that_exist(route, functions, expected):
    S = D.annihilator(functions)
    found = S.power_series_solutions(precision=6)
    assert len(found) == len(expected) and not S.is_apparent_singularity()
    if expected:
        assert_span(found, expected, 6)


@pytest.mark.parametrize("functions, point, bound", [
    (["exp(x)", "1/(x - y)"], None, 1), (["x*y", "exp(x)"], None, 0), (["1", "exp(1/x)"], None, 2),
    (["y", "sqrt(x^2 - y^3)"], None, 2), (["y", "sqrt(x^2 - y^3)"], [1, 1], 1), (["1/x", "1/y", "x + y"], None, 2),
])
def test_index_bound(functions, point, bound):
    S = D.annihilator(functions)
    arguments = S._quotient(None), S._local_point(point)
    assert misses_at_most(*arguments, bound)
    assert not bound or not misses_at_most(*arguments, bound - 1)


def test_appell_f4_on_its_curved_singular_locus():
    assert systems.appell_f4().initial_exponents(["1/4", "1/4"]) == [(0, 0), (1, 0), (0, 1)]


def test_a_late_logarithm():
    # Bessel's equation of index 15, twisted so that its exponents are 0 and 30.
    S = WeylAlgebra("x").ideal(["x*Dx^2 - 29*Dx + x"])
    assert (S.exponent_candidates(), S.initial_exponents()) == ([(0,), (30,)], [(30,)])
    assert S.power_series_solutions(precision=5)[0].polynomial() == 0


def test_a_divergent_series():
    (f,) = WeylAlgebra("x").ideal(["x^2*Dx^2 + (3*x - 1)*Dx + 1"]).power_series_solutions(precision=9)
    assert f.list() == [factorial(k) for k in range(9)] and f.prec() == 9


def test_example_5_22_by_algorithm_5_21():
    S = D.ideal(["y*Dy + Dx - y - 1", "Dx^2 - Dx"])
    h = [R(f.polynomial()) for f in S.desingularize().power_series_solutions(precision=5)]
    assert rows(h, 5) == rows([exp(x + y, 5) - x - y * exp(y, 5), x, y * exp(y, 5)], 5)
    first, second = (rows([P(f) for f in h], 3) for P in S.gens())
    kernel = first.augment(second).left_kernel().basis_matrix()
    assert kernel == matrix([[1, 1, 0], [0, 0, 1]])
    assert rows([R(f.polynomial()) for f in S.power_series_solutions(precision=3)], 3) == kernel * rows(h, 3)


def test_appell_f2_with_parameters():
    (f,) = systems.appell_f2().power_series_solutions(precision=4)
    a, b, b2, c, c2 = f.base_ring().gens()
    for i, j in exponents(2, 4):
        up = rising_factorial(a, i + j) * rising_factorial(b, i) * rising_factorial(b2, j)
        down = rising_factorial(c, i) * rising_factorial(c2, j) * factorial(i) * factorial(j)
        assert f.polynomial()[i, j] == up / down


@pytest.mark.parametrize("point, count", [(["1/2", "1/3"], 3), ([2, 2], 2), ([0, 2], 2), ([1, 1], 1), ([0, 0], 1)])
def test_appell_f1_solves_its_equations(point, count):
    S = systems.appell_f1("1/3", "1/5", "2/7", "5/11")
    back = [v - QQ(p) for v, p in zip((x, y), point, strict=True)]
    found = S.power_series_solutions(point, 9)
    assert len(found) == count
    for f, P in itertools.product(found, S.gens()):
        residual = P(R(f.polynomial())(*back))(*(2 * v - w for v, w in zip((x, y), back, strict=True)))
        assert rows([residual], 7).is_zero()


def test_algebraic_point():
    f, g = D.annihilator(["(x^2 - 2)*exp(y)", "1/x", "sqrt(x^2 - 2)"]).power_series_solutions(["sqrt(2)", 0], 5)
    s, t = f.polynomial().parent().gens()
    root = 1 / g.polynomial()[2, 0] / 2
    assert root**2 == 2
    assert_span([f, g], [sum((-s / root)**k for k in range(5)), s * (s + 2 * root) * exp(t, 5)], 5)


def test_parameters_at_a_true_singularity():
    A = WeylAlgebra("x,y", parameters="a")
    f, g = A.annihilator(["exp(a*x)*(1 + y)", "(x + y)^a", "y*exp(x)"]).power_series_solutions(precision=4)
    (s, t), a = f.polynomial().parent().gens(), f.base_ring().gen()
    assert_span([f, g], [exp(a * s, 4) * (1 + t), t * exp(s, 4)], 4)


@pytest.mark.parametrize("shifts, initial", [
    (None, [(1, (0, 0)), (0, (1, 0))]), ([0, 3], [(0, (1, 0)), (0, (0, 1))]),
])
def test_several_unknowns(route, shifts, initial):
    equations = D.annihilator(["x", "y*exp(y)", "sqrt(x)"]).primitive_basis()
    S = D.system([*([P, 0] for P in equations), ["Dy", "-1"]], shifts=shifts)
    assert S.initial_exponents() == initial
    assert len(S.indicial_ideal()) == 2 and set(initial) <= set(S.exponent_candidates())
    found = {tuple(R(f.polynomial()) for f in pair) for pair in S.power_series_solutions(precision=4)}
    assert found == {(x, R(0)), (y * exp(y, 3), (y * exp(y, 4)).derivative(y))}


def test_precision_does_not_depend_on_earlier_calls():
    S = D.annihilator(["x^3*exp(y)", "exp(x)"])
    results = [[f.polynomial() for f in S.power_series_solutions(precision=k)] for k in (6, 0, 2, 6)]
    assert results[0] == results[3] and results[1] == [0, 0] and results[2] == [1 + x, 0]

"""D-finite systems: the examples of Chen, Kauers, Li and Zhang (2019), connections, intersections, annihilators."""

import itertools
import random
from functools import reduce

import pytest
from sage.modules.free_module_element import vector
from sage.rings.number_field.number_field import QuadraticField

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.dfinite import desingularization

D = WeylAlgebra("x,y")
x, y = D.base_ring().gens()

EXAMPLE_3_2 = ["Dy - Dx", "Dx^2 + 1"]
EXAMPLE_3_3 = ["y*Dy - x*Dx", "x*Dx^2 - (x*y - 1)*Dx - y"]
EXAMPLE_4_2 = ["y*Dy + Dx - y - 1", "Dx^2 - Dx"]
EXAMPLE_4_3 = ["y^2*Dy - x^2*Dx + x - y", "Dx^2"]
EXAMPLE_5_4 = ["x*y*Dy - x*y*Dx + y - x", "x^2*Dx^2 - 2*x*Dx + 2 + x^2"]
EXAMPLE_5_9 = ["x*y*Dy + (2*x*y - x^2)*Dx - 2*y", "(x^3 - x^2*y)*Dx^2 + 2*x*y*Dx - 2*y"]
EXAMPLE_5_15 = [
    "(x - y)*Dx^2 - x*y*Dy + x*y*Dx + x - y",
    "(x - y)*Dx*Dy - (1 + x*y)*Dy + (1 + x*y)*Dx + x - y",
    "(x - y)*Dy^2 - x*y*Dy + x*y*Dx + x - y",
]


def heads(system):
    tables = [operator.monomial_coefficients() for operator in system.primitive_basis()]
    return {table[max(table, key=lambda u: (sum(u), u[::-1]))] for table in tables}


def with_monomials(generators, exponents):
    parts = [D.rational().ideal([f"x*Dx - {s}", f"y*Dy - {t}"]) for s, t in exponents]
    return reduce(lambda first, second: first.intersection(second), parts, D.ideal(generators).rational())


@pytest.mark.parametrize("generators, head_coefficients, kind, initial", [
    (EXAMPLE_3_2, {1}, "ordinary", [(0, 0), (1, 0)]),
    (EXAMPLE_3_3, {x, y}, "true", [(0, 0)]),
    (EXAMPLE_4_2, {y, 1}, "apparent", [(0, 0), (0, 1)]),
    (EXAMPLE_4_3, {y**2, 1}, "apparent", [(1, 0), (1, 1)]),
    (EXAMPLE_5_4, {x * y, x**2}, "apparent", [(1, 1), (2, 1)]),
    (EXAMPLE_5_9, {x * y, x**3 - x**2 * y}, "true", [(1, 1)]),
    (EXAMPLE_5_15, {x - y}, "apparent", [(0, 0), (1, 0), (1, 1)]),
])
def test_systems_of_the_paper(generators, head_coefficients, kind, initial):
    for S in (D.ideal(generators), D.rational().ideal(generators)):
        assert S.primitive_basis() == [D(g) for g in generators]
        assert heads(S) == set(map(x.parent(), head_coefficients))
        assert S.parametric_exponents() == [(0, 0), (1, 0), (0, 1)][:len(generators)]
        assert (S.is_ordinary_point(), S.is_apparent_singularity()) == (kind == "ordinary", kind == "apparent")
        assert S.initial_exponents() == initial
        assert S.indicial_ideal().dimension() == 0
        assert set(initial) <= set(S.exponent_candidates())


def test_singular_lines_of_example_3_3():
    S = D.ideal(EXAMPLE_3_3)
    assert [S.is_ordinary_point(p) for p in ([0, 5], [5, 0], {"x": 2, "y": "sqrt(3)"})] == [False, False, True]


@pytest.mark.parametrize("generators, candidates", [
    (EXAMPLE_5_4, [(1, 1), (2, 1)]),  # Example 5.8
    (EXAMPLE_5_9, [(0, 0), (1, 1)]),
    (EXAMPLE_5_15, [(0, 0), (1, 0), (1, 1)]),
    (EXAMPLE_4_2, [(0, 0), (0, 1)]),  # Example 5.20
])
def test_candidates_of_the_paper(generators, candidates):
    assert D.ideal(generators).exponent_candidates() == candidates


def test_indicial_ideal_of_example_5_4():
    ideal = D.ideal(EXAMPLE_5_4).indicial_ideal()
    s, t = ideal.ring().gens()
    assert ideal == ideal.ring().ideal([t - 1, (s - 1) * (s - 2)])


def test_examples_4_2_and_5_11():
    M = D.ideal(EXAMPLE_4_2).desingularize()
    assert with_monomials(EXAMPLE_4_2, [(1, 0)]) == M
    assert len(M.parametric_exponents()) == 3
    assert heads(M) == {x * y + x - 1}


def test_examples_4_3_and_5_12():
    M = D.ideal(EXAMPLE_4_3).desingularize()
    assert with_monomials(EXAMPLE_4_3, [(0, 0), (0, 1), (2, 0), (0, 2)]) == M
    assert M.primitive_basis() == [D(g) for g in ("Dx^3", "Dx^2*Dy", "Dx*Dy^2", "Dy^3")]


def test_example_5_14():
    assert heads(with_monomials(EXAMPLE_5_9, [(1, 0), (0, 1), (2, 0), (0, 2)])) == {x * (x - y)**3, (x - y)**3}
    with pytest.raises(ValueError, match=r"not apparent.* 1 power series solution there, but its rank is 2"):
        D.ideal(EXAMPLE_5_9).desingularize()


def test_example_5_15():
    M = D.ideal(EXAMPLE_5_15).desingularize()
    assert with_monomials(EXAMPLE_5_15, [(0, 1), (2, 0), (0, 2)]) == M
    assert M.is_ordinary_point()


def test_example_5_20_after_a_draw_that_fails(monkeypatch):
    # exp(x + 5*y) adds no new initial exponent of degree 1.
    draws = iter([1, 5, 19, 23])
    monkeypatch.setattr(desingularization, "randint", lambda *_: next(draws))
    assert heads(D.ideal(EXAMPLE_4_2).desingularize(algorithm="random")) == {11 * y + 9}


def test_orders():
    S = D.ideal(EXAMPLE_4_2)
    for order in (["Dx", "Dy"], "deglex", "degrevlex", "lex"):
        assert S.is_ordinary_point(order=order) and not S.is_apparent_singularity(order=order)
        assert S.parametric_exponents(order=order) == [(0, 0), (0, 1)]
        assert D.rational().ideal(S.primitive_basis(order=order)) == S.rational()
    assert D.ideal(EXAMPLE_4_3).initial_exponents(order="deglex") == [(0, 1), (1, 1)]
    assert D.ideal(EXAMPLE_4_3).is_apparent_singularity(order="lex")
    assert D.ideal(EXAMPLE_5_15).desingularize(order="degrevlex").is_ordinary_point(order="degrevlex")


def test_change_of_order_agrees_with_buchberger():
    for order in ("lex", "degrevlex"):
        S, fresh = D.ideal(EXAMPLE_5_15), D.rational().ideal(EXAMPLE_5_15)
        expected = fresh.groebner_basis(order)
        assert len(S.parametric_exponents(order=order)) == 3
        assert S.rational().groebner_basis(order) == expected


COUPLED = [["x*Dx - 2", "0"], ["Dy", "-1"], ["0", "x*Dx - 2"], ["1", "Dy"]]  # x^2*(cos(y), -sin(y)) and its mate


@pytest.mark.parametrize("make", [
    lambda: D.ideal(EXAMPLE_5_15),
    lambda: D.system(COUPLED),
    systems.appell_f1,
    lambda: systems.appell_f4("1/2", "1/3", "1/5", "1/7"),
    lambda: WeylAlgebra("x,y,z").annihilator(["exp(x*y)", "sqrt(x + z)", "z/y"]),
])
def test_connection_matrices_are_integrable(make):
    matrices = make().connection_matrices()
    variables = matrices[0].base_ring().gens()
    for (A, s), (B, t) in itertools.combinations(zip(matrices, variables, strict=True), 2):
        assert A.derivative(t) + A * B == B.derivative(s) + B * A


def test_connection_matrices_act_on_solutions():
    functions = [x / (x - y), x * y, x**3 + y]
    S = D.annihilator(functions)
    for A, variable in zip(S.connection_matrices(), (x, y), strict=True):
        for f in functions:
            column = vector(A.base_ring(), [f.derivative([x] * i + [y] * j) for i, j in S.parametric_exponents()])
            assert A * column == column.apply_map(lambda c, variable=variable: c.derivative(variable))


@pytest.mark.parametrize("first, second", [
    (D.ideal(EXAMPLE_4_2), D.ideal(["Dx - y", "Dy - x"])),
    (D.ideal(EXAMPLE_4_3), D.ideal(EXAMPLE_5_9)),  # these share the solution x*y
    (D.ideal(EXAMPLE_3_2), D.ideal(["1"])),
    (D.ideal(EXAMPLE_3_2), D.ideal(["Dx"])),
    (D.system(COUPLED), D.system([["Dx", "0"], ["Dy", "0"], ["x", "-1"]])),
])
def test_intersection_agrees_with_syzygies(first, second):
    first, second = first.rational(), second.rational()
    both = first.intersection(second)
    assert both == first._similar(first._module.intersection(second._module))
    assert both.holonomic_rank() + (first + second).holonomic_rank() == first.holonomic_rank() + second.holonomic_rank()


@pytest.mark.parametrize("algorithm", ["deterministic", "random"])
@pytest.mark.parametrize("make, point", [
    (lambda: D.annihilator(["(x - 1)*(y + 2)", "exp(x)"]), [1, -2]),
    (lambda: D.annihilator(["(x^2 - 2)^2*exp(y)", "x + y"]), ["sqrt(2)", 1]),
    (lambda: WeylAlgebra("x").annihilator(["(x^2 + 1)^3"]), ["I"]),
    (lambda: WeylAlgebra("x,y", parameters="a").annihilator(["(x - a)*exp(a*y)"]), ["a", 0]),
    (lambda: D.system(COUPLED), None),
    (lambda: D.system(COUPLED, shifts=[-1, 0]), None),
])
def test_desingularization(make, point, algorithm):
    S = make()
    assert S.is_apparent_singularity(point)
    M = S.desingularize(point, algorithm=algorithm)
    assert M.ring() is S.ring().rational() and M <= S
    again = M.ring().system([[g] for g in M.gens()] if S._is_ideal else M.gens(), shifts=S.shifts())
    assert again.is_ordinary_point(point)


def test_high_exponent():
    S = D.annihilator(["x^12", "exp(y)"])
    assert S.is_apparent_singularity() and S.initial_exponents() == [(0, 0), (12, 0)]
    assert len(S.desingularize().parametric_exponents()) == 91


def test_an_ordinary_point_needs_no_more_solutions():
    assert D.ideal(EXAMPLE_3_2).desingularize() == D.ideal(EXAMPLE_3_2).rational()


A = WeylAlgebra("x,y", parameters="a")


@pytest.mark.parametrize("function, generators", [
    ("x^12*exp(y)", ["x*Dx - 12", "Dy - 1"]),
    ("sqrt(x + y)", ["2*(x + y)*Dx - 1", "Dx - Dy"]),
    ("(x + y)^a", ["(x + y)*Dx - a", "Dx - Dy"]),
    ("e^(a*x)/exp(1/y)", ["Dx - a", "y^2*Dy - 1"]),
    ("sqrt(2)*2^a*exp(3)*x", ["x*Dx - 1", "Dy"]),
    ("(sqrt(x)*exp(y))^a", ["2*x*Dx - a", "Dy - a"]),
    ("x*exp(y) - exp(y)", ["(x - 1)*Dx - 1", "Dy - 1"]),
    ("sqrt(x) + y*x^(3/2)", ["2*x*(1 + x*y)*Dx - 1 - 3*x*y", "(1 + x*y)*Dy - x"]),
    ("x^(a + 1) - x^a + 0*exp(x)", ["x*(x - 1)*Dx - (a + 1)*x + a", "Dy"]),
    ("exp(x) - exp(x)", ["1"]),
    (x / y, ["x*Dx - 1", "y*Dy + 1"]),
    (5, ["Dx", "Dy"]),
])
def test_annihilator_of_one_function(function, generators):
    assert A.annihilator([function]) == A.rational().ideal(generators)


def test_annihilator_of_symbolic_expressions():
    from sage.symbolic.ring import SR

    s, t, a = SR.var("x,y,a")
    expressions = [(2 * s).sqrt(), (s + t)**a / t, s * (s * t).exp() + (s * t).exp()]
    assert A.annihilator(expressions) == A.annihilator(["sqrt(x)", "(x + y)^a/y", "(x + 1)*exp(x*y)"])


def test_annihilator_over_a_number_field():
    B = WeylAlgebra(QuadraticField(-1, "i")["x"])
    assert B.annihilator(["exp(i*x)", "exp(-I*x)"]) == B.rational().ideal(["Dx^2 + 1"])


@pytest.mark.parametrize("functions, rank", [
    ([], 0), (["0", "x"], 1), (["x", "y", "x - 2*y"], 2), (["sqrt(4*x)", "x/sqrt(x)"], 1),
    (["exp(x + 1)", "exp(x)", "x*exp(x)"], 2), (["sqrt(x^2)", "x"], 1),
])
def test_dependent_functions(functions, rank):
    assert len(D.annihilator(functions).parametric_exponents()) == rank


@pytest.mark.parametrize("seed", range(3))
def test_annihilators_kill_random_rational_functions(seed):
    rng = random.Random(seed)
    functions = [(x**k + rng.randint(1, 5) * y) / (y + rng.randint(1, 5) * x + k) for k in (1, 2)]
    S = D.annihilator(functions)
    assert len(S.parametric_exponents()) == 2
    assert all(P(f) == 0 for P in S.primitive_basis() for f in functions)


@pytest.mark.parametrize("function, error, message", [
    ("2^x", ValueError, "depends on a variable"),
    ("x^y", ValueError, "depends on a variable"),
    ("exp(x) + exp(y)", ValueError, "separate functions"),
    ("sqrt(x^2) + x", ValueError, "separate functions"),
    ("exp(sqrt(x))", ValueError, "rational function"),
    ("exp(sqrt(2)*x)", ValueError, "rational function over Rational Field"),
    ("sin(x)", ValueError, "sin is not supported"),
    ("x*Dx", ValueError, "derivation"),
    ("z", ValueError, "unknown name"),
    ("1/(x - x)", ValueError, "division by zero"),
    ("0^(-1/2)", ValueError, "power of 0"),
    ("__import__('os')", ValueError, "unexpected character"),
    ("(x + y + 1)^100000", OverflowError, "too large"),
    (0.5, TypeError, "floating-point"),
])
def test_refused_functions(function, error, message):
    with pytest.raises(error, match=message):
        D.annihilator([function])


@pytest.mark.parametrize("method", [
    "primitive_basis", "parametric_exponents", "connection_matrices", "is_ordinary_point", "is_apparent_singularity",
    "indicial_ideal", "exponent_candidates", "initial_exponents", "desingularize", "power_series_solutions",
])
def test_systems_that_are_not_d_finite(method):
    for S in (D.ideal(["Dx"]), D.ideal([]), D.system([["Dx", "0"], ["Dy", "0"]])):
        with pytest.raises(ValueError, match="infinite rank"):
            getattr(S, method)()
    with pytest.raises(ValueError, match="central"):
        getattr(WeylAlgebra("x", central="s").ideal(["x*Dx - s"]), method)()


def test_rank_zero():
    S = D.ideal(["x"])
    assert S.primitive_basis() == [1] and S.is_ordinary_point() and not S.is_apparent_singularity()
    assert S.parametric_exponents() == S.exponent_candidates() == S.power_series_solutions() == []
    assert [A.dimensions() for A in S.connection_matrices()] == [(0, 0)] * 2


def test_bad_arguments():
    S = D.ideal(EXAMPLE_4_2)
    for call, message in [
        (lambda: S.desingularize(algorithm="fast"), "algorithm"),
        (lambda: S.primitive_basis(order=["Dx", "x"]), "each of Dx, Dy once"),
        (lambda: S.primitive_basis(order="neglex"), "order must be"),
        (lambda: S.initial_exponents(order="lex"), "graded"),
        (lambda: S.is_ordinary_point([0]), "2 coordinates"),
        (lambda: S.power_series_solutions(precision=-1), "precision"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()

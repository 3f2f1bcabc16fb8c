"""Weight bases and the b-functions of systems."""

import random

import pytest
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, systems

D = WeylAlgebra("t,x")
s = QQ["s"].gen()
APPELL = systems.appell_f1("1/2", "1/3", "1/5", "1/7")


def at(b, operator):
    return sum((operator.parent()(c) * operator**k for k, c in enumerate(b)), operator.parent().zero())


@pytest.mark.parametrize("weight", [[1, 0], [0, 1], [1, 1], [2, 3], [-1, 1], ["1/2", 1]])
@pytest.mark.parametrize("system", [APPELL, systems.appell_f4(), D.ideal(["t - x^2", "Dx + 2*x*Dt"]),
                                    D.ideal(["(1 - t)*Dx", "Dx^2", "t*Dt"])])
def test_both_homogenizations_give_bases_of_the_system(system, weight):
    algebra = system.ring()
    bases = [algebra.ideal(system.gens()).groebner_basis(weight=weight, algorithm=name) for name in ("degree", "oaku")]
    for basis in bases:
        assert algebra.ideal(basis) == system
        assert algebra.ideal([g.initial_form(weight) for g in basis]) == system.initial_ideal(weight)


def test_the_initial_ideal_has_the_initial_form_of_every_member():
    rng, algebra = random.Random(0), APPELL.ring()
    initial = APPELL.initial_ideal([1, 2])
    for _ in range(10):
        member = sum(algebra(rng.choice(["x", "y*Dx", "Dy", "1", "x*y"])) * g for g in APPELL.groebner_basis())
        assert member.initial_form([1, 2]) in initial


def test_the_syzygies_of_a_weight_basis_multiply_out():
    basis = APPELL.groebner_basis(weight=[1, 0], algorithm="oaku")
    relations = APPELL.ring().ideal(basis).syzygy_module().gens()
    assert relations
    assert all(sum(q * g for q, g in zip(row, basis, strict=True)) == 0 for row in relations)


def test_a_weight_with_some_commuting_letters():
    initial = D.ideal(["t*Dt - 1", "x*Dx^2 + Dx"]).initial_ideal([-1, 0, 1, 1])
    assert initial == initial.ring().ideal(["t*Dt - 1", "x*xi_x^2"])


CASES = [
    (["(t*Dt)^3", "x*(t*Dt)^2", "x*(x - 1)*t*Dt"], {None: s**3, (0, 0): s**3, (0, 1): s**2, (0, 2): s}),
    (["(x - 1)*(t*Dt - 2) + t*Dx"], {None: 0, (0, 0): s - 2, (0, 1): 0}),
    (["x*t*Dt - 1"], {None: 0, (0, 0): 0, (0, 2): 0}),
    (["t*Dt - Dx"], {None: 0, (0, 0): 0}),
    (["t^2*Dt^2 - 2*t*Dt + 1"], {None: s**2 - 3 * s + 1, (0, 5): s**2 - 3 * s + 1}),
    (["t^2", "x - 1"], {None: (s + 1) * (s + 2), (0, 0): 1, (0, 1): (s + 1) * (s + 2)}),
    (["(t - 3)*Dt - 5"], {None: s, (3, 0): s - 5}),
    ([], {None: 0, (0, 0): 0}),
    (["1"], {None: 1, (0, 0): 1}),
]


@pytest.mark.parametrize(("generators", "answers"), CASES)
def test_b_functions_and_their_witnesses(generators, answers):
    system = D.ideal(generators)
    for point, b in answers.items():
        assert system.b_function("t", point) == b
        if b and (point is None or point[0] == 0):
            operator, denominator = system.b_operator("t", point)
            assert operator in system
            assert operator.formal_symbol("t") == D(denominator) * at(s.parent()(b), D("t*Dt"))
            assert denominator(*point) != 0 if point else denominator == 1


def test_a_root_that_differs_at_conjugate_points():
    system = D.ideal(["x^2 - 2", "t*Dt - x"])
    assert system.b_function("t") == s**2 - 2
    b = system.b_function("t", (0, "sqrt(2)"))
    assert b.degree() == 1
    assert b[0] ** 2 == 2


def test_several_variables_and_weights():
    algebra = WeylAlgebra("t,u,x")
    system = algebra.ideal(["t*Dt - 1", "u*Du*(u*Du - 1)", "x*u*Du"])
    assert system.b_function(["t", "u"]) == (s - 1) * (s - 2)
    assert system.b_function(["t", "u"], (0, 0, 1)) == s - 1
    assert system.b_function(["t", "u"], weight=[2, 3]) == system.b_function(weight=[2, 3, 0]) == (s - 2) * (s - 5)
    assert system.b_function(weight=["1/2", 1, 0]) == (s - QQ("1/2")) * (s - QQ("3/2"))
    operator, _ = system.b_operator(weight=["1/2", 1, 0])
    assert operator == algebra("(t*Dt/2 + u*Du - 1/2)*(t*Dt/2 + u*Du - 3/2)")


def test_modules_depend_on_their_shifts():
    rows = [["t*Dt - 1", 0], [0, "t*Dt - 5"], [0, "x"]]
    assert D.system(rows).b_function("t") == (s - 1) * (s - 5)
    shifted = D.system(rows, shifts=[2, -2])
    assert shifted.b_function("t") == s - 3
    assert D.system(rows).b_function("t", (0, 1)) == s - 1
    assert D.system(rows, shifts=[2, 0]).b_function("t", (0, 1)) == s - 3
    witnesses, _ = shifted.b_operator("t")
    assert [list(row) for row in witnesses] == [[D("t*Dt - 1"), 0], [0, D("t*Dt - 5")]]
    assert D.system(rows).annihilator(["t", 0]).b_function("t") == s - 2


def test_a_variable_in_the_coefficient_field():
    rational = D.rational("x")
    assert rational.ideal(["(x - 1)*(t*Dt - 2)"]).b_function("t") == s - 2
    assert rational.ideal(["t*Dt - x"]).b_function("t") == 0
    with pytest.raises(ValueError, match="coefficient field"):
        rational.ideal(["t"]).b_function("x")


@pytest.mark.parametrize("arguments", [{"weight": [-1, 1]}, {"weight": [0, 0]}, {"weight": [0, 0, 1, 1]},
                                       {"weight": [1]}, {"along": "t", "weight": [1, 1]}])
def test_weights_that_are_not_allowed(arguments):
    with pytest.raises(ValueError, match="weight"):
        D.ideal(["t", "x"]).b_function(**arguments)

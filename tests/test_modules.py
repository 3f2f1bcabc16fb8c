"""Syzygies, lifts, intersections and annihilators multiply out, over every kind of field."""

import random

import pytest
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra

ALGEBRAS = {  # each with a coefficient that is typical of it
    "rationals": (lambda: WeylAlgebra("x,y"), "2/3"),
    "parameters": (lambda: WeylAlgebra("x,y", parameters="a,b"), "a/(b + 1)"),
    "number field": (lambda: WeylAlgebra(QuadraticField(2, "r")["x,y"]), "r"),
    "both": (lambda: WeylAlgebra(QuadraticField(2, "r")["x,y"], parameters="a"), "a + r"),
    "central": (lambda: WeylAlgebra("x,y", central="s"), "s"),
    "rational functions": (lambda: WeylAlgebra("x,y", parameters="a").rational(), "a"),
    "one inverted variable": (lambda: WeylAlgebra("x,y").rational("x"), "1/2"),
}


def ideal_rows(c):
    return [[f"x*Dx + 2*y*Dy - ({c})"], ["Dx^2 - Dy"], [f"Dx*(x*Dx + 2*y*Dy - ({c})) + y*(Dx^2 - Dy)"]]


def module_rows(c):
    return [["Dx", "-1"], [f"-({c})", "x*Dx"], ["Dy", "0"], ["y*Dy", "Dy"]]


@pytest.fixture(params=ALGEBRAS)
def setting(request):
    make, c = ALGEBRAS[request.param]
    return make(), c


@pytest.fixture(params=[ideal_rows, module_rows])
def S(request, setting):
    D, c = setting
    return D.system(request.param(c))


def combination(cofactors, S):
    return tuple(sum(Q * row[k] for Q, row in zip(cofactors, S.gens(), strict=True))
                 for k in range(S.number_of_unknowns()))


def random_member(S, seed):
    rng, D = random.Random(seed), S.ring()
    cofactors = [D(f"{rng.randint(-3, 3)}*{rng.choice(['x', 'y', '1'])}*{rng.choice(['Dx', 'Dy'])} + y")
                 for _ in S.gens()]
    return cofactors, combination(cofactors, S)


def test_syzygies_multiply_out(S):
    relations = S.syzygy_module().gens()
    assert relations
    for relation in relations:
        assert any(relation) and not any(combination(relation, S))


def test_lifts_multiply_out_and_differ_by_syzygies(S):
    for seed in range(2):
        cofactors, member = random_member(S, seed)
        lifted = S.lift(member)
        assert combination(lifted, S) == member
        assert [P - Q for P, Q in zip(cofactors, lifted, strict=True)] in S.syzygy_module()


def test_every_order_gives_the_same_module(S):
    D = S.ring()
    for options in ({}, {"position_first": True}, {"order": "lex"}):
        assert D.system(list(S.groebner_basis(**options))) == S
    assert D.system(S.gens(), list(range(S.number_of_unknowns()))) == S


def test_ranks_add_over_intersection_and_sum(setting):
    D, c = setting
    for first, second in (([[f"x*Dx - ({c})"], ["Dy^2"]], [["Dx^2"], ["Dy - 1"]]),
                          (module_rows(c), [["Dx", "0"], ["Dy", "0"], ["x", "-1"]])):
        S, T = D.system(first), D.system(second)
        both = S.intersection(T)
        assert both <= S and both <= T
        assert both.holonomic_rank() + (S + T).holonomic_rank() == S.holonomic_rank() + T.holonomic_rank()


def test_the_annihilator_of_a_generator_presents_the_module(setting):
    D, c = setting
    S = D.system(module_rows(c))
    assert S.annihilator([1, 0]) == D.ideal([f"x*Dx^2 - ({c})", "Dy"])
    vector = (D("y"), D("Dx"))
    annihilator = S.annihilator(vector)
    assert annihilator.holonomic_rank() > 0
    assert all([P * Q for Q in vector] in S for P in annihilator.gens())


def test_extension_to_rational_functions_keeps_members_and_rank(S):
    assert random_member(S, 0)[1] in S.rational()
    assert S.rational().holonomic_rank() == S.holonomic_rank()


@pytest.mark.parametrize("rows", [ideal_rows, module_rows])
def test_specializing_commutes_with_the_constructions(rows):
    D, rng = WeylAlgebra("x,y", parameters="a,b"), random.Random(0)
    values = {name: QQ((rng.randint(1, 999), 1009)) for name in "ab"}
    S, T = D.system(rows("a/(b + 1)")), D.system(rows("b"))
    vector = ["x + Dx"] * S.number_of_unknowns()
    special = S.specialize(values)
    assert S.syzygy_module().specialize(values) == special.syzygy_module()
    assert S.annihilator(vector).specialize(values) == special.annihilator(vector)
    assert S.intersection(T).specialize(values) == special.intersection(T.specialize(values))
    assert S.rational().specialize(values) == special.rational()
    assert (S.holonomic_rank(), S.dimension()) == (special.holonomic_rank(), special.dimension())


def test_zero_and_repeated_generators_have_syzygies():
    D = WeylAlgebra("x")
    assert D.ideal(["Dx", "0", "Dx"]).syzygy_module() == D.system([[0, 1, 0], [1, 0, -1]])


def test_bad_requests():
    D = WeylAlgebra("x", parameters="a")
    with pytest.raises(ValueError):
        D.ideal(["Dx"]).lift("x")
    with pytest.raises(ValueError):
        D.ideal(["Dx - 1/a"]).specialize(a=0)
    with pytest.raises(ValueError):
        D.system([["Dx", "1"], ["Dx"]])

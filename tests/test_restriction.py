"""Restriction and integration against known functions, and against each other."""

import pytest

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.cohomology.presentation import pruned

D = WeylAlgebra("x,y")


def is_generated_by(S, generators):
    return S.ring().ideal(generators) == S


def test_gaussian_integral():
    """The integral of exp(x*t - y*t^2) over t is sqrt(pi/y)*exp(x^2/(4*y))."""
    S = WeylAlgebra("t,x,y").ideal(["Dt + 2*y*t - x", "Dx - t", "Dy + t^2"]).integration("t")
    assert is_generated_by(S, ["2*y*Dx - x", "Dx^2 + Dy"])


def test_beta_integral():
    """The integral of t^a*(x - t)^b from 0 to x is B(a + 1, b + 1)*x^(a + b + 1)."""
    E = WeylAlgebra("t,x", parameters="a,b")
    S = E.ideal(["t*Dt + x*Dx - a - b", "(x - t)*Dx - b"]).integration("t")
    assert is_generated_by(S, ["x*Dx - a - b - 1"])


def test_euler_integral_satisfies_the_equation_of_gauss():
    E = WeylAlgebra("t,x", parameters="a,b,c")
    integrand = E.ideal(["(1 - x*t)*Dx - a*t", "t*(1 - t)*Dt - (1 - t)*x*Dx - (b - 1)*(1 - t) + (c - b - 1)*t"])
    S = integrand.integration("t")
    assert is_generated_by(S, ["x*(1 - x)*Dx^2 + (c - (a + b + 1)*x)*Dx - a*b"])


def test_de_rham_cohomology_of_complements():
    functions = D.ideal(["Dx", "Dy"])
    for f, betti in [("1", [1, 0, 0]), ("x*y", [1, 2, 1]), ("x^2 - y^3", [1, 1, 0]), ("x*y*(x + y - 1)", [1, 3, 3])]:
        S = functions.localization(f)
        assert [S.integration("x,y", 2 - i).dimension() for i in range(3)] == betti


def test_appell_restricts_to_gauss():
    S = systems.appell_f2().restriction("y")
    assert is_generated_by(S, ["x*(1 - x)*Dx^2 + (c - (a + b + 1)*x)*Dx - a*b"])


@pytest.mark.parametrize("make", [lambda: systems.appell_f2(-2, -1, -1, -1, -2),
                                  lambda: systems.appell_f3(-1, -1, 2, 3, -2),
                                  lambda: D.ideal(["x*Dx - 1", "y^2"]),
                                  lambda: D.ideal(["Dx^2 - Dy", "x*Dx + 2*y*Dy - 4"])])
@pytest.mark.parametrize("first", ["x", "y"])
def test_restricting_in_two_steps(make, first):
    """The spectral sequence has two columns, so it degenerates."""
    S = make()
    (a, b), (c, d) = (S.restriction(first, i).ext_dimensions() for i in (0, 1))
    assert S.ext_dimensions() == [a, b + c, d]


def test_higher_degrees_along_two_of_three_variables():
    S = WeylAlgebra("x,y,z").ideal(["x*Dx - 1", "y*Dy - 2", "Dz - z"])
    assert [S.restriction("y,x", i).holonomic_rank() for i in range(4)] == [1, 2, 1, 0]
    assert is_generated_by(S.restriction("x,y", 2), ["Dz - z"])
    assert is_generated_by(S.restriction("x,y", 3), [1])


def test_other_algebras_and_no_variable():
    S = D.rational("y").ideal(["x*Dx - 1", "y*Dy - 1"])
    assert all(is_generated_by(S.restriction("x", i), ["Dy - 1/y"]) for i in (0, 1))
    assert is_generated_by(WeylAlgebra("x,y", central="s").ideal(["Dx - s", "y*Dy - s"]).restriction("x"), ["y*Dy - s"])
    assert D.ideal(["Dx", "Dy"]).restriction([]) == D.ideal(["Dx", "Dy"])
    assert D.ideal(["Dx^2"]).restriction("x").number_of_unknowns() == 2


def test_redundant_unknowns_are_removed():
    """No entry is a unit, but ``x*v`` and ``Dx*v`` together determine ``v``."""
    module = D.system([["-Dy", "x"], ["-y", "Dx"]])._module
    relations, kept = pruned(module)
    assert kept == [0]
    assert relations.vectors == module.preimage([{(0, 0, 0, 0, kept[0]): module.signature.scalars.one()}]).vectors
    assert pruned(D.system([["x", "0"], ["Dx", "0"], ["y", "1"]])._module)[1] == []
    assert pruned(D.system([["Dx", "-1"], ["0", "Dx"]])._module)[1] == [0]


@pytest.mark.parametrize("call, words", [
    (lambda: D.ideal(["Dy"]).restriction("x"), "no b-function along x = 0.*not holonomic"),
    (lambda: D.ideal(["Dy"]).integration("x"), "no b-function for integration"),
    (lambda: D.ideal(["Dx"]).restriction("z"), "not a variable"),
    (lambda: D.ideal(["Dx"]).restriction("x", -1), "degree"),
    (lambda: D.rational().ideal(["Dx"]).restriction("x"), "polynomials in x"),
])
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_direct_sum_in_mixed_unknowns_restricts_as_its_parts():
    D = WeylAlgebra("x,y")
    first, second, P, Q = [D("x^2"), D("y*Dy^2 + Dy - 1")], [D("Dx^2 - x"), D("y*Dy + 2")], D("Dx + 1"), D("Dx + 1")
    S = D.system([[a, a * P] for a in first] + [[b * Q, b + b * Q * P] for b in second], shifts=[1, 3])
    assert [S.restriction("x", i).holonomic_rank() for i in (0, 1)] == [2, 4]
    assert S.along("x").exponents() == [0, 1]

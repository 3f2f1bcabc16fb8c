"""Localization and the Weyl closure against annihilators that are found in other ways."""

import pytest
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, annihilator_of_power, systems
from sage_dfinite.cohomology.closure import _divided

D, D3 = WeylAlgebra("x,y"), WeylAlgebra("x,y,z")


def first_order(algebra, f, exponent):
    f = algebra(f)
    return algebra.ideal([f * d - exponent * (d * f - f * d) for d in algebra.gens()])


@pytest.mark.parametrize("exponent", [1, 2, -1, QQ(1) / 2, -QQ(5) / 6])
@pytest.mark.parametrize("algebra, f", [(D, "x^2 - y^3"), (D, "x*y*(x + y)"), (D3, "x*y - z^2")])
def test_closure_is_the_annihilator_of_the_power(algebra, f, exponent):
    wanted = annihilator_of_power(algebra.base_ring()(f), exponent)
    assert first_order(algebra, f, exponent).weyl_closure() == wanted


def test_closure_has_every_small_operator_that_kills_a_polynomial():
    ring = D.base_ring()
    f = ring("x^2*y + y^3 + x")
    closure = first_order(D, f, 1).weyl_closure()
    assert all(g(f) == 0 for g in closure.gens())
    words = [D(f"x^{a}*y^{b}*Dx^{c}*Dy^{d}") for a in range(2) for b in range(2) for c in range(3) for d in range(3)]
    images = [word(f) for word in words]
    monomials = sorted({m for image in images for m in image.monomials()})
    kernel = matrix(QQ, [[image.monomial_coefficient(m) for m in monomials] for image in images]).left_kernel()
    assert kernel.dimension()
    assert all(sum(c * word for c, word in zip(row, words, strict=True)) in closure for row in kernel.basis())


def test_closure_of_a_system_that_is_not_holonomic():
    S = D.ideal(["x^2*y*Dx", "x^2*y*Dy"])
    assert not S.is_holonomic()
    assert S.weyl_closure() == D.ideal(["Dx", "Dy"])
    assert D.ideal(["x"]).weyl_closure() == D.ideal([1])


def test_apparent_singularities_leave_no_trace():
    pair = D.annihilator(["x^3 + y", "y*exp(x + y)"]).weyl_closure()
    assert pair == first_order(D, "x^3 + y", 1).weyl_closure().intersection(D.ideal(["Dx - 1", "y*Dy - y - 1",
                                                                                     "(Dy - 1)^2"]))


def test_torsion_at_a_point():
    functions = D.ideal(["Dx - 1", "Dy"])
    assert functions.intersection(D.ideal(["x - 1", "y^2"])).weyl_closure() == functions


def test_closure_depends_only_on_the_rational_system():
    S = systems.appell_f2(-1, -1, -1, 0, -1)
    closure = S.weyl_closure()
    assert closure > S and closure.rational() == S.rational() and closure.is_holonomic()
    assert closure.weyl_closure() == closure
    assert S.ring().rational().ideal(S.rational().groebner_basis()).weyl_closure() == closure


def test_several_unknowns_and_parameters():
    line = WeylAlgebra("x")
    S = line.system([["x^2*Dx - x", "0"], ["x", "-x^2"]], shifts=[0, 3])  # (u, v) = (x, 1)
    assert S.weyl_closure() == line.system([["0", "Dx"], ["1", "-x"]])
    assert S.weyl_closure().shifts() == (0, 3)
    E = WeylAlgebra("x", parameters="a")
    assert E.ideal(["(x - a)*Dx - 1"]).weyl_closure() == E.ideal(["(x - a)*Dx - 1", "Dx^2"])


@pytest.mark.parametrize("algebra, f, k", [(D, "x*y", 1), (D, "x*y*(x + y)", 1), (D3, "x^3 + y^3 + z^3", 2),
                                           (WeylAlgebra("x,y,z,w"), "x*y - z*w", 2)])
def test_localization_of_the_polynomials(algebra, f, k):
    """``-k`` is the least integer root of the Bernstein-Sato polynomial."""
    assert algebra.ideal(algebra.gens()).localization(f) == annihilator_of_power(algebra.base_ring()(f), -k)


@pytest.mark.parametrize("f", ["x*y", "x^2*y", "x*(x - y)", "y*(x^2 - y)"])
def test_localizing_factor_by_factor_keeps_the_unknown(f):
    S = D.ideal(["x*Dx - 2", "Dy - 1"])
    assert S.localization(f).gens() == S._similar(_divided(S._module, D(f)._terms)[0]).gens()


def test_localization_makes_f_invertible():
    S = systems.appell_f3(-1, -1, 2, 3, -2)
    local = S.localization("x")
    assert local.holonomic_rank() == S.holonomic_rank() and local.localization("x") == local
    assert S.restriction("x").dimension() >= 0
    assert all(local.restriction("x", i).dimension() < 0 for i in (0, 1))
    assert S.localization(3) == S
    pair = WeylAlgebra("x").system([["x*Dx - 2", "0"], ["0", "x"]]).localization("x")
    assert pair == WeylAlgebra("x").system([["x*Dx + 1", "0"], ["0", "1"]])


@pytest.mark.parametrize("call, words", [
    (lambda: D.ideal(["Dx"]).weyl_closure(), "finite holonomic rank"),
    (lambda: D.ideal(["Dy"]).localization("x"), "not holonomic"),
    (lambda: D.ideal(["Dx", "Dy"]).localization(0), "nonzero polynomial"),
    (lambda: D.ideal(["Dx", "Dy"]).localization("Dx"), "nonzero polynomial"),
])
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()

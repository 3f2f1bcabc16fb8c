"""Systems along a hypersurface, tested against the definitions and against known solutions."""

import pickle
import random

import pytest

from sage_dfinite import WeylAlgebra, systems

# isort: split
from sage.misc.latex import latex
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

PARABOLA = "x^2 + y^2 - 2*x*y - 2*x - 2*y + 1"
APPELL = [systems.appell_f1, systems.appell_f2, systems.appell_f3, systems.appell_f4]
D = WeylAlgebra("t,x")
PLANE = WeylAlgebra("x,y")


def scheme_of(family):
    return family().riemann_scheme({PARABOLA: {"u": "x - y"}} if family is systems.appell_f4 else None)


def power_of(h, exponent, algebra=PLANE):
    """The equations of h^exponent, for a smooth curve."""
    h, (Dx, Dy) = algebra(h), algebra.gens()
    hx, hy = Dx * h - h * Dx, Dy * h - h * Dy
    e = algebra(exponent)
    return algebra.ideal([h * Dx - e * hx, h * Dy - e * hy, hy * Dx - hx * Dy])


def in_coordinates(P, Y):
    """The operator in (h, u), as a dict from the orders in Dh and Du to functions of the old variables."""
    field = P.parent().base_ring().fraction_field()
    h = field(Y.equation())
    [u] = [field(f) for f in Y.coordinates().values() if field(f) != h]
    total = {}
    for orders, coefficient in P.monomial_coefficients().items():
        power = {(0, 0): field.one()}
        for x, order in zip(field.gens(), orders, strict=True):
            for _ in range(order):
                pieces = [piece for (i, j), c in power.items() for piece in (
                    ((i, j), c.derivative(x)), ((i + 1, j), c * h.derivative(x)), ((i, j + 1), c * u.derivative(x)))]
                power = {key: sum(c for other, c in pieces if other == key) for key, _ in pieces}
        for key, c in power.items():
            total[key] = total.get(key, 0) + coefficient * c
    return {key: c for key, c in total.items() if c}


def is_fuchsian_operator(P, Y, point=None):
    """Definition 1.1 of Oaku (1995)."""
    h, terms = Y.equation(), in_coordinates(P, Y)

    def valuation(f):
        quotient, remainder = f.quo_rem(f.parent()(h))
        return 0 if remainder else 1 + valuation(quotient)

    f_orders = {key: key[0] - valuation(c.numerator()) + valuation(c.denominator()) for key, c in terms.items()}
    symbol = [key for key in terms if f_orders[key] == max(f_orders.values())]
    top = max(symbol)
    unit = terms[top] / h ** (top[0] - f_orders[top])
    return not any(j for _, j in symbol) and top[0] == P.order() and (point is None or unit(*point) != 0)


@pytest.mark.parametrize("family", APPELL)
def test_induced_ranks_add_up_to_the_rank(family):
    scheme, rank = scheme_of(family), family().holonomic_rank()
    assert len(scheme) >= 3
    for report in scheme:
        assert report.is_fuchsian()
        assert sum(system.holonomic_rank() for system in report.induced_systems().values()) == rank


@pytest.mark.parametrize("family", APPELL)
def test_witnesses_lie_in_the_system_and_are_fuchsian(family):
    S = family(*(QQ(1) / p for p in (2, 3, 5, 7, 11)[:len(family().ring().base_ring().base_ring().gens())]))
    for report in S.riemann_scheme({PARABOLA: {"u": "x - y"}} if family is systems.appell_f4 else None):
        Y = report.hypersurface()
        points = [p for p in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)] if Y.equation()(*p) == 0 and Y.is_fuchsian(p)]
        assert points
        for point in [None, *points]:
            P = Y.fuchsian_operator(point)
            assert P in S and is_fuchsian_operator(P, Y, point)


def test_a_witness_that_no_fr_basis_shows():
    S = D.ideal(["Dt - Dx^2", "Dx^3"])
    Y = S.along("t")
    assert not any(is_fuchsian_operator(D(P), Y) for P in Y.groebner_basis())
    assert Y.fuchsian_operator() in S and is_fuchsian_operator(Y.fuchsian_operator(), Y)


def test_a_point_outside_the_first_chart():
    S = power_of("x*y + x + y^2", "1/3")
    assert S.along("x*y + x + y^2").fuchsian_operator((0, 0)) in S
    space = WeylAlgebra("x,y,z")
    S = space.ideal(["(x*y - z)*Dz + 1/3", "Dx + y*Dz", "Dy + x*Dz"])
    Y = S.along("x*y - z")
    assert Y.exponents((0, 0, 0)) == Y.exponents((1, 0, 0)) == Y.exponents() == [QQ(1) / 3]
    assert Y.fuchsian_operator((0, 0, 0)) in S and Y.non_fuchsian_locus().is_one()


def test_the_graph_and_the_chart_agree():
    S = systems.appell_f4(*(QQ(1) / p for p in (2, 3, 5, 7)))
    plain, charted = S.along(PARABOLA), S.along(PARABOLA, {"x": "x - y"})
    assert plain.exponent_polynomial() == charted.exponent_polynomial()
    assert plain.non_fuchsian_locus() == charted.non_fuchsian_locus()
    for point in [(1, 0), (0, 1), (4, 1), (2, "3 + 2*sqrt(2)")]:
        assert plain.exponents(point) == charted.exponents(point)
        assert plain.strong_exponents(point) == charted.strong_exponents(point) == plain.exponents()


@pytest.mark.parametrize("seed", range(5))
def test_exponents_and_boundary_values_of_known_solutions(seed):
    rng = random.Random(seed)
    first, gap, slope = QQ(rng.randint(-9, 9)) / 4, rng.randint(1, 4), rng.randint(1, 5)
    # The solutions are t^first * exp(slope*x) and t^gap times it.
    Y = D.ideal([f"(t*Dt - ({first}))*(t*Dt - ({first + gap}))", f"Dx - {slope}"]).along("t")
    assert set(Y.exponents()) == {first, first + gap}
    both, last = Y.induced_system(first), Y.induced_system(first + gap)
    assert (both.number_of_unknowns(), both.holonomic_rank()) == (gap + 1, 2)
    assert last == last.ring().ideal([f"Dx - {slope}"])
    assert Y.induced_system(first - 1).holonomic_rank() == 2
    assert 1 in Y.induced_system(first + gap + 1)


def test_a_huge_gap_is_refused_but_reported():
    Y = D.ideal(["t*Dt*(t*Dt - 10^9)", "Dx"]).along("t")
    with pytest.raises(OverflowError, match="unknowns"):
        Y.induced_system(0)
    assert list(Y.summary().induced_systems()) == [10**9]


def test_unknowns_are_derivatives():
    # The solutions exp(x + 2*t) and t^2 * exp(x + 2*t) have v' = 2*v, and v'' is free.
    induced = D.ideal(["t*(Dt - 2)^2 - (Dt - 2)", "Dx - 1"]).along("t").induced_system()
    assert [-2, 1, 0] in induced and induced.holonomic_rank() == 2


def test_the_induced_system_for_zero_is_the_restriction():
    S = systems.appell_f2(*(QQ(1) / p for p in (2, 3, 5, 7, 11)))
    assert S.along("x").induced_system().rational() == S.restriction("x").rational()


def test_a_logarithm_costs_a_boundary_value():
    assert D.ideal(["t*Dt*(t*Dt - 1) - t", "Dx"]).along("t").induced_system(0).holonomic_rank() == 1


def test_algebraic_exponents():
    Y = D.ideal(["(t*Dt)^2 - 2", "Dx - t*Dt"]).along("t")
    assert Y.exponents() == [-QQbar(2).sqrt(), QQbar(2).sqrt()]
    for exponent in Y.exponents():
        [P] = Y.induced_system(exponent).gens()
        assert P.parent().gen() - P.parent()(exponent) == P
    assert len(Y.summary().induced_systems()) == 2


def test_number_fields_and_algebraic_points():
    K = QuadraticField(2, "r")
    E = WeylAlgebra(PolynomialRing(K, "t,x"))
    Y = E.ideal(["((t*Dt)^2 - r)*(t*Dt - r*x)"]).along("t")
    root = QQbar(2).sqrt().sqrt()
    assert Y.exponents((0, 1)) == [-root, root, K.gen()]
    assert Y.exponents((0, "sqrt(3)")) == [-root, root, QQbar(6).sqrt()]
    assert D.ideal(["t*Dt - x^2"]).along("t").exponents((0, "sqrt(-3)")) == [-3]


def test_moving_exponents_on_a_curve_of_genus_one():
    h = "y^2 - x^3 - x - 1"
    # With theta = h*Dy/(2*y), the polynomial s^2 - x^3 - x - 1 splits only on the curve.
    Y = PLANE.ideal([f"({h})^2*Dy^2 + 2*y*({h})*Dy - 4*y^2*(x^3 + x + 1)"]).along(h)
    assert sorted(map(str, Y.exponents())) == ["-y", "y"]
    assert Y.exponents((0, 1)) == Y.strong_exponents((0, 1)) == [-1, 1]
    assert Y.coordinates() is None and Y.summary().induced_systems() == {}
    with pytest.raises(ValueError, match="coordinates"):
        Y.induced_system()


def test_strong_exponents_where_the_reduced_form_has_a_pole():
    h = "x^2 + y^2 - 1"
    # The exponent (1 - x)/y = y/(1 + x) is regular at (1, 0).
    Y = PLANE.ideal([f"(1 + x)*({h})*Dx - 2*x*y"]).along(h)
    assert Y.strong_exponents((1, 0)) == Y.exponents((1, 0)) == [0]
    assert Y.non_fuchsian_locus().radical() == Y.equation().parent().ideal(["x*(x + 1)", h]).radical()


def test_the_locus_agrees_with_the_decision_at_points():
    Y = D.ideal(["(x - 1)*t*Dt - 1 + (x - 1)*t*Dx"]).along("t")
    for value in range(3):
        assert Y.is_fuchsian((0, value)) == any(f(0, value) for f in Y.non_fuchsian_locus().gens()) == (value != 1)
    Y = D.ideal(["Dt - Dx^2"]).along("t")
    assert Y.non_fuchsian_locus().gens() == [Y.equation()]


def test_several_unknowns():
    S = D.system([["t*Dt - 1/2", "-1"], ["0", "t*Dt - 1/3"], ["Dx", "0"], ["0", "Dx"]])
    Y = S.along("t")
    assert Y.exponents() == Y.exponents((0, 1)) == [QQ(1) / 3, QQ(1) / 2]
    assert all(row in S for row in Y.fuchsian_operator())
    assert [Y.induced_system(e).holonomic_rank() for e in Y.exponents()] == [1, 1]
    assert ["1", "6"] in Y.induced_system("1/3")
    assert not D.system([["t*Dt", "0"]]).along("t").is_formally_fuchsian()


def test_one_variable_and_the_extreme_ideals():
    Y = systems.gauss().along("x")
    assert [Y.induced_system(e).holonomic_rank() for e in Y.exponents()] == [1, 1]
    [report] = WeylAlgebra("x").ideal(["(x^2 + 1)*Dx - 1"]).riemann_scheme()
    assert str(report.exponents()) == "[-1/2*x]"
    assert report.hypersurface().exponents(["sqrt(-1)"]) == [-QQbar.gen() / 2]
    assert D.ideal([1]).along("t").is_fuchsian() and D.ideal(["t"]).along("t").exponents() == []
    assert not D.ideal([]).along("t").is_formally_fuchsian()
    assert D.rational("x").ideal(["t*Dt - 1/x"]).along("t").is_fuchsian()


def test_the_fr_basis_of_appell_f4_along_its_parabola():
    Y = systems.appell_f4().along(PARABOLA, {"u": "x - y"})
    basis = Y.groebner_basis()
    assert [P.formal_symbol("t").order() for P in basis] == [3, 2, 2]
    span = basis[0].parent().ideal(basis)
    assert all(P in span for P in Y.groebner_basis(truncate=-1))


def test_both_fr_bases_have_the_same_formal_symbols():
    Y = systems.appell_f4(*(QQ(1) / p for p in (2, 3, 5, 7))).along(PARABOLA, {"u": "x - y"})
    short, full = ([P.formal_symbol("t") for P in Y.groebner_basis(algorithm=name)] for name in (None, "oaku"))
    assert short[0].parent().ideal(short) == short[0].parent().ideal(full)


@pytest.mark.parametrize("point", [None, (0, 0), (0, 1)])
def test_bases_generate_the_system(point):
    S = systems.appell_f3(*(QQ(1) / p for p in (2, 3, 5, 7, 11)))
    basis = S.along("x").groebner_basis(point)
    algebra = basis[0].parent()
    assert algebra.ideal(basis) == algebra.ideal(S.gens())
    assert len(basis) > S.ngens()


def test_a_local_unit_leads_an_fd_basis():
    Y = D.ideal(["(1 - x)*t*Dt - 1"]).along("t")
    assert Y.groebner_basis((0, 0)) == [D("(1 - x)*t*Dt - 1")]
    assert Y.groebner_basis((0, 1)) == [D("(x - 1)*t*Dt + 1")]


def test_reports_survive_every_kind_of_hypersurface():
    E = WeylAlgebra("x", parameters="a")
    S = E.ideal(["x^2*(x - 1)^3*(x - 2)^2*(x^2 - 3)*Dx^2 + x*(x - 1)^3*(x - 2)^2*(x^2 - 3)*Dx - a"])
    scheme = S.riemann_scheme()
    assert {str(r.equation()): r.is_fuchsian() for r in scheme} == {
        "x": True, "x - 1": False, "x - 2": True, "x^2 - 3": True}
    assert "the roots of" in repr(scheme) and r"\text{Along }" in latex(scheme)
    assert repr(pickle.loads(pickle.dumps(scheme))) == repr(scheme)


@pytest.mark.parametrize("call, words", [
    (lambda: D.ideal(["Dt"]).along("t*x"), "reducible"),
    (lambda: D.ideal(["Dt"]).along("t^2"), "reducible"),
    (lambda: D.ideal(["Dt"]).along(3), "not constant"),
    (lambda: D.ideal(["Dt"]).along("Dt"), "derivation"),
    (lambda: D.ideal(["Dt"]).rational().along("t"), "weyl_closure"),
    (lambda: D.ideal(["Dt"]).along("t").exponents((1, 0)), "not on the hypersurface"),
    (lambda: D.ideal(["Dt"]).along("t^2 - x^3").is_fuchsian((0, 0)), "singular"),
    (lambda: D.ideal(["t*Dt - Dx"]).along("t").exponents(), "not formally Fuchsian"),
    (lambda: D.ideal(["t*Dt - Dx"]).along("t").induced_system(), "not formally Fuchsian"),
    (lambda: D.ideal(["x*t*Dt - 1"]).along("t").strong_exponents((0, 0)), "not formally Fuchsian"),
    (lambda: D.ideal(["Dt - Dx^2"]).along("t").fuchsian_operator(), "not Fuchsian"),
    (lambda: D.ideal(["(t*Dt)^2 - x"]).along("t").exponents(), "exponent_polynomial"),
    (lambda: D.ideal(["t*Dt - x"]).along("t").induced_system("x"), "constant"),
    (lambda: D.ideal(["Dt"]).along("t", {"u": "x^2"}), "birational"),
    (lambda: D.ideal(["Dt"]).along("t", {"u": "t*x"}), "birational"),
    (lambda: D.ideal(["Dt"]).along("t", {"u": "t + 1"}), "birational"),
    (lambda: D.ideal(["Dt"]).along("t", {}), "coordinates"),
    (lambda: D.ideal(["Dt"]).along("t").groebner_basis(truncate="1/2"), "integer"),
])
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("make, h, point", [
    (lambda: systems.appell_f3("1/2", "1/3", "1/5", "1/7", "1/11"), "x*y - x - y", (2, 2)),
    (lambda: systems.appell_f3("1/2", "1/3", "1/5", "1/7", "1/11"), "x*y - x - y", (0, 0)),
    (lambda: systems.appell_f4(1, 2, 3, "1/2"), "x^2 + y^2 - 2*x*y - 2*x - 2*y + 1", (4, 1)),
    (lambda: systems.appell_f1(-1, 2, 1, 1), "x - y", (2, 2)),
    (lambda: WeylAlgebra("x,y").ideal(["(x - y)^2*Dx + 1", "Dx + Dy"]), "x - y", (1, 1)),
    (lambda: WeylAlgebra("x,y").ideal(["(x^2 + y^2)*Dx - y", "(x^2 + y^2)*Dy + x"]), "x^2 + y^2", (1, "sqrt(-1)")),
])
def test_the_lattice_and_the_bases_agree(make, h, point, monkeypatch):
    from sage_dfinite.fuchsian.along import Along
    from sage_dfinite.fuchsian.lattice import lattice_of

    def answers(lattice):
        monkeypatch.setattr(Along, "_lattice", lattice)
        Y = make().along(h)
        induced = [Y.induced_system(e).gens() for e in Y.exponents()] if Y.coordinates() else None
        return (Y.is_fuchsian(), Y.exponent_polynomial(), induced, Y.is_fuchsian(point), Y.exponents(point),
                Y.strong_exponents(point))

    assert answers(lambda along: lattice_of(along.module, along.h)) == answers(lambda along: None)


def test_a_line_that_is_not_singular_keeps_the_rank_for_all_parameters():
    Y = systems.appell_f3().along("x - y")
    assert Y.is_fuchsian() and Y.exponents() == [0]
    assert Y.induced_system(0).holonomic_rank() == 4

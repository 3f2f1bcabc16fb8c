"""Ext into formal power series: dimensions by several routes, and the classes themselves."""

import pickle
import random
from itertools import product

import pytest
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.cohomology import ext

D = WeylAlgebra("x,y")
P, Q = "x*(x*Dx + y*Dy + 2)*(x*Dx + 3)", "y*(x*Dx + y*Dy + 2)*(y*Dy + 5)"
SYSTEMS = {
    "takayama": (lambda: D.ideal([f"x*Dx - {P}", f"y*Dy - {Q}"]), [1, 2, 1]),
    "appell": (lambda: systems.appell_f2(-2, -1, -1, -1, -2), [4, 4, 1]),
    "delta": (lambda: D.ideal(["x^2", "y"]), [0, 0, 2]),
    "gkz": (lambda: D.ideal(["Dx^2 - Dy", "x*Dx + 2*y*Dy - 4"]), [1, 1, 0]),
    "module": (lambda: D.system([["x*Dx - 1", "-1"], ["0", "x*Dx - 1"], ["y*Dy - 2", "-3"], ["0", "y*Dy - 2"]],
                                shifts=[1, -1]), [1, 2, 1]),
    "no root": (lambda: D.ideal(["2*x*Dx - 1", "Dy"]), [0, 0, 0]),
    "zero": (lambda: D.ideal([1]), [0, 0, 0]),
}


def applied(differential, functions):
    return [sum(entry(f) for entry, f in zip(row, functions, strict=True)) for row in differential.rows()]


def coefficients(polynomials, bound):
    return [f.monomial_coefficient(f.parent().monomial(i, j))
            for f in polynomials for i in range(bound) for j in range(bound - i)]


@pytest.mark.parametrize("name", SYSTEMS)
def test_dimensions_depend_on_no_weight(name):
    make, wanted = SYSTEMS[name]
    for weight in (None, [1, 2], [3, 2]):
        assert make().ext_dimensions(weight=weight) == wanted
    assert [make().restriction("x,y", i).dimension() for i in range(3)] == wanted


@pytest.mark.parametrize("weight", [[1, 1], [2, 1]])
@pytest.mark.parametrize("name", SYSTEMS)
def test_classes_are_independent_cocycles(name, weight):
    make, wanted = SYSTEMS[name]
    S, ring, bound = make(), D.base_ring(), 7
    for degree in range(3):
        classes = S.cohomological_solutions(degree, precision=bound, weight=weight)
        assert len(classes) == wanted[degree]
        F = classes.resolution()
        for cocycle in classes:
            assert all(f.prec() == bound for f in cocycle)
            values = applied(F.differential(degree + 1), cocycle)
            assert all(value == 0 and value.prec() >= bound - 4 for value in values)
        coboundaries = []
        if degree and classes:
            B = F.differential(degree)
            reach = bound + max(entry.order() for entry in B.list())
            coboundaries = [coefficients([ring(entry(ring.monomial(i, j))) for entry in column], bound)
                            for column, i, j in product(B.columns(), range(reach), range(reach)) if i + j < reach]
        own = [coefficients([ring(f.polynomial()) for f in cocycle], bound) for cocycle in classes]
        assert matrix(QQ, coboundaries + own).rank() == matrix(QQ, coboundaries).rank() + len(own)


def test_more_precision_extends_the_same_classes(monkeypatch):
    S = SYSTEMS["takayama"][0]()
    rough = S.cohomological_solutions(1, precision=4)
    steps, extend = [], ext.Classes._extend
    monkeypatch.setattr(ext.Classes, "_extend", lambda self: steps.append(extend(self)))
    fine = S.cohomological_solutions(1, precision=7)
    assert len(steps) == 3
    assert [[f.add_bigoh(4).polynomial() for f in c] for c in fine] == [[f.polynomial() for f in c] for c in rough]
    assert rough.with_precision(7) == fine and len(steps) == 3
    assert pickle.loads(pickle.dumps(rough)).with_precision(8) == fine.with_precision(8)


@pytest.mark.parametrize("seed", range(6))
def test_products_follow_kuenneth_in_any_coordinates(seed):
    """A triangular change of coordinates fixes the origin, but spoils every grading."""
    draw, line = random.Random(seed), WeylAlgebra("t")

    def operator():
        a, b = draw.randint(-1, 3), draw.randint(-1, 3)
        return draw.choice([f"(T*S - ({a}))*(T*S - ({b})) - T*(T*S + {draw.randint(-2, 2)})", "T^2",
                            f"T*S - ({a}) + T"])

    first, second = operator(), operator()
    (a, b), (c, d) = (line.ideal([text.replace("T", "t").replace("S", "Dt")]).ext_dimensions()
                      for text in (first, second))
    S = D.ideal([first.replace("T", "(x + y^2)").replace("S", "Dx"),
                 second.replace("T", "y").replace("S", "(Dy - 2*y*Dx)")])
    assert S.ext_dimensions() == [a * c, a * d + b * c, b * d]
    assert [len(S.cohomological_solutions(i, precision=2)) for i in range(3)] == [a * c, a * d + b * c, b * d]


@pytest.mark.parametrize("make", [lambda: systems.gkz([[1, 1, 1, 1], [0, 1, 2, 3]], [2, 3]),
                                  lambda: systems.gkz([[1, 2, 3]], [6]),
                                  lambda: systems.lauricella_fb(3, [-2] * 3, [-1] * 3, -1)])
def test_frame_and_small_resolution_agree(make, monkeypatch):
    found = []
    for route in (ext.TruncatedComplex.shallow, ext.TruncatedComplex.small):
        monkeypatch.setattr(ext, "_cheaper_complex", lambda *arguments, route=route: route(*arguments[:3]))
        found.append(make().ext_dimensions())
    assert found[0] == found[1] and any(found[0])


def test_parameters():
    F2 = systems.appell_f2()
    assert F2.ext_dimensions() == [1, 0, 0]
    ((series,),) = F2.cohomological_solutions(0, precision=5)
    assert series.constant_coefficient() == 1 and all(g(series) == 0 for g in F2.gens())
    S = WeylAlgebra("x,y", parameters="a").ideal(["x*Dx - 1 - a*x", "y*Dy - a*y^2"])
    classes = S.cohomological_solutions(1, precision=6)
    assert len(classes) == 2
    assert all(value == 0 for c in classes for value in applied(classes.resolution().differential(2), c))
    assert WeylAlgebra("x", parameters="a").ideal(["(x - a)*Dx - 1"]).ext_dimensions(["a"]) == [1, 1]


def test_points():
    S = D.ideal(["(x^2 - 2)*Dx - 2*x", "Dy - 1"])
    assert S.ext_dimensions() == S.ext_dimensions({"x": 3, "y": 1}) == [1, 0, 0]
    assert S.ext_dimensions(["sqrt(2)", 0]) == [1, 1, 0]
    ((series,),) = S.cohomological_solutions(0, [1, 5], precision=3)
    assert series.polynomial() == series.polynomial().parent()("1 - 2*x - x^2 + y - 2*x*y + y^2/2")
    classes = S.cohomological_solutions(1, ["sqrt(2)", 0], precision=5)
    assert [applied(classes.resolution().differential(2), c) for c in classes] == [[0]]


def test_far_roots_cost_nothing():
    S = WeylAlgebra("x").ideal(["x*Dx - 1000000000"])
    assert S.ext_dimensions() == [1, 1] and len(S.cohomological_solutions(1)) == 1
    assert len(S.cohomological_solutions(5)) == 0


@pytest.mark.parametrize("call, words", [
    (lambda: D.ideal(["Dx"]).ext_dimensions(), "no b-function.*not holonomic"),
    (lambda: D.ideal([]).cohomological_solutions(0), "no b-function"),
    (lambda: D.ideal(["Dx", "Dy"]).ext_dimensions(weight=[1, 0]), "positive integers"),
    (lambda: D.ideal(["Dx", "Dy"]).ext_dimensions(weight=[1, 1, 1, 1]), "positive integers"),
    (lambda: D.ideal(["Dx", "Dy"]).ext_dimensions([1]), "coordinates"),
    (lambda: D.ideal(["Dx", "Dy"]).cohomological_solutions(-1), "degree"),
    (lambda: D.ideal(["Dx", "Dy"]).cohomological_solutions(0, precision=2.5), "precision"),
    (lambda: D.ideal(["Dx", "Dy"]).rational().ext_dimensions(), "weyl_closure"),
    (lambda: WeylAlgebra("x", central="s").ideal(["x*Dx - s"]).ext_dimensions(), "central"),
])
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()

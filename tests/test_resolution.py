"""Resolutions are exact and adapted. Syzygies and initial modules are found again by the general routes."""

import pytest

from sage_dfinite import WeylAlgebra, systems

D = WeylAlgebra("x,y")
TAKAYAMA = ["x*Dx - x*(x*Dx + y*Dy + 2)*(x*Dx + 3)", "y*Dy - y*(x*Dx + y*Dy + 2)*(y*Dy + 5)"]
SYSTEMS = {
    "takayama": lambda: D.ideal(TAKAYAMA),
    "appell": lambda: systems.appell_f3(-1, -1, 2, 3, -2),
    "cusp": lambda: D.ideal(["2*y*Dy + 3*x*Dx + 6", "2*x*Dy + 3*y^2*Dx"]),
    "redundant": lambda: D.ideal(["x*Dx - 1", "0", "Dy", "Dx^2", "x*Dx*Dy", "Dy"]),
    "shifted": lambda: D.system([["Dx", "-1"], ["-x", "Dx"], ["Dy", "0"], ["0", "Dy"]], shifts=[0, 2]),
    "parameter": lambda: WeylAlgebra("x,y", parameters="a").ideal(["x*Dx + 2*y*Dy - a", "Dx^2 - Dy"]),
    "central": lambda: WeylAlgebra("x,y", central="s").ideal(["x*Dx - s", "y*Dy - s", "x*y"]),
    "not holonomic": lambda: D.ideal(["x^2*Dx - y", "x*y*Dy^2"]),
    "unit": lambda: D.ideal(["x", "Dx + y"]),
}


def rows_of(matrix):
    return [list(row) for row in matrix.rows()]


def degree(row, weight, shifts):
    """The weight of a row, from its terms."""
    letters = [-w for w in weight] + weight if len(weight) == 2 else weight
    return max(shift + sum(w * e for w, e in zip(letters, key, strict=False))
               for entry, shift in zip(row, shifts, strict=True) for key in entry._terms)


def initial_row(row, weight, shifts):
    top = degree(row, weight, shifts)
    return [entry.initial_form(weight) if entry and degree([entry], weight, [shift]) == top else 0 * entry
            for entry, shift in zip(row, shifts, strict=True)]


def kernels(S, F):
    """Each differential's rows, with the submodule that they must generate, in its shifts."""
    algebra = S.ring()
    wanted = list(S.gens()) if S.number_of_unknowns() > 1 else [[g] for g in S.gens()]
    for i in range(1, F.length() + 1):
        rows = rows_of(F.differential(i))
        yield i, rows, algebra.system(wanted, shifts=F.shifts(i - 1))
        wanted = list(algebra.system(rows).syzygy_module().gens())
    assert not any(entry for row in wanted for entry in row)


@pytest.mark.parametrize("name", SYSTEMS)
def test_plain_resolution_is_exact(name):
    S = SYSTEMS[name]()
    for _, rows, kernel in kernels(S, S.free_resolution()):
        assert S.ring().system(rows) == kernel


@pytest.mark.parametrize("weight", [[1, 1], [2, 1], [1, 0]])
@pytest.mark.parametrize("name", SYSTEMS)
def test_weighted_resolution_is_exact_and_adapted(name, weight):
    S = SYSTEMS[name]()
    F, algebra = S.free_resolution(weight), S.ring()
    assert F.shifts(0) == S.shifts()
    for i, rows, kernel in kernels(S, F):
        shifts = F.shifts(i - 1)
        assert algebra.system(rows) == kernel
        assert [degree(row, weight, shifts) for row in rows] == list(F.shifts(i))
        assert algebra.system([initial_row(row, weight, shifts) for row in rows]) == algebra.system(
            [initial_row(row, weight, shifts) for row in kernel.groebner_basis(weight=weight)])


def test_order_filtration_needs_the_commutator():
    """The symbols of the two generators miss that of their commutator, so an adapted resolution has more rows."""
    S, weight = D.ideal(["Dx^2 - y", "Dx*Dy"]), [0, 0, 1, 1]
    F = S.free_resolution(weight)
    for i, rows, kernel in kernels(S, F):
        assert D.system(rows) == kernel
        assert [degree(row, weight, F.shifts(i - 1)) for row in rows] == list(F.shifts(i))
    assert min(F.shifts(1)) == min(g.order() for g in S.groebner_basis(weight=weight)) < 2


def test_rational_coefficients():
    S = systems.appell_f1(2, -3, -2, 5).rational()
    for _, rows, kernel in kernels(S, S.free_resolution()):
        assert S.ring().system(rows) == kernel


def test_sizes_are_those_of_the_euler_koszul_complex():
    """The twisted cubic has Betti numbers 1, 3, 2, and each of two Euler operators doubles the complex."""
    S = systems.gkz([[1, 1, 1, 1], [0, 1, 2, 3]], [2, 3])
    assert S.free_resolution([1, 1, 1, 1]).ranks() == [1, 5, 9, 7, 2]


def test_length_fractions_and_the_zero_ideal():
    S = D.ideal(TAKAYAMA)
    assert S.free_resolution(length=1).ranks() == S.free_resolution().ranks()[:2]
    assert [2 * shift for shift in S.free_resolution(["1/2", 1]).shifts(1)] == list(S.free_resolution([1, 2]).shifts(1))
    assert D.ideal([]).free_resolution([1, 1]).ranks() == [1]
    assert S.free_resolution().differential(9).nrows() == 0
    for call, words in [(lambda: S.free_resolution(length=1).differential(2), "larger length"),
                        (lambda: S.free_resolution(length=-1), "length"),
                        (lambda: S.free_resolution().differential(0), "indices"),
                        (lambda: S.free_resolution([1, 1, 1]), "weight")]:
        with pytest.raises(ValueError, match=words):
            call()

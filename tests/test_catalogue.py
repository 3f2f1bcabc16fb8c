"""Each named system kills the series that defines its function."""

from itertools import product
from math import prod

import pytest
from sage.arith.misc import factorial, rising_factorial
from sage.matrix.constructor import matrix
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, systems

A, B, C = QQ((1, 2)), QQ((2, 7)), QQ((3, 5))
AS, BS, CS = ([QQ((k, p)) for p in (11, 13, 17)] for k in (1, 2, 3))


def each(values, m):
    return prod(rising_factorial(value, k) for value, k in zip(values, m, strict=False))


def total(value, m):
    return rising_factorial(value, sum(m))


def type_a(m):
    return total(A, m) * each(BS, m) / each(CS, m)


def type_b(m):
    return each(AS, m) * each(BS, m) / total(C, m)


def type_c(m):
    return total(A, m) * total(B, m) / each(CS, m)


def type_d(m):
    return total(A, m) * each(BS, m) / total(C, m)


@pytest.mark.parametrize("make, coefficient, rank", [
    (lambda: systems.gauss(A, BS[0], CS[0]), type_a, 2),
    (lambda: systems.appell_f1(A, *BS[:2], C), type_d, 3),
    (lambda: systems.appell_f2(A, *BS[:2], *CS[:2]), type_a, 4),
    (lambda: systems.appell_f3(*AS[:2], *BS[:2], C), type_b, 4),
    (lambda: systems.appell_f4(A, B, *CS[:2]), type_c, 4),
    (lambda: systems.lauricella_fa(3, A, BS, CS), type_a, 8),
    (lambda: systems.lauricella_fb(3, AS, BS, C), type_b, 8),
    (lambda: systems.lauricella_fc(3, A, B, CS), type_c, 8),
    (lambda: systems.lauricella_fd(3, A, BS, C), type_d, 4),
    (lambda: systems.horn([[1, 0], [0, 1], [-2, 1], [1, -2]], [0, 0, A, B]),
     lambda m: 1 / (rising_factorial(A - 19, m[1] - 2 * m[0] + 20) * rising_factorial(B - 19, m[0] - 2 * m[1] + 20)),
     4),
])
def test_the_series_is_a_solution(make, coefficient, rank):
    S, precision = make(), 6
    R = S.ring().base_ring()
    series = R({m: coefficient(m) / prod(map(factorial, m))
                for m in product(range(precision), repeat=R.ngens()) if sum(m) < precision})
    for P in S.gens():
        assert all(sum(exponent) >= precision - 2 for exponent in R(P(series)).dict())
    assert S.holonomic_rank() == rank


def test_gkz_kills_a_power_of_the_discriminant_and_saturates():
    S = systems.gkz(matrix([[1, 1, 1], [0, 1, 2]]), [-1, -1])
    assert "(x2^2 - 4*x1*x3)*Dx2 + x2" not in S  # the rank is 2, and this holds for one solution only
    assert S.ring().ideal([f"(x2^2 - 4*x1*x3)*D{x} + {half}" for x, half in
                                (("x1", "-2*x3"), ("x2", "x2"), ("x3", "-2*x1"))]).rational() >= S
    cubic = systems.gkz([[1, 1, 1, 1], [0, 1, 2, 3]])
    assert [P.order() for P in cubic.gens()] == [2, 2, 2, 1, 1]
    assert cubic.holonomic_rank() == 3


def test_plane_waves_solve_maxwell():
    R = QQ["t,x,y,z"]
    t, x, _, _ = R.gens()
    wave = (t - 6 * x) ** 3
    fields = [0, 3 * wave, 0, 0, 0, 2 * wave]
    for row in systems.maxwell(4, 9).gens():
        assert sum(P(R(f)) for P, f in zip(row, fields, strict=True)) == 0


def test_values_of_every_kind():
    from sage.symbolic.ring import SR

    expected = systems.gauss("1/2", "1/(k + 1)", "k")
    k = QQ["k"].gen()
    assert systems.gauss(A, 1 / (k + 1), k).gens() == expected.gens()
    assert systems.gauss(SR(A), 1 / (SR.var("k") + 1), SR.var("k")).gens() == expected.gens()
    for root in ("sqrt(2)", QQbar(2).sqrt(), SR(2).sqrt(), QuadraticField(2, "r").gen()):
        P, = systems.gauss(root, root, 1).gens()
        assert P.monomial_coefficients()[(0,)] == -2
    P, = systems.gauss("sqrt(2)", "sqrt(3)", 1).gens()
    assert P.monomial_coefficients()[(0,)] ** 2 == 6


def test_missing_values_stay_symbolic():
    assert systems.appell_f3().ring() is WeylAlgebra("x,y", parameters="a,a2,b,b2,c")
    assert systems.lauricella_fd(2).specialize(a=A, b1=BS[0], b2=BS[1], c=C) == systems.lauricella_fd(2, A, BS[:2], C)


@pytest.mark.parametrize("make, error", [
    (lambda: systems.gauss(0.5), TypeError),
    (lambda: systems.gauss("x + 1"), ValueError),
    (lambda: systems.gauss("Dx"), ValueError),
    (lambda: systems.lauricella_fa(0), ValueError),
    (lambda: systems.lauricella_fa("3/2"), ValueError),
    (lambda: systems.lauricella_fd(3, b=[1, 2]), ValueError),
    (lambda: systems.gkz([[1, 1], [1]]), ValueError),
    (lambda: systems.gkz([[1, A]]), ValueError),
    (lambda: systems.gkz([[1, 1]], [1, 2]), ValueError),
    (lambda: systems.horn([]), ValueError),
    (lambda: systems.horn(3), TypeError),
])
def test_bad_input(make, error):
    with pytest.raises(error):
        make()

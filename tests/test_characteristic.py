"""Characteristic varieties, singular loci and dimensions."""

import random
from math import prod

import pytest
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_dfinite import WeylAlgebra, systems

D = WeylAlgebra("x,y")
APPELL = [systems.appell_f1, systems.appell_f2, systems.appell_f3, systems.appell_f4]


def printed(ideal):
    return sorted(map(str, ideal.gens()))


def geometry(S):
    return (S.holonomic_rank(), S.dimension(), printed(S.singular_locus()),
            sorted(printed(prime) for prime in S.characteristic_variety()))


@pytest.mark.parametrize("generators, expected", [
    ([], (Infinity, 4, ["0"], [["0"]])),
    (["x", "Dx"], (0, -1, ["1"], [])),
    (["Dx", "Dy"], (1, 2, ["1"], [["xi_x", "xi_y"]])),
    (["x^2", "y - 1"], (0, 2, ["x", "y - 1"], [["x", "y - 1"]])),
    (["x*Dx", "Dy"], (1, 2, ["x"], [["x", "xi_y"], ["xi_x", "xi_y"]])),
    (["x"], (0, 3, ["x"], [["x"]])),
    (["Dx - Dy^2"], (Infinity, 3, ["0"], [["xi_y"]])),
])
def test_small_systems(generators, expected):
    assert geometry(D.ideal(generators)) == expected


def test_a_locus_with_components_of_three_dimensions():
    E = WeylAlgebra("x,y,z")
    plane, line = E.ideal(["x^2*Dx - 1", "Dy", "Dz"]), E.ideal(["y^2", "z - 1", "Dx"])
    point, hidden = E.ideal(["x - 1", "y - 2", "z^2 - 2"]), E.ideal(["x", "y - 5", "z"])
    locus = plane.intersection(line).intersection(point).intersection(hidden).singular_locus()
    R = locus.ring()
    x, y, z = R.gens()
    assert locus == R.ideal(x).intersection(R.ideal(y, z - 1)).intersection(R.ideal(x - 1, y - 2, z**2 - 2))


@pytest.mark.parametrize("seed", range(4))
def test_the_locus_is_the_projection_of_the_components(seed):
    rng = random.Random(seed)
    S = systems.horn([[1, 0], [0, 1], [-1, rng.choice([-1, 1])], [rng.choice([-1, 0, 1]), -1]],
                     [QQ((rng.randint(-3, 3), rng.choice([1, 7]))) for _ in range(4)])
    locus = S.singular_locus()
    R = locus.ring()
    expected = R.ideal(1)
    for prime in S.characteristic_variety():
        covector = prime.ring().gens()[2:]
        if not all(xi in prime for xi in covector):
            expected = expected.intersection(R.ideal([R(str(f)) for f in prime.elimination_ideal(covector).gens()]))
    assert locus == expected


@pytest.mark.parametrize("make", APPELL)
def test_specializing_commutes_with_the_invariants(make):
    S, rng = make(), random.Random(1)
    values = {str(a): QQ((rng.randint(1, 999), 1009)) for a in S.ring().base_ring().base_ring().gens()}
    assert geometry(S.specialize(values)) == geometry(S)
    assert printed(S.specialize(values).characteristic_ideal()) == printed(S.characteristic_ideal())


def test_parameters_in_the_locus():
    S = WeylAlgebra("x,y", parameters="a").ideal(["(a*x - 1)*(x - a)*Dx - 1", "Dy"])
    locus = S.singular_locus()
    x, a = locus.ring().gen(0), locus.base_ring().gen()
    assert locus.gens() == [(x - 1 / a) * (x - a)]
    assert printed(S.specialize(a=2).singular_locus()) == ["x^2 - 5/2*x + 1"]


def test_components_split_over_a_number_field():
    rows = [["Dx", "-Dy"], ["Dy", "Dx"]]
    assert len(D.system(rows).characteristic_variety()) == 1
    E = WeylAlgebra(QuadraticField(-1, "i")["x,y"], parameters="a")
    assert len(E.system(rows).characteristic_variety()) == 2


def test_the_variety_does_not_depend_on_the_presentation():
    expected = geometry(D.ideal(["x*Dx^2 - y", "y*Dy - x*Dx"]))
    rows = [["Dx", "-1"], ["-y", "x*Dx"], ["y*Dy", "-x"]]
    for shifts in ([0, 0], [0, 1], [3, -1]):
        S = D.system(rows, shifts)
        assert geometry(S) == expected
        ideal = S.characteristic_ideal()
        assert sorted(printed(p.ring().ideal(p.groebner_basis())) for p in ideal.minimal_associated_primes()) \
            == expected[3]


def test_lauricella_fb_is_singular_where_reciprocals_sum_to_one():
    locus = systems.lauricella_fb(3).singular_locus()
    x = locus.ring().gens()
    subsets = [[x[i] for i in range(3) if mask >> i & 1] for mask in range(1, 8)]
    expected = prod(x) * prod(prod(part) - sum(prod(part) // y for y in part) for part in subsets)
    assert locus.gens() == [expected]


def test_names_mean_nothing_to_singular():
    S = WeylAlgebra("ring,i", parameters="std").ideal(["ring*Dring - std", "(i^2 - std)*Di - 1"])
    assert (S.holonomic_rank(), S.singular_locus().gen(0).degree(), len(S.characteristic_variety())) == (1, 3, 4)


def test_central_letters():
    S = WeylAlgebra("x", central="s").ideal(["(x - s)*Dx - s"])
    assert (S.holonomic_rank(), S.dimension(), S.is_holonomic()) == (1, 2, True)
    assert printed(S.singular_locus()) == ["x - s"]


def test_rational_coefficients():
    S = D.ideal(["x*y*(x*Dx - 1/2)", "x*Dy"])
    assert geometry(S.rational()) == geometry(D.ideal(["x*Dx - 1/2", "Dy"]))
    assert D.rational().ideal(["Dx"]).dimension() == 3
    partial = D.rational("x").ideal(["Dx - 1/x", "y*Dy - 1/2"])
    assert (partial.holonomic_rank(), partial.dimension()) == (1, 2)
    with pytest.raises(ValueError, match="rational coefficients"):
        partial.singular_locus()


def test_homogenized_algebras_are_refused():
    P = D("Dx + x^2").homogenize()
    for method in ("holonomic_rank", "dimension", "singular_locus", "characteristic_variety"):
        with pytest.raises(ValueError, match="homogenized"):
            getattr(P.parent().ideal([P]), method)()

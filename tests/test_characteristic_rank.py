"""The bounds at one point agree with the rank that a basis gives."""

import random

import pytest
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import QuadraticField

from sage_dfinite import WeylAlgebra, systems
from sage_dfinite.characteristic.equations import Equations, RandomPoint
from sage_dfinite.characteristic.jets import Jets, Relations
from sage_dfinite.characteristic.rank import rank_at_a_point, rank_from_basis
from sage_dfinite.characteristic.relations import RelationSearch
from sage_dfinite.computation import computation

D = WeylAlgebra("x,y")


def fresh(S):
    return S._module.like(S._module.vectors)


def agreed_rank(S, oracle=None):
    expected = rank_from_basis(fresh(oracle or S))
    with computation(False):
        assert rank_at_a_point(fresh(S)) == expected
    with computation(True):
        assert rank_at_a_point(fresh(S)) in (None, expected)
    assert S.holonomic_rank() == expected
    return expected


@pytest.mark.parametrize("generators, rank", [
    (["Dx - y", "Dy + x"], 0),
    (["x*y"], 0),
    (["Dx - Dy^2", "Dy^3"], 3),
    (["Dx^2", "Dy^2", "Dx^7 + Dy"], 2),
    (["Dx^2 - y", "Dy^2 - x"], 0),
    (["Dx^2 - x*Dy", "Dy^2"], 4),
    (["Dx^2 - y*Dy", "Dy^2"], 4),
    (["Dx^2 - y^2*Dy", "Dy^2"], 2),
    (["Dx*Dy", "Dx^2"], Infinity),
    (["Dx + x*Dy"], Infinity),
    (["Dx^450", "Dy^2"], 900),
])
def test_degenerate_ideals(generators, rank):
    assert agreed_rank(D.ideal(generators)) == rank


def test_a_fall_in_order_that_comes_late():
    assert agreed_rank(WeylAlgebra("x,y,z").ideal(["Dz^2 - y*Dx^2", "Dy^2"])) == 12  # Janet's example


def test_derivatives_that_keep_falling():
    S = WeylAlgebra("a,b,c,x,y,r").ideal([  # the Fisher-Bingham integral on a circle
        "Da - Dx^2", "Db - Dx*Dy", "Dc - Dy^2", "Dx^2 + Dy^2 - r^2", "b*(Dx^2 - Dy^2) + 2*(c - a)*Dx*Dy + y*Dx - x*Dy",
        "r*Dr - 2*(a*Dx^2 + b*Dx*Dy + c*Dy^2) - x*Dx - y*Dy - 1"])
    assert agreed_rank(S) == 4


@pytest.mark.parametrize("beta, rank", [([1, 2], 5), ([1, 3], 4), (["1/2", "1/3"], 4), (None, 4)])
def test_the_rank_jumps_at_one_value(beta, rank):
    with computation(True):
        assert rank_at_a_point(systems.gkz([[1, 1, 1, 1], [0, 1, 3, 4]], beta)._module) == rank


@pytest.mark.parametrize("make, rank", [(systems.lauricella_fa, 8), (systems.lauricella_fb, 8),
                                        (systems.lauricella_fc, 8), (systems.lauricella_fd, 4)])
def test_symbolic_lauricella_systems_need_no_basis(make, rank):
    S = make(3)
    assert S.holonomic_rank(proof=True) == rank
    assert not S._module.bases


def random_operator(rng, algebra, order):
    def term():
        derivations = (rng.choice(["Dx", "Dy"]) for _ in range(rng.randint(0, order)))
        return "*".join([str(rng.randint(1, 3)), rng.choice(["1", "1", "x", "y"]), *derivations])

    return algebra(" - ".join(term() for _ in range(rng.randint(1, 3))))


@pytest.mark.parametrize("seed", range(40))
def test_random_systems(seed):
    rng = random.Random(seed)
    unknowns = 1 + seed % 2
    count = rng.randint(2, unknowns + 2)
    rows = [[random_operator(rng, D, 3 - unknowns) for _ in range(unknowns)] for _ in range(count)]
    S = D.system(rows, [rng.randint(-1, 1) for _ in range(unknowns)])
    agreed_rank(S, S.rational())  # with polynomial coefficients, some of these bases are huge


@pytest.mark.parametrize("seed", range(12))
def test_random_horn_systems_at_special_parameters(seed):
    rng = random.Random(seed)
    rows = [[1, 0], [0, 1], *([rng.randint(-2, 1), rng.randint(-1, 1)] for _ in range(2))]
    agreed_rank(systems.horn(rows, [rng.randint(-2, 2) for _ in rows]))


@pytest.mark.parametrize("seed", range(8))
def test_a_disguised_direct_sum(seed):
    rng = random.Random(seed)
    Q, (first, second) = random_operator(rng, D, 1), systems.appell_f2("1/2", "1/3", "1/5", "1/7", 2).gens()
    rows = [[P, P * Q] for P in (first, second)] + [[0, "Dx - y"], [0, "Dy - x"]]
    assert agreed_rank(D.system(rows)) == 5


def test_every_kind_of_coefficient():
    field = QuadraticField(2, "r")
    for algebra, c in ((WeylAlgebra(field["x,y"]), "r"), (WeylAlgebra(field["x,y"], parameters="a"), "r/(a + 1)"),
                       (WeylAlgebra("x,y", central="s"), "s"), (WeylAlgebra("x,y", parameters="a").rational(), "1/a")):
        assert agreed_rank(algebra.ideal([f"Dx - {c}*y", f"Dy - {c}*x"])) == 1
        assert agreed_rank(algebra.ideal([f"Dx - {c}*y", "Dy - x"])) == 0
    assert agreed_rank(WeylAlgebra(field["x,y"]).ideal(["r*Dx - 2*y", "Dy - r*x"])) == 1
    assert agreed_rank(D.rational().ideal(["Dx - 1/(x + y^2)", "Dy - 2*y/(x + y^2)"])) == 1


def test_an_unlucky_point_proves_nothing():
    equations = Equations(D.ideal(["Dx", "Dy - (x - 1)^3"])._module)
    point = RandomPoint(equations)
    point.values = [1, 1]
    jets = Jets(point)
    while jets.likely_rank() is None:
        jets.rise()
    assert jets.likely_rank() == 1  # though the system has no solution
    relations, search = Relations(jets), RelationSearch(equations, jets.level)
    for degree in range(10):
        relations.add(search.up_to_degree(degree, 10**6))
        assert relations.proved_rank() is None

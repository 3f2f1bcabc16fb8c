"""The components found from their projections are those of a direct prime decomposition."""

import random
import time

import pytest
from sage.rings.number_field.number_field import QuadraticField

from sage_dfinite import WeylAlgebra, annihilator_of_power, systems
from sage_dfinite.characteristic.conormal import conormal_components
from sage_dfinite.characteristic.symbols import symbol_ideals
from sage_dfinite.commutative.isolation import in_child_process, time_limit

D = WeylAlgebra("x,y,z")
K = QuadraticField(2, "r")


def random_system(seed):
    source = random.Random(seed)
    monomials = ["x", "y", "x*y", "x^2", "y^2", "y^3", "1"] + ["z", "x*z"] * (seed % 2)
    factors = ("(" + "+".join(source.sample(monomials, 2)) + ")" for _ in range(2))
    return annihilator_of_power("*".join(factors), "1/7")


SYSTEMS = [
    lambda: D.ideal(["x^2 - 2", "y - x", "z^2"]),
    lambda: D.ideal(["x*Dx - 1/2", "y*Dy^2", "z"]),
    lambda: D.ideal(["y - x^2", "z - x^3", "Dx + 2*x*Dy + 3*x^2*Dz"]),
    lambda: annihilator_of_power("x*y*(x + y)*(x + 2*y)", "1/3", variables="x,y,z"),
    lambda: annihilator_of_power("x^2 - y^2*z", "1/3"),
    lambda: WeylAlgebra(K["x,y"], parameters="a").ideal(["(x^2 - 2*a^2)*Dx - 1", "(y^2 - a)*Dy - r"]),
    lambda: systems.gkz([[1, 1, 1], [0, 1, 2]]),
    *(lambda seed=seed: random_system(seed) for seed in range(4)),
]


@pytest.mark.parametrize("make", SYSTEMS)
def test_two_routes_to_the_components(make):
    (ideal,) = symbol_ideals(make()._module)
    assert set(conormal_components(ideal)) == set(ideal.minimal_primes())


@pytest.mark.parametrize(("exponent", "count"), [("1/7", 3), ("1/3", 2)])
def test_the_fibre_above_a_singular_point_is_a_component_when_it_has_full_dimension(exponent, count):
    S = annihilator_of_power("x^3 + y^3 + z^3 + x*y*z + x*y", exponent)
    symbols = S.characteristic_ideal()
    assert len(S.characteristic_variety()) == count == (symbols + list(symbols.ring().gens()[:3])).dimension()


def test_a_time_limit_ends_the_child_and_holds_only_within_its_block():
    with pytest.raises(TimeoutError), time_limit(0):
        in_child_process(lambda: time.sleep(100))
    assert in_child_process(lambda: time.sleep(0.3) or 7) == 7

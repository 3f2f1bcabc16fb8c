"""Each step of a proof rejects what is corrupted, and unlucky primes change no answer."""

from collections import Counter
from itertools import chain, islice

import pytest
from sage.rings.rational_field import QQ
from sage_dfinite.kernel.integers import Integers
from sage_dfinite.kernel.modular import BATCH

from sage_dfinite import WeylAlgebra, bernstein_sato_polynomial, systems
from sage_dfinite.algebra.polynomials import read_polynomial
from sage_dfinite.bfunction import annihilator, general_route
from sage_dfinite.bfunction.function import Function
from sage_dfinite.groebner import routes
from sage_dfinite.groebner.basis import problem_for
from sage_dfinite.groebner.coefficients import Rationals, coefficients_for
from sage_dfinite.groebner.homogenization import homogenized, proves_zero_quotient
from sage_dfinite.groebner.learning import learn
from sage_dfinite.groebner.lifting import Lifting
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.kernel import jobs
from sage_dfinite.kernel.trace import UnluckyTrace

P = 2147483647


def posed(system):
    module = system._module
    coefficients = coefficients_for(module.signature, module.vectors)
    return problem_for(module.signature, coefficients, module.vectors, module.order()), coefficients


def corrupted(terms):
    last = list(terms)[-1]
    return {**terms, last: terms[last] * 2}


def function(text):
    f = read_polynomial(text)
    return Function.of(f._signature, f._terms)


@pytest.fixture
def unlucky_first(monkeypatch):
    """Every computation goes through a trace, and meets the prime P first."""
    monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    for module in (routes, annihilator, general_route):
        monkeypatch.setattr(module, "random_primes", lambda: chain([P], random_primes()))


@pytest.mark.parametrize("system", [systems.appell_f2("1/2", "1/3", "2/5", "1/7", "4/5"), systems.appell_f2()])
def test_a_corrupted_or_incomplete_basis_is_rejected(system):
    (problem, coefficients), basis = posed(system), system._module.basis().elements
    assert routes.is_basis(problem, basis, coefficients)
    for k, element in enumerate(basis):
        assert not routes.is_basis(problem, [*basis[:k], corrupted(element), *basis[k + 1:]], coefficients)
        assert not routes.is_basis(problem, [*basis[:k], *basis[k + 1:]], coefficients)


def test_the_basis_of_a_smaller_ideal_is_rejected():
    D = WeylAlgebra("x,y")
    problem, coefficients = posed(D.ideal(["Dx", "Dy"]))
    assert not routes.is_basis(problem, D.ideal(["Dx"])._module.basis().elements, coefficients)


def test_a_basis_that_is_not_reduced_is_rejected():
    problem, coefficients = posed(WeylAlgebra("x,y").ideal(["y - 1", "x + y"]))
    assert not routes.is_basis(problem, problem.inputs, coefficients)


def test_the_shares_of_a_proof_cover_every_pair():
    system = systems.appell_f2("1/2", "1/3", "2/5", "1/7", "4/5")
    problem, basis = posed(system)[0], system._module.basis().elements
    for parts in (2, 3):
        wrong = [*basis[:-1], corrupted(basis[-1])]
        assert not all(jobs.confirm_basis(problem, wrong, Integers, part, parts, None) for part in range(parts))


def test_a_replay_notices_a_leading_coefficient_that_vanished_for_the_recording_prime():
    problem, _ = posed(WeylAlgebra("x").ideal([f"x^2 + {P + 1}*x + 1", "x^2 + x"]))
    _, trace = learn([problem], P)
    with pytest.raises(UnluckyTrace):
        jobs.replay_exactly(problem, trace, Integers, None, None)
    with pytest.raises(UnluckyTrace):
        Lifting(problem, trace, random_primes()).within()


def test_a_replay_keeps_a_lower_term_that_vanished_for_the_recording_prime():
    problem, _ = posed(WeylAlgebra("x,y").ideal([f"x + {P + 1}", "y^2 + x + 1"]))
    _, trace = learn([problem], P)
    assert Lifting(problem, trace, random_primes()).within()[1] == {(0, 2, 0, 0, 0): 1, (0, 0, 0, 0, 0): -P}


def test_an_unlucky_lane_is_dropped():
    problem, _ = posed(WeylAlgebra("x,y").ideal([f"x + {P + 1}*y + 2", "x + y + 1"]))
    _, trace = learn([problem], next(random_primes()))
    assert jobs.replay_modulo(problem, trace, [P, *islice(random_primes(), BATCH - 1)], None).primes[0] is None
    lifted = Lifting(problem, trace, chain([P], random_primes())).within()
    assert lifted == jobs.search_exactly(problem, Integers, None, None)


@pytest.mark.parametrize(("generators", "basis"), [
    ([f"{P}*x*Dx + 1"], [f"x*Dx + 1/{P}"]),  # the unit ideal modulo P
    ([f"x + {P + 1}*y", "x + y"], ["y", "x"]),  # an input that is useless modulo P
    ([f"Dx - {P + 1}*y", "Dy - x"], ["1"]),  # a pair that is useless modulo P
])
def test_an_unlucky_first_prime_only_costs_another(unlucky_first, generators, basis):
    D = WeylAlgebra("x,y")
    assert D.ideal(generators).groebner_basis() == [D(g) for g in basis]


@pytest.mark.parametrize("f", [f"x^3 + y^3 + {P}*x*y", f"(x + y)^2 + x^3 + {P}*y^2"])
def test_a_prime_that_sees_a_worse_singularity_changes_nothing(unlucky_first, f):
    assert bernstein_sato_polynomial(f, algorithm="annihilator").list() == [1, 2, 1]


@pytest.mark.parametrize(("generators", "is_zero"), [
    (["x^2 + Dy", "y^2 + x", "Dx^2 + y"], True), (["x", "y"], False), ([f"{P}*x*Dx + 1", "Dy"], False),
])
def test_only_a_zero_quotient_is_proved_zero_by_its_dimension(generators, is_zero):
    system = WeylAlgebra("x,y").ideal(generators)
    rival = homogenized(posed(system)[0])
    assert proves_zero_quotient(rival, learn([rival], next(random_primes()))[1]) == is_zero == (1 in system)


def test_a_corrupted_annihilator_is_rejected():
    f = function("x^4 + x*y^4 + y^5")
    coefficients = Rationals(f.signature)
    problem = annihilator._problems(f, annihilator.grading_for(f), coefficients)[0]
    elements = Lifting(problem, learn([problem], P)[1], random_primes()).within()
    assert annihilator.kills_power(problem, elements, coefficients)
    assert not annihilator.kills_power(problem, [*elements[:-1], corrupted(elements[-1])], coefficients)


def test_wrong_roots_are_rejected(monkeypatch):
    module = general_route.JacobianModule(function("x^2 + y^3"))
    right, wrong = Counter([QQ("5/6"), QQ("7/6")]), Counter([QQ("5/6"), QQ("1/6")])
    start, coefficients = {(0,) * 6: QQ(1)}, Rationals(module.signature)
    assert module.kills(right, start, coefficients)
    assert not module.kills(wrong, start, coefficients)
    monkeypatch.setattr(general_route, "small_roots", lambda *_: wrong)
    assert module.roots() == right


def test_an_unproved_basis_never_serves_a_call_that_wants_proof(monkeypatch):
    monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    system = systems.appell_f2("1/2", "1/3", "2/5", "1/7", "4/5")
    unproved = system.groebner_basis(proof=False)
    assert [basis.proved for basis in system._module.bases.values()] == [False]
    assert system.groebner_basis() == unproved
    assert [basis.proved for basis in system._module.bases.values()] == [True]

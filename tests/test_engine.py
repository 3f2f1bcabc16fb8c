"""The engine against a plain Buchberger algorithm, and its routes against each other."""

import os
import random
import subprocess
import sys
from itertools import islice

import naive
import pytest
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from sage_dfinite.kernel.hilbert import hilbert_numerator
from sage_dfinite.kernel.integers import Integers
from sage_dfinite.kernel.modular import BATCH, INSTRUCTION_SETS, Modular, prime_below
from sage_dfinite.kernel.reduction import EffortExceeded

from sage_dfinite import WeylAlgebra, bernstein_sato_polynomial, systems
from sage_dfinite.groebner import routes
from sage_dfinite.groebner.basis import groebner_basis, problem_for
from sage_dfinite.groebner.coefficients import Rationals
from sage_dfinite.groebner.learning import learn
from sage_dfinite.groebner.lifting import Lifting
from sage_dfinite.groebner.primes import random_primes
from sage_dfinite.kernel import jobs, orders
from sage_dfinite.kernel.trace import replay

ALGEBRAS = {
    "rational": lambda: (WeylAlgebra("x,y"), [1, 10**25 + 7]),
    "central": lambda: (WeylAlgebra("x", central="s"), [1]),
    "parameter": lambda: (D := WeylAlgebra("x,y", parameters="a"), [1, 1, D._signature.scalars.gen()]),
    "algebraic": lambda: (WeylAlgebra((K := QuadraticField(2, "r"))["x,y"]), [1, K.gen()]),
}


def random_vectors(rng, signature, numbers, rank):
    def term():
        letters = rng.choices(range(signature.width), k=rng.randint(1, 3))
        return (*map(letters.count, range(signature.width)), rng.randrange(rank))

    return [{term(): signature.scalars(rng.choice([-2, -1, 1, 3]) * rng.choice(numbers))
             for _ in range(rng.randint(2, 3))} for _ in range(rank + 1)]


def random_order(rng, width, rank):
    plain = orders.degrevlex(width, rank, shifts=[rng.randint(-1, 1) for _ in range(rank)])
    return rng.choice([plain, plain.position_first(), plain.refining([rng.randint(0, 3) for _ in range(width)]),
                       orders.lex(width, rank), orders.deglex(width, rank),
                       orders.blocks(width, [[0, 1], range(2, width)], rank)])


@pytest.mark.parametrize("route", ["direct", "traced", "lifted"])
@pytest.mark.parametrize("kind", ALGEBRAS)
def test_bases_agree_with_plain_buchberger(kind, route, monkeypatch):
    if route != "direct":
        monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    if route == "lifted":
        monkeypatch.setattr(routes, "EXACT_STEPS_PER_BATCH", 0)
        monkeypatch.setattr(routes, "wants_proof", lambda: False)
    D, numbers = ALGEBRAS[kind]()
    signature, rng, compared = D._signature, random.Random(kind + route), 0
    while compared < (10 if kind in ("rational", "central") else 5):
        rank = rng.choice([1, 1, 2])
        vectors, order = random_vectors(rng, signature, numbers, rank), random_order(rng, signature.width, rank)
        expected = naive.reduced_basis(vectors, order.key, signature.n, 12 if kind != "parameter" else 7)
        if expected is not None:
            basis = groebner_basis(signature, vectors, order)
            assert basis.monic == expected
            probe = random_vectors(rng, signature, numbers, rank)[0]
            assert basis.normal_form(probe) == naive.normal_form(probe, expected, order.key, signature.n)
            compared += 1


def lauricella_problem():
    module = systems.lauricella_fa(3, QQ(1) / 10**9, ["1/3", "2/123456789", "3/11"], ["1/7", "4/5", "2/13"])._module
    return problem_for(module.signature, Rationals(module.signature), module.vectors, module.order())


def test_lifting_from_many_primes_equals_the_exact_steps():
    problem, primes = lauricella_problem(), random_primes()
    _, trace = learn([problem], next(primes))
    assert Lifting(problem, trace, primes).within() == jobs.replay_exactly(problem, trace, Integers, None, None)


@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
def test_each_lane_equals_its_prime_alone(instructions):
    problem, primes = lauricella_problem(), [prime_below(2**31), *islice(random_primes(), BATCH - 1)]
    _, trace = learn([problem], next(random_primes()))

    def residues(arithmetic):
        reducer = problem.reducer(arithmetic)
        return [memoryview(reducer.coefficients(k)).cast("I").tolist() for k in replay(reducer, problem, trace)]

    together = residues(Modular(primes, instructions))
    for lane in (0, 7, BATCH - 1):
        assert [values[lane::BATCH] for values in together] == residues(Modular([primes[lane]]))


def test_hilbert_numerators_agree_with_sage():
    rng, ring = random.Random(1), QQ["a,b,c,d"]
    for _ in range(20):
        monomials = [ring({tuple(rng.randint(0, 3) for _ in range(4)): 1}) * ring.gen() for _ in range(6)]
        ideal = ring.ideal(ring.ideal(monomials).groebner_basis())
        found = hilbert_numerator([list(g.exponents()[0]) for g in ideal.gens()], [1] * 4)
        assert found == ideal.hilbert_numerator().dict()


def test_thirty_variables():
    names = [f"x{i}" for i in range(30)]
    S = WeylAlgebra(",".join(names)).ideal([f"Dx{i} - x{(i + 1) % 30} - x{(i - 1) % 30}" for i in range(30)]
                                           + ["Dx3*Dx17 - (x2 + x4)*(x16 + x18)"])
    assert len(S.groebner_basis()) == 30
    assert "Dx0^2 - (x1 + x29)^2" in S
    assert "Dx0^2" not in S


def test_large_exponents_widen_the_keys_or_are_refused():
    D = WeylAlgebra("x,y")
    x, y = map(D, D.variables())
    assert D.ideal([x - y**300, x**300]).groebner_basis("lex") == [y**90000, x - y**300]
    with pytest.raises(OverflowError, match="exponent"):
        D.ideal([x - D._from_terms({(0, 2**29, 0, 0): QQ(1)}), x**3]).groebner_basis("lex")


def test_an_interrupt_stops_the_kernel_and_leaves_it_usable():
    from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

    try:
        with pytest.raises(AlarmInterrupt):
            alarm(1)
            bernstein_sato_polynomial("x^17 + y^19 + x^7*y^7 + x^11*y^5 + z^5*x*y + z^9", algorithm="annihilator")
    finally:
        cancel_alarm()
    assert bernstein_sato_polynomial("x*y", algorithm="annihilator").list() == [1, 2, 1]


EXHAUST_MEMORY = """
import os, resource
from sage_dfinite import bernstein_sato_polynomial as b
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
b("x^2*y + y^4 + x^3", algorithm="annihilator")
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**25, resource.RLIM_INFINITY))
try:
    b("x^17 + y^19 + x^7*y^7 + x^11*y^5 + z^5*x*y + z^9", algorithm="annihilator")
except MemoryError:
    print("MemoryError", end=" ")
print(b("x*y", algorithm="annihilator"))
"""


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs Linux")
def test_running_out_of_memory_is_a_memory_error():
    done = subprocess.run([sys.executable, "-c", EXHAUST_MEMORY], capture_output=True, text=True, timeout=300)
    assert done.stdout.strip() == "MemoryError s^2 + 2*s + 1", done.stderr


@pytest.mark.parametrize("system", [lambda: systems.lauricella_fd(3), systems.appell_f2,
                                    lambda: WeylAlgebra("x,y", parameters="a").ideal(["x*Dx - a*y", "Dy^2 - x"]),
                                    lambda: WeylAlgebra("x", parameters="a").system([["x", "a*x + Dx"], ["Dx", 1]])])
def test_parameters_as_letters_give_the_same_basis_as_polynomials(system, monkeypatch):
    monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    lettered = system().groebner_basis()
    monkeypatch.setattr(routes.Lettered, "of", lambda *_: None)
    assert system().groebner_basis() == lettered


def test_the_homogenized_problem_takes_over_where_exact_steps_swell(monkeypatch):
    def system():
        return systems.lauricella_fa(3, "1/2", ["1/3", "2/5", "3/11"], ["1/7", "4/5", "2/13"])

    def swelling(problem, *arguments):
        if problem.homogenizer is None:
            raise EffortExceeded
        return follow(problem, *arguments)

    expected, taken_over = system().groebner_basis(), []
    dehomogenized, follow = routes.dehomogenized, routes.follow
    monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    monkeypatch.setattr(routes, "follow", swelling)
    monkeypatch.setattr(routes, "dehomogenized", lambda *arguments: taken_over.append(1) or dehomogenized(*arguments))
    assert system().groebner_basis() == expected
    assert taken_over

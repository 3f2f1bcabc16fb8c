"""What a Sage user tries without reading the manual."""

import os
import signal
import subprocess
import sys

import pytest
from sage.rings.rational_field import QQ

import sage_dfinite
from sage_dfinite import WeylAlgebra

D = WeylAlgebra("x,y", parameters="a")
Dx, Dy = D.gens()


def test_symbolic_expressions_mix_with_operators():
    x, a = pytest.importorskip("sage.symbolic.ring").SR.var("x,a")
    assert x * Dx + x**2 - a == D("x*Dx + x^2 - a")
    assert Dx * x == 1 + x * Dx
    assert a - Dx / a == D("a - Dx/a")
    assert x == D("x") == x
    assert (x.sin() == Dx, Dx == x.sin(), Dx != 1 / x) == (False, False, True)
    with pytest.raises(TypeError):
        x.exp() * Dx


def test_powers_of_operators():
    assert (Dx + D("x")) ** QQ(2) == D("Dx^2 + 2*x*Dx + x^2 + 1")
    assert (Dx ** 10**12).order() == 10**12
    assert D("2*a") ** -2 * D("4*a^2") == 1
    with pytest.raises(ValueError, match="integer"):
        Dx ** QQ((1, 2))
    for base, exponent in ("x + Dx + y", 10**12), ("x*Dx", 10**400), ("2", 10**30):
        with pytest.raises(OverflowError, match="too large"):
            D(base) ** exponent


def test_substitution_never_applies_the_operator():
    assert D("a*Dx").subs(a=2) == D("a*Dx").substitute(a=2) == 2 * Dx
    with pytest.raises(ValueError, match="not a parameter"):
        WeylAlgebra("x")("Dx").subs(Dx=1)


def test_ideals_by_multiplication_are_left_ones():
    assert D * [Dx, Dy] == D.ideal(Dx, Dy)
    with pytest.raises(ValueError, match="left"):
        D.ideal([Dx], side="right")


@pytest.mark.parametrize("rows", [None, 3, Dx, "Dx"])
def test_rows_must_be_a_list(rows):
    with pytest.raises(TypeError, match="list of lists"):
        D.system(rows)


@pytest.mark.parametrize("algebra", [D, D.rational()])
def test_algebraic_values_for_parameters(algebra):
    S = algebra.ideal(["Dx - a", "Dy"]).specialize(a="sqrt(2)")
    assert "Dx^2 - 2" in S and "Dx^2 - 3" not in S


def test_a_root_of_a_parameter_is_reached_as_its_error_says():
    S = WeylAlgebra("x", parameters="a").ideal(["(x^2 - a)*Dx - 4*x"])
    with pytest.raises(ValueError, match="specialize"):
        S.initial_exponents(["sqrt(a)"])
    assert S.specialize(a="a^2").initial_exponents(["a"]) == [(2,)]


def test_completion_shows_only_public_names():
    assert dir(sage_dfinite) == sorted(sage_dfinite.__all__)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
def test_an_isolated_computation_ends_with_its_parent():
    script = ("import os, time; from sage_dfinite.commutative.isolation import in_child_process; "
              "in_child_process(lambda: (print(os.getpid(), flush=True), time.sleep(100)))")
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        parent.kill()
        try:
            parent.communicate(timeout=30)  # the child holds the pipe open for as long as it lives
        except subprocess.TimeoutExpired:
            os.kill(child, signal.SIGKILL)
            raise

"""Exported systems mean the same in Singular and Macaulay2 as here."""

import pytest
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from benchmarks.peers import MACAULAY2, SINGULAR, Script
from sage_dfinite import WeylAlgebra

t = QQ["t"].gen()
GAUSSIAN = NumberField(t**2 + 1, "I")
TOWER = GAUSSIAN.extension(t**2 - 2, "root")


def over(field, parameters=""):
    constants = PolynomialRing(field, parameters.split(",")).fraction_field() if parameters else field
    return WeylAlgebra(PolynomialRing(constants, "x,y"))


def cases():
    """Pairs of a system and an element outside it."""
    plain, named = WeylAlgebra("x,y"), WeylAlgebra("ring,I,o1,D", parameters="gcd,R")
    yield plain.ideal(["x*Dx + 2*y*Dy - 123456789012345678901/7", "Dx^2 - Dy"]), "Dy"
    yield named.ideal(["ring*Dring + I*DI - gcd", "Dring*Do1 - R*DI^2", "D*DD - 1/2"]), "DI"
    yield WeylAlgebra("x,x2", parameters="a,a2").ideal(["x*Dx + 2*x2*Dx2 - a/(a2 + 1)", "Dx^2 - a^2*Dx2/3"]), "Dx"
    yield WeylAlgebra("x,y", central="s").ideal(["3*x*Dx + 2*y*Dy - 6*s", "3*y^2*Dx - 2*x*Dy", "x^2 + y^3"]), "s + 1"
    yield over(GAUSSIAN).ideal(["x*Dx + 2*y*Dy - I/2", "(1 + I)*Dx^2 - Dy"]), "Dy"
    yield over(TOWER).ideal(["x*Dx + 2*y*Dy - root", "I*Dx^2 - Dy"]), "Dy"
    yield over(GAUSSIAN, "a").ideal(["x*Dx + 2*y*Dy - a/(a + I)", "I*Dx^2 - Dy/2"]), "Dy"
    yield over(GAUSSIAN, "a").system([["Dx", "-I*Dy"], ["I*x*Dy", "a*Dx"]]), ["0", "Dx"]
    yield plain.system([["Dx", "-x*Dy", "1"], ["x", "Dx", "0"], ["0", "y", "Dy"]], shifts=[0, 1, 2]), ["0", "0", "1"]
    yield plain.system([["x*Dx - 1"], ["Dx^2"]]), ["Dx"]
    homogeneous = [plain(text).homogenize() for text in ("x*Dx + 2*y*Dy - 1", "Dx^2 - Dy")]
    yield homogeneous[0].parent().ideal(homogeneous), "Dy"
    yield plain.ideal([]), "x"


def singular_test(S, elements):
    others = elements.export("singular").partition("setring D;")[2].replace(" I =", " J =")
    return f'{S.export("singular")}{others}answer = answer + string(size(reduce(J, std(I))) == 0); kill D, R;'


def macaulay2_test(S, elements):
    others = elements.export("macaulay2").rpartition("I = ")[2]
    return f'{S.export("macaulay2")}J = {others}answer = answer | (if gens J % gb I == 0 then "1" else "0");'


def like(S, elements):
    return S.ring().ideal(elements) if S._is_ideal else S.ring().system(elements, S.shifts())


@pytest.mark.parametrize(("peer", "start", "test"), [(SINGULAR, "string answer;", singular_test),
                                                     (MACAULAY2, 'answer = "";', macaulay2_test)],
                         ids=["singular", "macaulay2"])
def test_a_peer_finds_the_same_members(peer, start, test):
    if peer.command is None:
        pytest.skip(f"{peer.name} is not installed")
    scripts = []
    for S, outsider in cases():
        assert outsider not in S
        basis = like(S, S.groebner_basis())
        scripts += [test(S, basis), test(basis, S), test(S, like(S, [outsider]))]
    run = Script(peer, start, "\n".join(scripts), "answer").run(120)
    assert (run.error, run.answer) == (None, "110" * (len(scripts) // 3))


def test_rational_coefficients_are_cleared_on_the_left():
    S = WeylAlgebra("x,y").rational("x").ideal(["Dx*(1/x) + y"])
    for program, text in [("singular", "x^2*y + x*Dx - 1"), ("macaulay2", "x^2*y + x*Dx - 1"),
                          ("asir", "x^2*y + x*dx - 1")]:
        assert text in S.export(program)
        assert "over rational functions in x." in S.export(program)


def test_asir_gets_paired_letters_and_minimal_polynomials():
    D = WeylAlgebra(PolynomialRing(GAUSSIAN, 1, "X"), central="s")
    assert D.system([["I*X*DX", "s"]]).export("Risa/Asir") == (
        "/* x stands for X. */\n/* i stands for I. */\n"
        "/* i is algebraic: its minimal polynomial is among the generators. */\n"
        "V = [x, s, i, dx, ds, di]$\nI = [\n  [i*x*dx, s],\n  [i^2 + 1, 0],\n  [0, i^2 + 1]]$\n"
    )


def test_new_names_are_distinct_and_plain():
    text = WeylAlgebra("x,X,x_1,x1,α,o").ideal(["X*DX + x_1*α + x1*Do"]).export("asir")
    letters = text.partition("V = [")[2].partition("]")[0].split(", ")
    assert text.isascii()
    assert len(set(letters)) == 12
    assert (letters[0], letters[3]) == ("x", "x1")
    assert "do" not in letters


def test_unknown_programs_are_refused():
    S = WeylAlgebra("x").ideal(["Dx"])
    with pytest.raises(ValueError, match="choose one of 'singular'"):
        S.export("maple")
    with pytest.raises(TypeError, match="named by a string"):
        S.export(None)

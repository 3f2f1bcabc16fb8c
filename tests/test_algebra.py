"""Algebras and operators over every kind of field, tested by identities."""

import pickle
import pickletools
from dataclasses import replace

import pytest

from sage_dfinite import WeylAlgebra

# isort: split
from sage.misc.latex import latex
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from sage_dfinite.algebra import storage
from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.algebra.transport import row_of, vector_of
from sage_dfinite.kernel import operators

z = QQ["z"].gen()
GAUSSIAN = QuadraticField(-1, "i")
TOWER = NumberField([z**2 - 2, z**2 - 3], "p,q")
ALGEBRAS = {
    "rationals": WeylAlgebra("x,y"),
    "univariate": WeylAlgebra(QQ["x"]),
    "lex": WeylAlgebra(PolynomialRing(QQ, "x,y", order="lex"), "u,v"),
    "parameters": WeylAlgebra("x,y", parameters="a,b"),
    "one parameter": WeylAlgebra(QQ["a"].fraction_field()["x"]),
    "central": WeylAlgebra("x,y", central="s"),
    "quadratic": WeylAlgebra(GAUSSIAN["x,y"]),
    "cyclotomic": WeylAlgebra(CyclotomicField(5)["x"]),
    "embedded": WeylAlgebra(NumberField(z**3 - 2, "c", embedding=AA(2) ** QQ((1, 3)))["x"]),
    "not monic": WeylAlgebra(NumberField(2 * z**3 - 3, "c")["x"], parameters="a"),
    "relative": WeylAlgebra(TOWER["x,y"]),
    "relative with parameter": WeylAlgebra(TOWER["x"], parameters="a"),
    "both": WeylAlgebra(GAUSSIAN["x,y"], parameters="a"),
    "rational": WeylAlgebra("x,y").rational(),
    "univariate rational": WeylAlgebra(QQ["x"].fraction_field()),
    "partly rational": WeylAlgebra("x,y", parameters="a", central="s").rational("x"),
    "awkward names": WeylAlgebra("x,Dx,xi_x,ring", parameters="h,theta_x", central="s"),
    "point": algebra_of(Signature(QQ, ())),
    "point with s": algebra_of(Signature(QQ, (), ("s",))),
}


@pytest.fixture(params=ALGEBRAS)
def D(request):
    set_random_seed(1)
    return ALGEBRAS[request.param]


def sample(D):
    P = D.random_element(degree=4, terms=5)
    for name in D._signature.scalar_names[-2:]:
        P = D(f"1/(2*{name} + 3)") * P + D.random_element()
    return P


def test_sage_parent(D):
    SageTestSuite(D).run(raise_on_failure=True, max_runs=20)
    assert algebra_of(replace(D._signature)) is D
    assert r"\langle" in latex(D)


def test_product_is_associative_and_adjoint_reverses_it(D):
    for _ in range(3):
        P, Q, R = sample(D), sample(D), sample(D)
        assert (P * Q) * R == P * (Q * R)
        assert (P * Q).adjoint() == Q.adjoint() * P.adjoint()
        assert P.adjoint().adjoint() == P


def test_product_is_composition(D):
    for _ in range(2):
        P, Q = sample(D), sample(D)
        f = "(1 + " + " + ".join(["1", *D._signature.variables[:2]]) + ")^4"
        assert D((P * Q)(f)) == D(P(D(Q(f))))


def test_action_agrees_with_sage_derivatives():
    set_random_seed(2)
    for name in ("rationals", "univariate", "parameters", "quadratic", "relative", "rational"):
        D = ALGEBRAS[name]
        P, Q, f = sample(D), sample(D), (sum(D.variables()) + 2) ** 5
        terms = P.monomial_coefficients().items()
        steps = [([x for x, m in zip(D.variables(), e, strict=True) for _ in range(m)], c) for e, c in terms]
        assert P(f) == sum(c * f.derivative(xs) for xs, c in steps) == P(str(f))
        assert (P * Q)(f) == P(Q(f))


def test_action_on_other_rings():
    D = WeylAlgebra("x,y", parameters="a")
    x, y = PowerSeriesRing(QQ, "x,y").gens()
    result = D("Dx*Dy - 2")((x + 2 * y).exp(6))
    assert result.polynomial() == 0 and result.prec() == 4
    assert D("Dx + Dy + y")(QQ["x"].gen() ** 2) == D("2*x + x^2*y").monomial_coefficients()[0, 0]
    assert D(D("a*Dx")(x**2).polynomial()) == D("2*a*x") == D(D("a*Dx")(QQ["x,y"].gen() ** 2))
    assert D("x*Dx + a")(3) == D("3*a")
    assert D("Dx")(QQ["x"]["y"]("x^2*y")) == QQ["x"]["y"]("2*x*y")
    t = PowerSeriesRing(QQ, "t").gen()
    assert WeylAlgebra("t").rational()("1/t*Dt")(t**2 + t**3) == 2 + 3 * t
    with pytest.raises(ValueError, match="lacks"):
        D("y*Dx")(PowerSeriesRing(QQ, "x").gen())
    with pytest.raises(ValueError, match="multiply operators"):
        D("Dx")("Dx")


def test_fourier_is_an_automorphism_of_order_four(D):
    P, Q = sample(D), sample(D)
    if D._signature.inverted:
        with pytest.raises(ValueError, match="polynomials in x"):
            P.fourier()
        return
    assert (P * Q).fourier() == P.fourier() * Q.fourier()
    assert P.fourier().fourier().fourier().fourier() == P
    assert [(D(x).fourier(), d.fourier()) for x, d in zip(D.variables(), D.gens(), strict=True)] == [
        (-d, D(x)) for x, d in zip(D.variables(), D.gens(), strict=True)
    ]


def test_text_coefficients_and_pickles_give_the_operator_back(D):
    for _ in range(3):
        P = sample(D)
        assert D(repr(P)) == P and hash(D(repr(P))) == hash(P)
        terms = P.monomial_coefficients()
        assert all(c.parent() is D.base_ring() for c in terms.values())
        assert D.sum(D(c) * D.prod(d**m for d, m in zip(D.gens(), e, strict=True)) for e, c in terms.items()) == P
        copy = pickle.loads(pickle.dumps(P))
        assert copy.parent() is D and copy == P
        assert latex(P).count("{") == latex(P).count("}")


def test_pickles_name_nothing_but_the_loaders(D):
    names = {text for code, text, _ in pickletools.genops(pickle.dumps(sample(D), 2)) if code.name == "GLOBAL"}
    assert names == {f"sage_dfinite.algebra.storage load_{kind}" for kind in ("algebra", "operator")}


def test_format_1_stays_readable():
    algebra = storage.load_algebra(1, ((None, ("a",), "degrevlex"), ("x",), (), (), None, (), "degrevlex"))
    terms = (((1, 2), ((((0,), (3, 2)),), (((1,), (1, 1)),))),)
    assert storage.load_operator(1, algebra, terms) == WeylAlgebra("x", parameters="a")("3/(2*a)*x*Dx^2")
    with pytest.raises(ValueError, match="format 2"):
        storage.load_algebra(2, "something", "else")


def test_symbols_and_initial_forms_are_multiplicative(D):
    P, Q = sample(D), sample(D)
    assert (P * Q).principal_symbol() == P.principal_symbol() * Q.principal_symbol()
    if not D._signature.inverted:
        weight = [QQ((k + 1, 2)) for k in range(D.ngens())]
        assert (P * Q).initial_form(weight) == P.initial_form(weight) * Q.initial_form(weight)


def test_homogenizations_are_multiplicative(D):
    if D._signature.inverted or not D.ngens():
        return
    P, Q = sample(D), sample(D)
    for along in (None, "x"):
        assert (P * Q).homogenize(along) == P.homogenize(along) * Q.homogenize(along)
        assert P.homogenize(along).dehomogenize() == P


def test_psi_satisfies_its_definition():
    set_random_seed(3)
    D = WeylAlgebra("t,x", central="s")
    t, Dt = D("t"), D("Dt")
    for _ in range(30):
        P = D.random_element(degree=6, terms=3) or D.one()
        m = operators.degree(P._terms, (-1, 0, 1))
        image = P.psi("t")
        assert image.parent()._signature.central == ("s", "s_")
        assert D(repr(image).replace("s_", "(t*Dt)")) == ((t**m if m >= 0 else Dt**-m) * P).formal_symbol("t")


def test_indicial_polynomials():
    D = WeylAlgebra("x,y")
    P = D("x^2*Dx^2 - 2*x*Dx + 2 + x^2")
    u, v = P.indicial_polynomial().parent().gens()
    assert P.indicial_polynomial() == (u - 1) * (u - 2)
    assert P.indicial_polynomial({"x": 2, "y": 0}) == 4 * u * (u - 1)
    assert D("x*y*Dy - x*y*Dx + y - x").indicial_polynomial() == v - 1
    assert D.rational()("Dx - 3/(x - 1)").indicial_polynomial([1, 5]) == u - 3
    assert D.zero().indicial_polynomial() == 0
    assert WeylAlgebra("x,theta_x")("x*Dx").indicial_polynomial().parent().variable_names()[0] == "theta_x_"


def test_vectors_are_multiplied_entry_by_entry(D):
    P, row = sample(D), (sample(D), D.zero(), sample(D))
    assert row_of(D, D._signature.multiply(P._terms, vector_of(row)), 3) == tuple(P * entry for entry in row)


def test_shifts():
    D = WeylAlgebra("x")
    vector = vector_of([D("Dx^2"), D("x")])
    assert operators.initial_form(vector, (1, 1), (0, 2)) == vector_of([D(0), D("x")])
    assert operators.homogenize(vector, (1, 1), (0, 2)) == {(0, 2, 1, 0): 1, (1, 0, 0, 1): 1}
    assert operators.f_homogenize(vector, (-1, 1), (0, 2)) == {(0, 2, 1, 0): 1, (1, 0, 0, 1): 1}


def test_coercion_and_hashing():
    R = QQ["x,y"]
    x, y = R.gens()
    D = WeylAlgebra(R)
    Dx = D.gen()
    assert D.base_ring() is R and WeylAlgebra(QQ["x"]).base_ring() is QQ["x"] and WeylAlgebra(ZZ["x,y"]) is D
    assert Dx * x - x * Dx == 1 and (1 / x * Dx).parent() is D.rational()
    assert Dx * (1 / x) == D.rational()("1/x*Dx - 1/x^2")
    for other in (D.rational(), D.rational("y"), WeylAlgebra("x,y,z"), WeylAlgebra("x,y", parameters="a")):
        for P in (x * y * Dx + 3, D(3), D(0)):
            assert other(P) == P and hash(other(P)) == hash(P)
    assert hash(D(x + y)) == hash(x + y) and hash(D(3)) == hash(3)
    assert D("x") != "x" and D("Dx").homogenize() != Dx
    assert (Dx**40000 * Dx**40000).order() == 80000 and D(repr(D("x") ** 2**20)) == D("x") ** 2**20


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: WeylAlgebra("x,x"), "x is used twice"),
        (lambda: WeylAlgebra("x", parameters="x"), "x is used twice"),
        (lambda: WeylAlgebra(GAUSSIAN["i"]), "i is used twice"),
        (lambda: WeylAlgebra("x", "x"), "x is used twice"),
        (lambda: WeylAlgebra("x,y", "d"), "one name"),
        (lambda: WeylAlgebra("x,2y"), "not a name"),
        (lambda: WeylAlgebra(""), "needs a variable"),
        (lambda: WeylAlgebra(QQ), "no variables"),
        (lambda: WeylAlgebra(GF(7)["x"]), "characteristic"),
        (lambda: WeylAlgebra(RR["x"]), "floating-point"),
        (lambda: WeylAlgebra(QQbar["x"]), "number field"),
        (lambda: WeylAlgebra("x")(0.5), "floating-point"),
        (lambda: WeylAlgebra("x")(RR["x"].gen()), "floating-point"),
        (lambda: WeylAlgebra("x")(GF(7)["x"].gen()), "characteristic"),
        (lambda: WeylAlgebra("x")(GAUSSIAN.gen()), "number field"),
        (lambda: WeylAlgebra("x")([1]), "not list"),
        (lambda: WeylAlgebra("x")(1) / WeylAlgebra("x")("x"), "rational"),
        (lambda: WeylAlgebra("x")("x").initial_form([-1, 0]), "weight"),
        (lambda: WeylAlgebra("x")("x").initial_form([1, 2, 3]), "weight"),
        (lambda: WeylAlgebra("x").rational()("x").initial_form([1]), "polynomials in x"),
        (lambda: WeylAlgebra("x").rational("y"), "y is not a variable"),
    ],
)
def test_refusals_name_the_cause(make, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        make()

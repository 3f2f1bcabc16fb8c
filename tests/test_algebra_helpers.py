"""Points, polynomials without an algebra, and maps between algebras."""

from dataclasses import replace

import pytest

from sage_dfinite import WeylAlgebra

# isort: split
from sage.misc.randstate import set_random_seed
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.points import read_point
from sage_dfinite.algebra.polynomials import read_polynomial
from sage_dfinite.algebra.reading import read_constant, read_scalar, read_variables, read_weight
from sage_dfinite.algebra.transport import clear_denominators, move, substitute, vector_of, without_names

z = QQ["z"].gen()
ABSTRACT = NumberField(z**2 + 1, "j")
D = WeylAlgebra("x,y", parameters="a")


def test_forms_of_a_point_agree():
    _x, y = D.variables()
    half, a = QQ((1, 2)), D.base_ring().base_ring().gen()
    for point in ([half, a], ("0.5", "a"), {y: a, "x": "1/2"}, "(1/2, a)", "(1)/2, (a)", [AA(half), D("a")]):
        place = read_point(D._signature, point)
        assert place.signature is D._signature and place.values == (half, a)


@pytest.mark.parametrize("constants", [QQ, ABSTRACT, QuadraticField(3, "r"), NumberField([z**2 + 1, z**2 - 3], "p,q")])
@pytest.mark.parametrize("root", ["sqrt(2)", "-2^(1/2)", AA(2).sqrt(), NumberField(z**2 - 2, "a").gen()], ids=str)
def test_algebraic_points(constants, root):
    set_random_seed(0)
    A = WeylAlgebra(constants["x,y"], parameters="a").rational("y")
    place = read_point(A._signature, [root, "a + 1"])
    E = algebra_of(place.signature)
    assert place.values[0] ** 2 == 2 and place.signature.ground.degree() == 2 * constants.absolute_degree()
    assert place.embed(constants.gen() ** 2) == place.embed(constants.gen()) ** 2

    def shifted(P):
        return E._from_terms(place.to_origin(P._terms))

    P, Q = A.random_element() + A("1/y"), A.random_element()
    assert shifted(P * Q) == shifted(P) * shifted(Q)
    assert shifted(A("x^2 - 2 + 1/(y - a - 1)")) == E("x^2 + 1/y") + 2 * E(place.values[0]) * E("x")
    assert place.from_origin(shifted(P)._terms) == place.extend(P._terms)


def test_embeddings_are_respected():
    K = QuadraticField(2, "r")
    signature = WeylAlgebra(K["x,y"])._signature
    assert read_point(signature, ["-sqrt(2)", AA(8).sqrt()]).values == (-K.gen(), 2 * K.gen())
    fourth, rest = read_point(signature, ["2^(1/4)", "r + I"]).values
    assert (rest - fourth**2) ** 2 == -1
    L = ABSTRACT.extension(z**2 - 5, "w")
    assert read_point(WeylAlgebra(ABSTRACT["x,y"])._signature, [L.gen(), "j"]).values == (L.gen(), L(ABSTRACT.gen()))
    with pytest.raises(ValueError, match="ambiguous"):
        read_point(WeylAlgebra(ABSTRACT["x"])._signature, [QQbar.gen()])


@pytest.mark.parametrize(
    ("point", "cause"),
    [([1], "2 coordinates"), ({"x": 1}, "for y"), (["y", 0], "constant"), ([0.5, 0], "floating"), (["1/0", 0], "zero")],
)
def test_bad_points(point, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        read_point(D._signature, point)


def test_polynomials():
    def names(*arguments, **options):
        signature = read_polynomial(*arguments, **options)._signature
        return signature.variables, signature.parameters

    assert names("x10 + x2*Dx") == (("Dx", "x2", "x10"), ())
    assert names("x + a*y", parameters="a") == (("x", "y"), ("a",))
    assert names("x + a*y", variables="y,x,z") == (("y", "x", "z"), ("a",))
    assert names(ZZ["u"].gen()) == (("u",), ()) and names("5") == names(5) == ((), ())
    assert names(QQ["x,a"]("x + a"), parameters="a") == (("x",), ("a",))
    assert names(QQ["a"].fraction_field()["x"].gen()) == (("x",), ("a",))
    assert read_polynomial(QQ["y,x"]("x^2 + y")) == read_polynomial("x² + y")
    f = read_polynomial(QQbar["x"]([AA(2).sqrt(), 1]))
    assert (f - f.parent()("x")) ** 2 == 2 == read_polynomial("sqrt(2)") ** 2
    for bad, options in [("1/x", {}), ("sin(x)", {}), ("x + y + z", {"variables": "x", "parameters": "y"}),
                         (QQ["x"]["y"].gen(), {}), ("2e+1 + e", {}), ("x^(1/2)", {})]:  # fmt: skip
        with pytest.raises(ValueError):
            read_polynomial(bad, **options)


def test_moving_between_algebras():
    source, target = WeylAlgebra("x,y", central="s", parameters="a"), WeylAlgebra("y,z,x", parameters="s", central="a")
    text = "a*s^2*x*Dy + Dx*y"
    for algebra in (target, target.rational("x")):
        assert algebra(source(text)) == algebra(text) and source(algebra(text)) == source(text)
        moved = move(vector_of([source(1), source(text)]), source._signature, algebra._signature)
        assert moved == vector_of([algebra(1), algebra(text)])
    with pytest.raises(ValueError, match="Dz"):
        source(target("Dz"))


def test_substitution():
    A = WeylAlgebra("x", parameters="a,b", central="s").rational()
    signature = A._signature
    values = {"a": read_scalar(signature, "1/b"), "s": read_scalar(signature, 0)}
    B = algebra_of(without_names(signature, values))
    assert B is WeylAlgebra("x", parameters="b").rational()
    assert B(A._from_terms(substitute(A("a/(x - a)*Dx + s + 2")._terms, signature, values))) == B("1/(b*x - 1)*Dx + 2")
    with pytest.raises(ValueError, match="vanishes"):
        substitute(A("1/(a*b - 1)")._terms, signature, values)


def test_primitive_part_ignores_scalar_factors():
    A = D.rational()
    P = A("2*x*Dx^2 - 3*a*y*Dx + 6")
    for factor in ("1", "-4/7", "(x - a)/(3*y^2)"):
        assert D._from_terms(clear_denominators((A(factor) * P)._terms, A._signature)) == P
    assert replace(A._signature, inverted=()) == D._signature


def test_small_readers():
    signature = D._signature
    assert read_weight(signature, [1, "1/2"]) == (-1, QQ((-1, 2)), 1, QQ((1, 2)))
    assert read_variables(signature, [D.variables()[1], "x"]) == read_variables(signature, "y, x") == (1, 0)
    assert read_constant(signature, "a/2") == signature.constants.gen() / 2

"""Operators as people type and paste them."""

import random

import pytest

from sage_dfinite import WeylAlgebra
from sage_dfinite.algebra.syntax import MAX_NESTING, parse

D = WeylAlgebra("x,y", parameters="a")
x, y, a, Dx, Dy = (D.gens_dict()[name] for name in ("x", "y", "a", "Dx", "Dy"))


@pytest.mark.parametrize(
    "text",
    ["x**2*Dx**2 - a", "x^2*dx^2 - a", "x^2*∂x^2 - a", "x^2*D_x^2 - a", "x²∂x² − a", "x^2*Dx^2\r\n  - a\r\n",
     "\ufeffx^2*Dx^2 - a;", "x^2 Dx^2 – a", "x^(2)·∂_{x}^{2} - a", "x^2*Dx^2 = a", "[x x]∂ₓ∂ₓ\u00a0+ -a", "x^2Dx^2-a"],
)  # fmt: skip
def test_typed_forms(text):
    assert D(text) == x**2 * Dx**2 - a


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Dx*x", x * Dx + 1),
        ("2x(1-x)Dx^2", 2 * x * (1 - x) * Dx**2),
        ("0.1*x + .5 + 25e-2 + 010", x / 10 + D(43) / 4),
        ("x*Dx/2/a", x * Dx / (2 * a)),
        ("1/2 x", x / 2),
        ("-x^2*-Dx", x * x * Dx),
        ("a^-1*x - a⁻²", x / a - 1 / a**2),
        ("(Dx + x*y)^3", (Dx + x * y) * (Dx + x * y) * (Dx + x * y)),
        ("(x*Dx)^2 + (x*Dy)^2 + y^0", x * Dx * x * Dx + x * x * Dy * Dy + 1),
        ("x^(1+1)", x * x),
        ("1" + "0" * 5000, D(10) ** 5000),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "",
)
def test_values(text, value):
    assert D(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x*Dz", "position 3.*Dz"),
        (" ;", "empty"),
        ("Dx^-1", "negative power"),
        ("x/y", "position 3.*rational"),
        ("1/(a - a)", "zero"),
        ("1/2x", "position 4.*ambiguous"),
        ("x^2^3", "position 4.*ambiguous"),
        ("x^a", "integer"),
        ("x^(1/2)", "integer"),
        ("1 000", "position 3.*missing"),
        ("0,5*x", "position 2.*point"),
        ("(x + 1", "position 1.*never closed"),
        ("(x]", "position 3"),
        ("x +", "position 4.*ends"),
        ("x; y", "position 2"),
        ("x = y = 1", "position 7"),
        ("(lambda: 1)()", "position 8"),
    ],
)
def test_refusals_give_position_and_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        D(text)


@pytest.mark.parametrize(
    "text",
    ["(x+Dx+y)^1000000000000", "(x+Dx+y)^1000", "(a+1)^100000", "((9^999)^999)^9999", "Dx^1000000*x^1000000",
     "(x*Dx)^100000", "1e999999999", "(" * (MAX_NESTING + 1) + "x" + ")" * (MAX_NESTING + 1)],
    ids=lambda text: text[:25],
)  # fmt: skip
def test_limits(text):
    with pytest.raises(OverflowError):
        D(text)


def test_long_and_deep_texts():
    A = WeylAlgebra("x")
    assert len(A("+".join(f"x^{k}" for k in range(10000)))._terms) == 10000
    assert A("-" * 100001 + "x") == -A("x")
    assert A("(1+x*" * 100 + "0" + ")" * 100) * A("x - 1") == A("x") ** 100 - 1
    assert A("(1+" * MAX_NESTING + "x" + ")" * MAX_NESTING) == A("x") + MAX_NESTING
    assert A("(x + Dx)^30") == A("x + Dx") ** 30


def test_users_names_come_before_spellings():
    A = WeylAlgebra("x,Dx,x1", parameters="dx,e")
    assert A("Dx*x") == A("x*Dx") and A("dx").order() == 0
    assert A("Dx_*x") == A("x*∂x + 1") and A("∂x₁ x_1") == A("x1*Dx1 + 1")
    with pytest.raises(ValueError, match="ambiguous"):
        A("2e+1")


def test_calls_are_parsed_only_on_request():
    assert [node.kind for node in parse("x^12*exp(y)", functions={"exp"}).children] == ["power", "call"]
    assert [node.kind for node in parse("exp(y)").children] == ["name", "name"]


def test_random_expressions_agree_with_arithmetic():
    generator = random.Random(1)

    def expression(depth):
        if depth == 0:
            name = generator.choice(["x", "y", "a", "Dx", "Dy", "3"])
            return name, D(name)
        (s, P), (t, Q) = expression(depth - 1), expression(generator.randrange(depth))
        return generator.choice(
            [(f"{s} + {t}", P + Q), (f"{s}-({t})", P - Q), (f"({s})({t})", P * Q), (f"-({s})²", -(P * P))]
        )

    for _ in range(100):
        text, value = expression(3)
        assert D(text) == value


@pytest.mark.parametrize("algebra", [D, D.rational()], ids=str)
def test_fuzz(algebra):
    generator = random.Random(2)
    words = [*"xya0123.()[]{}+-*/^;=,_ ²⁻∂−e\ufeff\x00'½٣", "Dx", "dy", "**", "x", "+", "*", "999999999", "\ud800"]
    accepted = 0
    for _ in range(10000):
        text = "".join(generator.choices(words, k=generator.randint(1, 7)))
        try:
            P = algebra(text)
        except (ValueError, OverflowError) as error:
            assert len(str(error)) > 15
        else:
            accepted += 1
            assert P.parent() is algebra
    assert accepted > 300


def test_plain_terms_read_as_they_do_word_by_word():
    D, source = WeylAlgebra("x,y", parameters="a"), random.Random(5)
    words = ["x", "y", "Dx", "dy", "a", "2", "0", "3^2", "x^2", "Dx^3", "z", "1.5", "(x+1)"]
    links = ["*"] * 8 + ["+", "-", " - ", "/", "^", "^-", "*-", " ", ""]

    def outcome(text):
        try:
            return D(text)
        except (ValueError, OverflowError) as error:
            return type(error)

    for _ in range(1500):
        text = "".join(source.choice(words) + source.choice(links) for _ in range(source.randint(2, 6))) + "x+1"
        assert outcome(text) == outcome(text.replace("*", " * ")), text


def test_an_error_within_a_plain_term_has_its_position():
    with pytest.raises(ValueError, match="position 13: unknown name 'z'"):
        WeylAlgebra("x")("2*x^2 + 3*x*z^2 - x*z^2 + 1")


def test_two_lines_are_not_multiplied_silently():
    D = WeylAlgebra("x,y")
    with pytest.raises(ValueError, match="line break"):
        D.ideal("Dx - 1\r\nx*Dy + 1")
    assert D("(x\n Dx) *\n y \\\n Dy") == D("x*y*Dx*Dy")

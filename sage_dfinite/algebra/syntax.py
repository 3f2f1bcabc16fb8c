"""From text to a syntax tree. Nothing here knows an algebra, recurses, or runs the text."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

MAX_NESTING = 1000
MAX_DECIMAL_EXPONENT = 10_000

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NAME = rf"[^\W\d_{_RAISED}][^\W{_RAISED}]*"

# One character for one, so that positions stay those of the user's text.
_PLAIN = str.maketrans(
    {
        **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
        **dict.fromkeys("−–—‐‑‒﹣", "-"),
        **dict.fromkeys("·⋅×∗∙•\u2062", "*"),
        **dict.fromkeys("÷∕⁄", "/"),
        **dict.fromkeys("\ufeff\u200b\u2060", " "),
        **dict.fromkeys("𝜕𝛛", "∂"),
        **dict(zip("₀₁₂₃₄₅₆₇₈₉ₓₜˆ", "0123456789xt^", strict=True)),
    }
)
_LOWERED = str.maketrans(_RAISED + "⁺⁻", "0123456789+-")
_TOKEN = re.compile(
    rf"""(?P<space>(?:\s|\\\r?\n)+)
    |(?P<number>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<name>(?:∂|{NAME})(?<=_)\{{\w+\}}|∂_\{{\w+\}}|∂[^\W{_RAISED}]*|{NAME})
    |(?P<raised>[⁺⁻]?[{_RAISED}]+)
    |(?P<power>\^|\*\*)|(?P<equals>==?)|(?P<sign>[-+])|(?P<times>[*/])
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<semicolon>;)|(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
# Long texts are sums of terms like 3*x^2*Dx, which are read in one step. The bound keeps a failed match short.
_FACTOR = r"(?:[0-9]+|[A-Za-z][A-Za-z0-9]*)(?:\^[0-9]+)?"
_TERM_OR_TOKEN = re.compile(
    rf"(?P<term>{_FACTOR}(?:\*{_FACTOR}){{1,30}}(?=[ ]?[-+)]))|{_TOKEN.pattern}", re.VERBOSE | re.DOTALL
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}

T = TypeVar("T")


class Token(NamedTuple):
    """A word of the text; ``position`` counts characters from 1."""

    kind: str
    text: str
    position: int
    space: str = ""  # what separates it from the word before


class Node(NamedTuple):
    """
    A node of a syntax tree.

    The leaves are ``number`` (``value`` is a rational or algebraic number) and ``name``. A ``sum`` and a ``product``
    have any number of children, in the order written; ``negative``, ``inverse`` and ``call`` (of the function named
    ``value``) have one; a ``power`` has the base and the exponent. ``position`` is 0 if there was no text.
    """

    kind: str
    position: int = 0
    children: tuple[Node, ...] = ()
    value: Any = None


def error_at(position: int, cause: str, kind: type[Exception] = ValueError) -> Exception:
    """Return the error for a place in the text."""
    return kind(f"at position {position}: {cause}" if position else cause)


def _tokens(text: str, pattern: re.Pattern[str], start: int = 1, space: str = "") -> Iterator[Token]:
    for match in pattern.finditer(text):
        kind, word, position = str(match.lastgroup), match.group(), match.start() + start
        if kind == "other":
            hint = "; write decimals with a point, and several operators as a list" if word == "," else ""
            raise error_at(position, f"unexpected character {word!r}{hint}")
        if kind == "raised":
            word = word.translate(_LOWERED)
            yield Token("power", "^", position)
            if word[0] in "+-":
                yield Token("sign", word[0], position)
            yield Token("number", word.lstrip("+-"), position)
        elif kind != "space":
            yield Token(kind, word.replace("{", "").replace("}", "") if kind == "name" else word, position, space)
        space = word if kind == "space" else ""


def _number(token: Token, names: Container[str]) -> Node:
    """Read a decimal exactly."""
    if token.text.isdigit():
        return Node("number", token.position, (), QQ(Integer(token.text, 10)))
    mantissa, *rest = re.split("([eE])", token.text)
    whole, _, fraction = mantissa.partition(".")
    exponent = Integer(rest[1].lstrip("+"), 10) if rest else 0
    if rest and (rest[0] in names or rest[0] + rest[1] in names):
        raise error_at(token.position, f"{token.text} is ambiguous, as {rest[0]} starts a name: write * or a fraction")
    if abs(exponent) > MAX_DECIMAL_EXPONENT:
        raise error_at(token.position, f"a decimal exponent is limited to {MAX_DECIMAL_EXPONENT}", OverflowError)
    return Node("number", token.position, (), Integer(whole + fraction, 10) * QQ(10) ** (exponent - len(fraction)))


def _term(token: Token, known: dict[str, Node]) -> Node:
    """Read a plain term. Equal factors share a node, with the position of the first, where any error shows first."""
    factors, position = [], token.position
    for word in token.text.split("*"):
        if word not in known:
            base, *exponent = (
                _number(part, ()) if part.kind == "number" else Node("name", part.position, (), part.text)
                for part in _tokens(word, _TOKEN, position)
                if part.kind != "power"
            )
            known[word] = Node("power", exponent[0].position, (base, *exponent)) if exponent else base
        factors.append(known[word])
        position += len(word) + 1
    return Node("product", token.position, tuple(factors))


def _joined(kind: str, nodes: list[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Node(kind, nodes[0].position, tuple(nodes))


@dataclass
class _Level:
    """The unfinished sum inside one pair of brackets."""

    opening: Token
    function: Token | None = None
    summands: list[Node] = field(default_factory=list)
    factors: list[Node] = field(default_factory=list)
    operand: Node | None = None  # the last factor, while a power may still follow
    operand_kind: str = ""  # the token that ended it
    base: Node | None = None
    negative: bool = False
    negative_exponent: bool = False
    dividing: bool = False

    def sign(self, token: Token) -> None:
        if self.operand is not None:
            self.end_summand()
        if token.text == "-" and self.base is not None:
            self.negative_exponent = not self.negative_exponent
        elif token.text == "-":
            self.negative = not self.negative

    def take_operand(self, token: Token) -> Node:
        operand, self.operand = self.operand, None
        if operand is None:
            found = "the text ends" if token.kind == "end" else f"found {token.text!r}"
            raise error_at(token.position, f"expected a number, a name or a bracket, but {found}")
        return operand

    def power(self, token: Token) -> None:
        operand = self.take_operand(token)
        if self.base is not None:
            raise error_at(token.position, "a power of a power is ambiguous: write (x^a)^b or x^(a^b)")
        self.base = operand

    def end_factor(self, token: Token) -> None:
        node = self.take_operand(token)
        if self.base is not None:
            exponent = Node("negative", node.position, (node,)) if self.negative_exponent else node
            node = Node("power", node.position, (self.base, exponent))
        self.factors.append(Node("inverse", node.position, (node,)) if self.dividing else node)
        self.base, self.negative_exponent, self.dividing = None, False, False

    def end_summand(self, token: Token | None = None) -> None:
        self.end_factor(token or self.opening)
        node = _joined("product", self.factors)
        self.summands.append(Node("negative", node.position, (node,)) if self.negative else node)
        self.factors, self.negative = [], False

    def end_sum(self, token: Token) -> Node:
        self.end_summand(token)
        node, self.summands = _joined("sum", self.summands), []
        return node

    def juxtapose(self, token: Token) -> None:
        """Read a product without a sign, where it has one meaning."""
        if self.operand is None:
            return
        if self.opening.kind == "start" and "\\" not in token.space and {"\n", "\r"} & set(token.space):
            raise error_at(token.position, "a line break between factors is ambiguous: write * for a product, "
                                           "or give several operators as a list")
        if token.kind == "number" and not (token.space and self.operand_kind != "number"):
            raise error_at(token.position, f"an operation is missing before the number {token.text}: write * or ^")
        plain_divisor = self.operand_kind == "number" and self.base is None
        clear = token.space and (plain_divisor or (self.operand_kind == "close" and token.kind == "name"))
        if self.dividing and not clear:
            raise error_at(token.position, "it is ambiguous where the denominator ends: write a/b*c or a/(b*c)")
        self.end_factor(token)


def _close(levels: list[_Level], token: Token) -> None:
    level = levels.pop()
    if _CLOSING.get(level.opening.text) != token.text:
        raise error_at(token.position, f"the bracket {token.text!r} has no matching opening bracket")
    node = level.end_sum(token)
    if level.function is not None:
        node = Node("call", level.function.position, (node,), level.function.text)
    levels[-1].operand, levels[-1].operand_kind = node, "close"


def parse(text: str, names: Container[str] = (), functions: Container[str] = ()) -> Node:
    """
    Return the tree of an expression, or that of ``left - right`` for an equation, in linear time.

    A name in ``functions`` before a bracket is a call; any other is a factor. ``names`` are those in use.
    """
    tokens = list(_tokens(text.translate(_PLAIN), _TERM_OR_TOKEN))
    while tokens and tokens[-1].kind == "semicolon":
        tokens.pop()
    if not tokens:
        raise ValueError("the text is empty: write 0 for zero")
    tokens.append(Token("end", "", len(text) + 1))
    levels, left, function = [_Level(Token("start", "", 0))], None, None
    end, factors = tokens[-1], dict[str, Node]()
    tokens.reverse()
    while (token := tokens.pop()) is not end:
        level = levels[-1]
        if token.kind == "term":
            if level.operand or level.base or level.dividing:
                tokens += reversed(list(_tokens(token.text, _TOKEN, token.position, token.space)))
            else:
                level.operand, level.operand_kind = _term(token, factors), "close"
            continue
        if token.kind in ("number", "name", "open"):
            level.juxtapose(token)
        if token.kind == "name" and token.text in functions and tokens[-1].kind == "open":
            function = token
        elif token.kind in ("number", "name"):
            leaf = _number(token, names) if token.kind == "number" else Node("name", token.position, (), token.text)
            level.operand, level.operand_kind = leaf, token.kind
        elif token.kind == "open":
            if len(levels) > MAX_NESTING:
                raise error_at(token.position, f"brackets may be nested at most {MAX_NESTING} deep", OverflowError)
            levels.append(_Level(token, function))
            function = None
        elif token.kind == "close":
            _close(levels, token)
        elif token.kind == "sign":
            level.sign(token)
        elif token.kind == "power":
            level.power(token)
        elif token.kind == "times":
            level.end_factor(token)
            level.dividing = token.text == "/"
        elif token.kind == "equals" and left is None and len(levels) == 1:
            left = level.end_sum(token)
        else:
            raise error_at(token.position, f"unexpected {token.text!r}: give one expression or equation at a time")
    if len(levels) > 1:
        raise error_at(levels[-1].opening.position, f"the bracket {levels[-1].opening.text!r} is never closed")
    tree = levels[0].end_sum(end)
    return tree if left is None else Node("sum", left.position, (left, Node("negative", tree.position, (tree,))))


def walk(tree: Node) -> list[Node]:
    """Return the nodes, each after its children, from left to right."""
    nodes, stack = [], [tree]
    while stack:
        node = stack.pop()
        nodes.append(node)
        stack += node.children
    return nodes[::-1]


def fold(tree: Node, visit: Callable[[Node, list[T]], T]) -> T:
    """Return ``visit(tree, the values of its children)``, however deep the tree is. A shared factor is visited once."""
    factors: dict[int, T] = {}
    stack = [(tree, iter(tree.children), list[T]())]
    while True:
        node, children, values = stack[-1]
        for child in children:
            if id(child) not in factors:
                stack.append((child, iter(child.children), []))
                break
            values.append(factors[id(child)])
        else:
            stack.pop()
            value = visit(node, values)
            if not stack:
                return value
            stack[-1][2].append(value)
            if not node.children or (node.kind == "power" and not node.children[0].children):
                factors[id(node)] = value


def names_in(tree: Node) -> set[str]:
    """Return the names at the leaves."""
    return {node.value for node in walk(tree) if node.kind == "name"}

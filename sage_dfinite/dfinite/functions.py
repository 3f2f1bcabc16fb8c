"""Reading functions whose logarithmic derivatives are rational, and the system that they solve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_dfinite.algebra.algebraic import fold_numbers
from sage_dfinite.algebra.parser import evaluate, vocabulary
from sage_dfinite.algebra.reading import read_terms
from sage_dfinite.algebra.scalars import as_scalar, scalar_parts
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.symbolic import FUNCTIONS, tree_of_expression
from sage_dfinite.algebra.syntax import Node, error_at, fold, parse
from sage_dfinite.dfinite.connection import Connection, direct_sum, line
from sage_dfinite.dfinite.orders import read_order
from sage_dfinite.dfinite.quotient import require_plain_variables
from sage_dfinite.groebner.submodule import Submodule

_ALLOWED = "use rational functions, times exponentials and constant powers of rational functions"


class _Function(NamedTuple):
    """
    The product of ``rational``, of ``exp(argument)`` and of some powers with constant exponents.

    Bases stay as they were written, so no identity is used that depends on a branch. A base is another function,
    or a number outside the constants.
    """

    rational: Any
    argument: Any = 0
    powers: tuple[tuple[Any, Any], ...] = ()

    @property
    def is_rational(self) -> bool:
        return not (self.argument or self.powers)


class _Reader:
    """The function at each node of a syntax tree. Every variable of ``signature`` is inverted."""

    def __init__(self, signature: Signature) -> None:
        self.signature, self.one, self.names = signature, signature.scalars.one(), vocabulary(signature)

    def read(self, value: Any) -> _Function:
        if isinstance(value, str):
            tree = fold_numbers(parse(value, self.names, FUNCTIONS - set(self.names)), self.names)
        elif isinstance(value, Expression):
            tree = fold_numbers(tree_of_expression(value), self.names)
        else:
            return self.scalar(read_terms(self.signature, value))
        return fold(tree, self.visit)

    def visit(self, node: Node, values: list[_Function]) -> _Function:
        try:
            return self.value(node, values)
        except (ValueError, OverflowError) as error:
            raise error_at(node.position, str(error), type(error)) from None

    def value(self, node: Node, values: list[_Function]) -> _Function:
        if node.kind in ("name", "number"):
            return self.leaf(node._replace(position=0))
        if node.kind in ("sum", "product"):
            return reduce(self.plus if node.kind == "sum" else self.times, values)
        if node.kind == "negative":
            return values[0]._replace(rational=-values[0].rational)
        if node.kind == "inverse":
            return self.integer_power(values[0], -1)
        if node.kind == "power":
            return self.power(values[0], self.rational(values[1], "an exponent"))
        if node.value == "sqrt":
            return self.power(values[0], self.one / 2)
        if node.value == "exp":
            return _Function(self.one, self.rational(values[0], "the argument of exp"))
        raise ValueError(f"the function {node.value} is not supported: {_ALLOWED}")

    def leaf(self, node: Node) -> _Function:
        if node.kind == "name" and node.value == "e" and "e" not in self.names:
            return _Function(self.one, self.one)
        try:
            return self.scalar(evaluate(self.signature, node))
        except ValueError:
            if node.kind == "name":
                raise
            return _Function(self.one, 0, ((node.value, self.one),))  # as a factor it does not change the span

    def scalar(self, terms: Terms) -> _Function:
        scalar = as_scalar(self.signature, terms)
        if scalar is None:
            raise ValueError(f"a function cannot hold a derivation: {_ALLOWED}")
        return _Function(scalar)

    def rational(self, f: _Function, role: str) -> Any:
        if not f.is_rational:
            raise ValueError(f"{role} must be a rational function over {self.signature.constants}; "
                             "for algebraic numbers there, build the algebra over a number field that holds them")
        return f.rational

    def arithmetic(self, kind: str, left: Any, right: Any) -> Any:
        """A product or power of scalars, within the parser's limits on size."""
        names = {name: {self.signature.key(): c} if c else {} for name, c in (("#1", left), ("#2", right))}
        tree = Node(kind, 0, tuple(Node("name", value=name) for name in names))
        return as_scalar(self.signature, evaluate(self.signature, tree, names))

    def integer(self, scalar: Any) -> int | None:
        numerator, denominator = scalar_parts(self.signature, scalar)
        if any(map(any, (*numerator, *denominator))):
            return None
        number = next(iter(numerator.values()), QQ.zero())
        return int(ZZ(number)) if number in ZZ else None

    def times(self, f: _Function, g: _Function) -> _Function:
        """The product, in which integer powers of rational functions join the rational part."""
        rational, powers = self.arithmetic("product", f.rational, g.rational), list(f.powers)
        for base, exponent in g.powers:
            for number, (other, more) in enumerate(powers):
                if type(other) is type(base) and other == base:
                    exponent += more
                    del powers[number]
                    break
            if isinstance(base, _Function) and base.is_rational and self.integer(exponent) is not None:
                rational *= self.arithmetic("power", base.rational, exponent)
            elif exponent:
                powers.append((base, exponent))
        return _Function(rational, f.argument + g.argument, tuple(powers)) if rational else _Function(rational)

    def integer_power(self, f: _Function, k: int) -> _Function:
        powers = tuple((base, k * exponent) for base, exponent in f.powers)
        return self.times(_Function(self.arithmetic("power", f.rational, k * self.one)),
                          _Function(self.one, k * f.argument, powers))

    def power(self, f: _Function, exponent: Any) -> _Function:
        if (k := self.integer(exponent)) is not None:
            return self.integer_power(f, k)
        if f == (self.one, self.one, ()):
            return _Function(self.one, exponent)
        if any(self.signature.derive(exponent, i) for i in range(self.signature.n)):
            raise ValueError(f"the exponent {exponent} depends on a variable, and the base is not e: {_ALLOWED}")
        if not f.rational:
            raise ValueError("a power of 0 needs an exponent that is a natural number")
        return _Function(self.one, 0, ((f, exponent),))

    def plus(self, f: _Function, g: _Function) -> _Function:
        if not (f.rational and g.rational):
            return f if f.rational else g
        ratio = self.times(g._replace(rational=self.one), self.integer_power(f._replace(rational=self.one), -1))
        if not ratio.is_rational:
            raise ValueError(f"the terms of a sum must be, as written, multiples of one function by rational functions "
                             f"over {self.signature.constants}: list the terms as separate functions, "
                             "or take the common factor out")
        total = f.rational + g.rational * ratio.rational
        return f._replace(rational=total) if total else _Function(total)

    def slope(self, f: _Function, i: int) -> Any:
        """The logarithmic derivative of the function without its rational part."""
        derive, total, pending = self.signature.derive, self.signature.scalars.zero(), [(f, self.one)]
        while pending:
            g, weight = pending.pop()
            total += weight * derive(g.argument * self.one, i)
            for base, exponent in g.powers:
                if isinstance(base, _Function):
                    total += weight * exponent * derive(base.rational, i) / base.rational
                    pending.append((base, weight * exponent))
        return total

    def connection(self, value: Any) -> Connection:
        f = self.read(value)
        return line(self.signature, [self.slope(f, i) for i in range(self.signature.n)], [f.rational])


def annihilator(signature: Signature, functions: Sequence[Any]) -> Submodule:
    """The ideal over ``K(x)`` whose solutions are the span of the functions."""
    require_plain_variables(signature)
    signature = replace(signature, inverted=tuple(range(signature.n)))
    reader = _Reader(signature)
    connection = direct_sum(signature, 1, [reader.connection(f) for f in functions])
    return Submodule.of_basis(connection.relations(read_order(Submodule(signature, ()))))

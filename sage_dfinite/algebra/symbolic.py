"""Symbolic expressions and equations as syntax trees and operators. Sage's symbolics load only when one is made."""

from __future__ import annotations

import operator
from collections import Counter
from math import prod
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_dfinite.algebra.algebraic import fold_numbers
from sage_dfinite.algebra.conversions import with_derivations
from sage_dfinite.algebra.parser import evaluate
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.syntax import Node, error_at, fold, walk
from sage_dfinite.kernel import operators

FUNCTIONS = frozenset(
    ["exp", "log", "ln", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan"]
)
_KINDS = {"add_vararg": "sum", "add": "sum", "mul_vararg": "product", "mul": "product", "pow": "power"}


def _difference(expression: Any) -> Any:
    if not expression.is_relational():
        return expression
    if expression.operator() is not operator.eq:
        raise ValueError(f"{expression} is an inequality: give an expression or an equation")
    return expression.lhs() - expression.rhs()


def tree_of_expression(expression: Any) -> Node:
    """Return the tree of a symbolic expression, or that of the difference of the sides of an equation."""
    expression = _difference(expression)
    if expression.is_symbol():
        return Node("name", value=str(expression))
    if expression.is_numeric():
        number = expression.pyobject()
        number = QQ(number) if isinstance(number, (int, Integer)) else number
        if not (isinstance(number, Element) and number.parent().is_exact() and hasattr(number, "minpoly")):
            raise TypeError(f"{number} is not an exact algebraic number: write floating-point numbers as fractions")
        return Node("number", value=number)
    function, operands = expression.operator(), expression.operands()
    kind = _KINDS.get(getattr(function, "__name__", ""))
    if kind is None and len(operands) != 1:
        raise ValueError(f"{expression} cannot be read: use algebraic numbers, names and functions of one argument")
    children = tuple(map(tree_of_expression, operands))
    return Node(kind, 0, children) if kind else Node("call", 0, children, str(function))


def expression_of_tree(tree: Node) -> Any:
    """Return the symbolic expression for a tree whose calls are among ``FUNCTIONS``."""
    from sage.functions import hyperbolic, log, trig
    from sage.symbolic.ring import SR

    def visit(node: Node, values: list[Any]) -> Any:
        if node.kind in ("name", "number"):
            return SR.symbol(node.value) if node.kind == "name" else SR(node.value)
        if node.kind in ("sum", "product"):
            return sum(values) if node.kind == "sum" else prod(values)
        if node.kind == "negative":
            return -values[0]
        if node.kind == "call" and node.value != "sqrt":
            return next(getattr(m, node.value) for m in (log, trig, hyperbolic) if hasattr(m, node.value))(values[0])
        exponent = values[1] if node.kind == "power" else SR(-1) if node.kind == "inverse" else SR(1) / 2
        if exponent.is_numeric() and abs(exponent.pyobject()) > 10**4:
            raise error_at(node.position, "an exponent in a function is limited to 10000", OverflowError)
        if values[0].is_trivial_zero() and exponent.is_negative():
            raise error_at(node.position, "division by zero is not defined")
        return values[0] ** exponent

    return fold(tree, visit)


def has_calls(tree: Node) -> bool:
    """Tell whether a tree holds a function or a power that need not be rational."""

    def is_integer(node: Node) -> bool:
        leaf = node.children[0] if node.kind == "negative" else node
        return leaf.kind == "number" and leaf.value.denominator() == 1

    return any(
        node.kind == "call" or (node.kind == "power" and not is_integer(node.children[1])) for node in walk(tree)
    )


def _unknowns(expression: Any) -> list[Any]:
    """Return the places where a function without definition, or a derivative of one, is applied."""
    from sage.symbolic.function import SymbolicFunction

    function = expression.operator()
    if isinstance(function, SymbolicFunction) or hasattr(function, "parameter_set"):
        return [expression]
    found = [unknown for operand in expression.operands() for unknown in _unknowns(operand)]
    return list({str(unknown): unknown for unknown in found}.values())


def _coefficient(signature: Signature, expression: Any) -> Terms:
    tree = fold_numbers(tree_of_expression(expression), {"I"})
    return evaluate(signature, tree, ordered=False)


def _orders(signature: Signature, unknown: Any) -> list[tuple[str, int]]:
    arguments = [str(argument) for argument in unknown.operands()]
    if len(set(arguments)) < len(arguments) or not set(arguments) <= {*signature.commuting_names}:
        raise ValueError(f"the arguments of {unknown} must be distinct ones of {', '.join(signature.variables)}")
    places = unknown.operator().parameter_set() if hasattr(unknown.operator(), "parameter_set") else []
    return list(Counter(arguments[i] for i in places).items())


def _terms_of_equation(signature: Signature, expression: Any, unknowns: list[Any]) -> Terms:
    ring = expression.parent()
    functions = {
        (str(u.operator().function() if hasattr(u.operator(), "parameter_set") else u.operator()), str(u.operands()))
        for u in unknowns
    }
    if len(functions) > 1:
        raise ValueError("the equation has several unknown functions: give the rows of operators to D.system")
    symbols = [ring.symbol() for _ in unknowns]
    linear = expression.subs(dict(zip(unknowns, symbols, strict=True)))
    coefficients = [linear.derivative(symbol) for symbol in symbols]
    if any(c.has(symbol) for c in coefficients for symbol in symbols):
        raise ValueError("the equation is not linear in the unknown function, so it has no operator")
    if not linear.subs(dict.fromkeys(symbols, 0)).expand().is_trivial_zero():
        raise ValueError("the equation is not homogeneous: drop the terms without the unknown function")
    terms = [_coefficient(signature, c) for c in coefficients]
    if any(any(key[signature.n : 2 * signature.n]) for c in terms for key in c):
        raise ValueError("the coefficients of an equation cannot hold derivations: write derivatives with diff")
    return operators.add_all(
        with_derivations(signature, c, _orders(signature, u)) for c, u in zip(terms, unknowns, strict=True)
    )


def terms_of_expression(signature: Signature, expression: Any) -> Terms:
    """Return the operator for a symbolic expression, or for a linear homogeneous equation for a function."""
    expression = _difference(expression)
    unknowns = _unknowns(expression)
    return _terms_of_equation(signature, expression, unknowns) if unknowns else _coefficient(signature, expression)

"""Reading a commutative polynomial that comes without an algebra."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression

from sage_dfinite.algebra.algebraic import adjoin, fold_numbers, numbers_in
from sage_dfinite.algebra.element import Operator
from sage_dfinite.algebra.fields import field_of_constants, is_function_field, is_polynomial_ring, split_tower
from sage_dfinite.algebra.names import check_distinct, natural_order, read_names
from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.parser import evaluate
from sage_dfinite.algebra.points import tree_of_element
from sage_dfinite.algebra.scalars import base_element, terms_of
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.algebra.symbolic import FUNCTIONS, tree_of_expression
from sage_dfinite.algebra.syntax import Node, names_in, parse


def _split(
    names: Sequence[str], constants: Sequence[str], variables: Any, parameters: Any
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the variables and the parameters, given the names that are by default of each kind."""
    declared = read_names(parameters)
    chosen = tuple(x for x in names if x not in declared) if variables is None else read_names(variables)
    check_distinct(chosen + declared)
    rest = [x for x in names if x not in chosen + declared]
    if rest and parameters is not None:
        raise ValueError(f"the polynomial has {', '.join(rest)}: list every name under variables= or parameters=")
    return chosen, tuple(dict.fromkeys([*(a for a in constants if a not in chosen), *declared, *rest]))


def _from_tree(tree: Node, variables: tuple[str, ...], parameters: tuple[str, ...]) -> Operator:
    extension = adjoin(Signature(field_of_constants(QQ, parameters), variables), numbers_in(tree))
    tree = tree if extension.embedding is None else extension.lift_tree(tree)
    return algebra_of(extension.target)._from_terms(evaluate(extension.target, tree))


def _from_element(f: Any, variables: Any, parameters: Any) -> Operator:
    ring = f.parent() if isinstance(f, Element) else QQ
    has_variables = is_polynomial_ring(ring) or is_function_field(ring)
    base, names = (ring.base_ring(), ring.variable_names()) if has_variables else (ring, ())
    bottom, inner = split_tower(base)
    if is_polynomial_ring(base) and variables is None and parameters is None:
        raise ValueError(
            f"it is ambiguous whether {', '.join(base.variable_names())} of {base} are variables or parameters: "
            "say so with variables= or parameters="
        )
    if is_polynomial_ring(base):
        names, inner = base.variable_names() + names, split_tower(base.base_ring())[1]
    chosen, constants = _split(names, inner, variables, parameters)
    if bottom is AA or bottom is QQbar:
        return _from_tree(tree_of_element(f), chosen, constants)
    same = constants == split_tower(base)[1]
    signature = Signature(field_of_constants(base) if same else field_of_constants(bottom, constants), chosen)
    return algebra_of(signature)._from_terms(terms_of(signature, f))


def read_polynomial(f: Any, variables: Any = None, parameters: Any = None) -> Operator:
    """
    Return a Sage polynomial, a string or a symbolic expression as an operator of order 0 in a Weyl algebra.

    The variables are those of the ring, or the names in natural order. Names that ``variables`` leaves out are
    parameters, and names that ``parameters`` leaves out are variables. A constant may have no variable at all.
    """
    if isinstance(f, Operator):
        if f.order() > 0:
            raise ValueError(f"expected a polynomial, but {f} has a derivation")
        f = base_element(f._signature, f._terms)
    if not isinstance(f, (str, Expression)):
        return _from_element(f, variables, parameters)
    if isinstance(f, str):
        given = {*read_names(variables), *read_names(parameters)}
        # A second pass, since the names decide whether 2e+1 has one meaning.
        tree = parse(f, given | names_in(parse(f, (), FUNCTIONS - given)), FUNCTIONS - given)
    else:
        tree = tree_of_expression(f)
    tree = fold_numbers(tree, {"I"})
    return _from_tree(tree, *_split(natural_order(names_in(tree)), (), variables, parameters))

"""From a syntax tree to an operator, with products in the order written."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from operator import add, mul
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_dfinite.algebra.fields import named_generators
from sage_dfinite.algebra.limits import WORK_PER_NODE, Budget
from sage_dfinite.algebra.scalars import as_scalar, constant_of, inverse_scalar, placed_terms, terms_of
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.syntax import Node, error_at, fold, parse
from sage_dfinite.kernel import operators


@lru_cache(maxsize=64)
def vocabulary(signature: Signature) -> dict[str, Terms | None]:
    """Return the operator that each name stands for; ``None`` for a spelling that has two meanings."""
    one = signature.ground.one()
    names = {x: placed_terms(signature, {(1,): one}, [x]) for x in (*signature.scalar_names, *signature.columns)}
    names.update({x: terms_of(signature, c) for x, c in named_generators(signature.number_field).items()})
    spellings = [(_subscripted(x), terms) for x, terms in names.items()]
    for i, (x, name) in enumerate(zip(signature.variables, signature.derivations, strict=True)):
        names[name] = {signature.key(signature.n + i): signature.scalars.one()}
        spellings += [(d + link + y, names[name]) for d in "Dd∂" for link in ("", "_") for y in (x, _subscripted(x))]
    others: dict[str, Terms | None] = {}
    for spelling, terms in spellings:
        others[spelling] = terms if others.get(spelling, terms) is terms else None
    return {**others, **names}


def _subscripted(name: str) -> str:
    return re.sub(r"(?<=[^\W\d_])([0-9]+)$", r"_\1", name)


def _integer(signature: Signature, terms: Terms) -> int:
    scalar = as_scalar(signature, terms)
    if scalar is not None and signature.scalar_names:
        constant = scalar.numerator().is_constant() and scalar.denominator().is_constant()
        scalar = constant_of(signature, scalar) if constant else None
        if scalar is not None and signature.parameters:
            scalar = scalar.numerator().constant_coefficient()
    if scalar is None or scalar not in ZZ:
        raise ValueError("an exponent must be an integer")
    return int(ZZ(scalar))


class _Evaluation:
    """The value of each node of one tree."""

    def __init__(self, signature: Signature, names: Mapping[str, Terms], ordered: bool) -> None:
        self.signature = signature
        self.names = {**vocabulary(signature), **names}
        self.parameters = {id(vocabulary(signature)[a]) for a in signature.parameters}
        self.ordered = ordered
        self.budget = Budget(signature)

    def visit(self, node: Node, values: list[Terms]) -> Terms:
        self.budget.remaining += WORK_PER_NODE * (1 + len(values))
        try:
            return self.value(node, values)
        except (TypeError, ValueError, OverflowError) as error:
            kind = next(kind for kind in (TypeError, OverflowError, ValueError) if isinstance(error, kind))
            raise error_at(node.position, str(error), kind) from None

    def value(self, node: Node, values: list[Terms]) -> Terms:
        if node.kind == "name":
            return self.name(node.value)
        if node.kind == "number":
            return terms_of(self.signature, node.value)
        if node.kind == "product":
            return self.product(values)
        if node.kind == "power":
            return self.power(values[0], _integer(self.signature, values[1]))
        if node.kind == "sum":
            return operators.add_all(values)
        if node.kind == "negative":
            return operators.negate(values[0])
        if node.kind == "inverse":
            return self.power(values[0], -1)
        raise ValueError(f"the function {node.value} cannot occur in a polynomial or rational coefficient")

    def name(self, name: str) -> Terms:
        terms = self.names.get(name)
        if terms is None:
            known = ", ".join(self.signature.commuting_names + self.signature.derivations) or "none"
            cause = "ambiguous" if name in self.names else "unknown"
            raise ValueError(f"{cause} name {name[:50]!r}; the names are {known}, and * or a space separates factors")
        return terms

    def times(self, left: Terms, right: Terms) -> Terms:
        result = self.signature.multiply(left, right)
        if not self.ordered and result != operators.multiply(left, right, 0):
            raise ValueError("a symbolic expression forgets the order of its factors, which matters here: use a string")
        return result

    def product(self, factors: list[Terms]) -> Terms:
        if not self.ordered:
            n = self.signature.n
            factors = sorted(factors, key=lambda terms: any(any(key[n : 2 * n]) for key in terms))
        result = factors[0]
        for factor in factors[1:]:
            result = self.shifted(result, factor) or self.paid_product(result, factor)
        return result

    def shifted(self, left: Terms, right: Terms) -> Terms | None:
        """The product of a term and a monomial or a parameter, if it needs neither Leibniz's rule nor an estimate."""
        if len(left) == 1 == len(right):
            ((first, c),), ((second, d),), n = left.items(), right.items(), self.signature.n
            if d.is_one() and not any(map(mul, first[n : 2 * n], second)):
                return {tuple(map(add, first, second)): c}
            if id(right) in self.parameters and c.numerator().number_of_terms() == 1 and c.denominator().is_constant():
                return {first: c * d}
        return None

    def paid_product(self, left: Terms, right: Terms) -> Terms:
        self.budget.product(left, right)
        return self.times(left, right)

    def power(self, base: Terms, exponent: int) -> Terms:
        if exponent < 0:
            base, exponent = {self.signature.key(): inverse_scalar(self.signature, base)}, -exponent
        self.budget.power(base, exponent)
        if exponent == 0:
            return {self.signature.key(): self.signature.scalars.one()}
        if exponent == 1 or not base:
            return base
        if len(base) == 1:
            ((key, c),) = base.items()
            n = self.signature.n
            orders = key[n : 2 * n]
            if not any(m and (key[i] or self._depends(c, i)) for i, m in enumerate(orders)):
                return {tuple([e * exponent for e in key]): c if c.is_one() else c**exponent}
        result = base
        for _ in range(exponent - 1):
            result = self.times(base, result)
        return result

    def _depends(self, scalar: Any, i: int) -> bool:
        return i in self.signature.inverted and bool(self.signature.derive(scalar, i))


def evaluate(signature: Signature, tree: Node, names: Mapping[str, Terms] | None = None, ordered: bool = True) -> Terms:
    """
    Return the operator for a tree; ``names`` adds to the names of the algebra.

    Unless the factors are ``ordered``, coefficients stand left of derivations, and other doubts are refused.
    """
    return fold(tree, _Evaluation(signature, names or {}, ordered).visit)


def parse_operator(signature: Signature, text: str) -> Terms:
    """Return the operator for a text."""
    return evaluate(signature, parse(text, vocabulary(signature)))

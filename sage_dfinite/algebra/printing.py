"""Operators as text that the parser reads back, and as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.latex import latex, latex_variable_name

from sage_dfinite.algebra.scalars import by_derivations, flat_fraction
from sage_dfinite.algebra.signature import Key, Signature, Terms


def _degrevlex(key: Key) -> tuple[int, list[int]]:
    return -sum(key), list(key[::-1])


def _is_sum(text: str) -> bool:
    return " + " in text or " - " in text


def _sum(summands: list[str]) -> str:
    signed = [" - " + text[1:].lstrip() if text[0] == "-" else " + " + text for text in summands[1:]]
    return "".join(summands[:1] + signed) or "0"


def latex_derivations(signature: Signature) -> list[str]:
    """Return the LaTeX names of the derivations."""
    custom = dict(signature.renamed)
    return [
        latex_variable_name(custom[x]) if x in custom else rf"\partial_{{{latex_variable_name(x)}}}"
        for x in signature.variables
    ]


class TextPrinter:
    """Writes each power product of the derivations once, after its coefficient."""

    times, power, brackets = "*", "{}^{}", "({})"

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.names: Sequence[str] = signature.scalar_names + signature.letters
        self.derivations: Sequence[str] = signature.derivations

    def number(self, number: Any) -> str:
        return str(number)

    def quotient(self, numerator: str, denominator: str) -> str:
        top = f"({numerator})" if _is_sum(numerator) else numerator
        return f"{top}/({denominator})" if _is_sum(denominator) or "*" in denominator else f"{top}/{denominator}"

    def term(self, coefficient: str, is_sum: bool, names: Sequence[str], key: Key) -> str:
        monomial = self.times.join(
            x if e == 1 else self.power.format(x, e) for x, e in zip(names, key, strict=True) if e
        )
        if not monomial:
            return coefficient
        if coefficient in ("1", "-1"):
            return coefficient[:-1] + monomial
        return (self.brackets.format(coefficient) if is_sum else coefficient) + self.times + monomial

    def polynomial(self, terms: Terms) -> str:
        count = len(self.signature.parameters)
        keys = sorted(terms, key=lambda key: (_degrevlex(key[count:]), _degrevlex(key[:count])))
        return _sum([self.term(self.number(terms[key]), _is_sum(str(terms[key])), self.names, key) for key in keys])

    def operator(self, terms: Terms) -> str:
        groups, summands = by_derivations(self.signature, terms), []
        for key in sorted(groups, key=_degrevlex):
            numerator, denominator = map(self.polynomial, flat_fraction(self.signature, groups[key]))
            coefficient = numerator if denominator == "1" else self.quotient(numerator, denominator)
            summands.append(self.term(coefficient, denominator == "1" and _is_sum(numerator), self.derivations, key))
        return _sum(summands)


class LatexPrinter(TextPrinter):
    """The same layout in LaTeX."""

    times, power, brackets = " ", "{}^{{{}}}", r"\left({}\right)"

    def __init__(self, signature: Signature) -> None:
        super().__init__(signature)
        self.names = [latex_variable_name(x) for x in self.names]
        self.derivations = latex_derivations(signature)

    def number(self, number: Any) -> str:
        return str(latex(number))

    def quotient(self, numerator: str, denominator: str) -> str:
        return rf"\frac{{{numerator}}}{{{denominator}}}"

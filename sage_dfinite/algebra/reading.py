"""Reading the arguments that users give: operators, constants, variables and weights."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_dfinite.algebra.names import read_names
from sage_dfinite.algebra.parser import parse_operator
from sage_dfinite.algebra.scalars import as_scalar, constant_of, terms_of
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.transport import move

_NUMBERS = Signature(QQ, ())


def read_terms(signature: Signature, value: Any) -> Terms:
    """Read whatever can stand for an operator."""
    if isinstance(value, str):
        return parse_operator(signature, value)
    source = getattr(value.parent(), "_signature", None) if hasattr(value, "parent") else None
    if isinstance(source, Signature):
        return move(value._terms, source, signature)
    if isinstance(value, Expression):
        from sage_dfinite.algebra.symbolic import terms_of_expression

        return terms_of_expression(signature, value)
    from sage_dfinite.algebra.conversions import foreign_terms

    terms = foreign_terms(signature, value)
    return terms_of(signature, value) if terms is None else terms


def constant_scalar(signature: Signature, terms: Terms, value: Any) -> Any:
    """Return the scalar for terms that were read from ``value`` and must be an element of ``K``."""
    scalar = as_scalar(signature, terms)
    if scalar is None or any(signature.derive(scalar, i) for i in signature.inverted):
        raise ValueError(f"expected a constant, but {value} depends on a variable or a derivation")
    return scalar


def read_scalar(signature: Signature, value: Any) -> Any:
    """Read an element of ``K``, and return it as a flat scalar."""
    return constant_scalar(signature, read_terms(signature, value), value)


def read_constant(signature: Signature, value: Any) -> Any:
    """Read an element of ``K``."""
    return constant_of(signature, read_scalar(signature, value))


def read_rational(value: Any) -> Any:
    """Read an element of ``QQ``."""
    return read_scalar(_NUMBERS, value)


def read_integer(value: Any, what: str) -> int:
    """Read an integer; ``what`` names it in the error."""
    number = read_rational(value)
    if number.denominator() != 1:
        raise ValueError(f"{what} must be an integer, not {number}")
    return int(number)


def read_count(value: Any, name: str) -> int:
    """Read a natural number."""
    try:
        number = read_rational(value)
    except (TypeError, ValueError):
        number = None
    if number is None or number < 0 or number.denominator() != 1:
        raise ValueError(f"the {name} must be a non-negative integer, not {value!r}")
    return int(number)


def as_list(value: Any) -> list[Any]:
    """Return the entries of a sequence, a vector or a string like ``"(1, 2)"``; anything else is one entry."""
    if isinstance(value, str):
        text = value.strip()
        if "," in text and text[0] + text[-1] in ("()", "[]") and _encloses(text):
            text = text[1:-1].rstrip().removesuffix(",")
        return text.split(",")
    if isinstance(value, (set, frozenset, Mapping)):
        raise TypeError(f"expected a list or a tuple, whose entries have an order, not a {type(value).__name__}")
    is_sequence = hasattr(value, "dot_product") or (isinstance(value, Iterable) and not hasattr(value, "parent"))
    return list(value) if is_sequence or isinstance(value, Sequence) else [value]


def _encloses(text: str) -> bool:
    """Tell whether the first bracket closes only at the end."""
    depth = 0
    for character in text[:-1]:
        depth += (character in "([") - (character in ")]")
        if depth == 0:
            return False
    return True


def read_variables(signature: Signature, along: Any) -> tuple[int, ...]:
    """Return the indices of a variable or of a list of variables, in the order given."""
    names = read_names(along)
    for name in names:
        if name not in signature.variables:
            raise ValueError(f"{name} is not a variable; the variables are {', '.join(signature.variables)}")
        if names.count(name) > 1:
            raise ValueError(f"the variable {name} is given twice: name each variable once")
    return tuple(signature.variables.index(name) for name in names)


def read_variable(signature: Signature, variable: Any) -> int:
    """Return the index of one variable."""
    indices = read_variables(signature, variable)
    if len(indices) != 1:
        raise ValueError(f"expected one of the variables {', '.join(signature.variables)}, not {variable!r}")
    return indices[0]


def read_letters(signature: Signature, names: Any) -> list[int]:
    """Return the places in a key of some variables, derivations or central letters."""
    letters = []
    for name in as_list(names):
        keys = list(read_terms(signature, name))
        if len(keys) != 1 or sum(keys[0]) != 1:
            known = [x for i, x in enumerate(signature.letters) if i not in signature.inverted]
            raise ValueError(f"{name} is not one of the letters {', '.join(known)}")
        letters.append(keys[0].index(1))
    return letters


def read_assignments(signature: Signature, values: Any, named: Mapping[str, Any]) -> dict[str, Any]:
    """Merge a dict and keywords that give values, as yet unread, to parameters or central letters."""
    if not isinstance(values, Mapping | None):
        raise TypeError("give the values as keywords, as in a=1/2, or as a dict")
    given = {**{str(name): value for name, value in (values or {}).items()}, **named}
    allowed = (*signature.parameters, *signature.central)
    for name in given:
        if name not in allowed:
            raise ValueError(f"{name} is not a parameter of the algebra, which has {', '.join(allowed) or 'none'}")
    if signature.homogenizer is not None and signature.central[signature.homogenizer[0]] in given:
        raise ValueError("the homogenizing letter occurs in the relations of the algebra, and takes no value")
    return given


def read_weight(signature: Signature, weight: Any) -> tuple[Any, ...]:
    """Return the ``2n`` weights of the variables and derivations: Python integers, or else rational numbers."""
    n = signature.n
    try:
        numbers = [read_rational(w) for w in as_list(weight)]
    except (TypeError, ValueError) as error:
        raise ValueError(f"a weight is a list of rational numbers: {error}") from None
    if len(numbers) == n:
        numbers = [-w for w in numbers] + numbers
    if len(numbers) != 2 * n:
        raise ValueError(f"a weight has {n} or {2 * n} entries here, not {len(numbers)}")
    for x, u, v in zip(signature.variables, numbers[:n], numbers[n:], strict=True):
        if u + v < 0:
            raise ValueError(f"a weight (u, v) needs u + v >= 0, but {x} and its derivation have {u} and {v}")
    return tuple(int(w) if w.denominator() == 1 else w for w in numbers)


def v_weight(signature: Signature, indices: Sequence[int]) -> tuple[int, ...]:
    """Return the weight of each letter: -1 for these variables, 1 for their derivations, else 0."""
    return tuple((i - signature.n in indices) - (i in indices) for i in range(signature.width))

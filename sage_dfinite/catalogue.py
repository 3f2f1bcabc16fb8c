r"""
Named systems of differential equations.

A parameter that is not given stays symbolic. A value may be a number, an algebraic number, a rational function,
a string or a symbolic expression. The names in it become parameters of the algebra, and so does ``I`` in a string:
write ``"sqrt(-1)"`` for the number. Below, `\theta_i` stands for `x_i \partial_i`, and `\theta` for their sum.

EXAMPLES::

    sage: from sage_dfinite import *
    sage: systems.gauss(1/2, "1 - k").ring()
    Weyl algebra QQ(k, c)[x]<Dx>
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_dfinite.algebra.algebraic import adjoin
from sage_dfinite.algebra.fields import field_of_constants
from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.polynomials import read_polynomial
from sage_dfinite.algebra.reading import as_list, read_integer, read_terms
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.commutative import Ring, toric_ideal

__all__ = ["appell_f1", "appell_f2", "appell_f3", "appell_f4", "gauss", "gkz", "horn", "lauricella_fa",
           "lauricella_fb", "lauricella_fc", "lauricella_fd", "maxwell"]


def __dir__() -> list[str]:
    return __all__


class _Coordinates:
    """The algebra in some variables whose constants hold the given values, and its usual operators."""

    def __init__(self, variables: Sequence[str], values: dict[str, Any]) -> None:
        constants = [read_polynomial(name if value is None else value, ()) for name, value in values.items()]
        signatures = [constant._signature for constant in constants]
        parameters = tuple(dict.fromkeys(name for signature in signatures for name in signature.parameters))
        for name in parameters:
            if name.removeprefix("D") in variables:
                raise ValueError(f"the value of a parameter must be constant, but {name} is a variable or a "
                                 "derivation of this system: use another name")
        fields = dict.fromkeys(signature.number_field for signature in signatures)
        signature = adjoin(Signature(field_of_constants(QQ, parameters), tuple(variables)),
                           [field.gen() for field in fields if field is not QQ]).target
        self.algebra = algebra = algebra_of(signature)
        self.values = [algebra._from_terms(read_terms(signature, constant)) for constant in constants]
        self.x, self.d = [algebra(x) for x in variables], algebra.gens()
        self.thetas = [x * d for x, d in zip(self.x, self.d, strict=True)]
        self.theta = sum(self.thetas)

    def euler(self, weights: Sequence[int]) -> Any:
        return sum(weight * theta for weight, theta in zip(weights, self.thetas, strict=True))


def _variables(n: Any) -> list[str]:
    count = read_integer(n, "the number of variables")
    if count < 1:
        raise ValueError(f"the number of variables must be at least 1, not {count}")
    return [f"x{i + 1}" for i in range(count)]


def _numbered(name: str, values: Any, count: int) -> dict[str, Any]:
    """The values of ``name1, name2, ...``."""
    entries = [None] * count if values is None else as_list(values)
    if len(entries) != count:
        raise ValueError(f"{name} must be a list of {count} values, but has {len(entries)}")
    return {f"{name}{i + 1}": entry for i, entry in enumerate(entries)}


def _integer_rows(matrix: Any) -> list[list[int]]:
    if not hasattr(matrix, "rows") and not isinstance(matrix, list | tuple):
        raise TypeError(f"expected an integer matrix or a list of its rows, not {type(matrix).__name__}")
    rows = [[read_integer(entry, "each entry of the matrix") for entry in as_list(row)] for row in matrix]
    if not rows or not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise ValueError("the matrix needs at least one row and one column, and rows of equal length")
    return rows


def _type_a(variables: Sequence[str], values: dict[str, Any]) -> Any:
    space, n = _Coordinates(variables, values), len(variables)
    a, b, c = space.values[0], space.values[1:n + 1], space.values[n + 1:]
    return space.algebra.ideal([space.d[i] * (theta + c[i] - 1) - (space.theta + a) * (theta + b[i])
                                for i, theta in enumerate(space.thetas)])


def _type_b(variables: Sequence[str], values: dict[str, Any]) -> Any:
    space, n = _Coordinates(variables, values), len(variables)
    a, b, c = space.values[:n], space.values[n:-1], space.values[-1]
    return space.algebra.ideal([space.d[i] * (space.theta + c - 1) - (theta + a[i]) * (theta + b[i])
                                for i, theta in enumerate(space.thetas)])


def _type_c(variables: Sequence[str], values: dict[str, Any]) -> Any:
    space = _Coordinates(variables, values)
    a, b, *c = space.values
    return space.algebra.ideal([space.d[i] * (theta + c[i] - 1) - (space.theta + a) * (space.theta + b)
                                for i, theta in enumerate(space.thetas)])


def _type_d(variables: Sequence[str], values: dict[str, Any]) -> Any:
    space = _Coordinates(variables, values)
    (a, *b, c), x, d = space.values, space.x, space.d
    equations = [d[i] * (space.theta + c - 1) - (space.theta + a) * (theta + b[i])
                 for i, theta in enumerate(space.thetas)]
    darboux = [(x[i] - x[j]) * d[i] * d[j] - b[j] * d[i] + b[i] * d[j] for i, j in combinations(range(len(x)), 2)]
    return space.algebra.ideal(equations + darboux)


def gauss(a: Any = None, b: Any = None, c: Any = None) -> Any:
    r"""
    Return the equation of Gauss's function `{}_2F_1(a, b; c; x)`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.gauss(1, 1, 2).gens()
        ((-x^2 + x)*Dx^2 + (-3*x + 2)*Dx - 1,)
    """
    return _type_a(["x"], {"a": a, "b": b, "c": c})


def appell_f1(a: Any = None, b: Any = None, b2: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Appell's `F_1(a; b, b_2; c; x, y)`: that of :func:`lauricella_fd` in ``x, y``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.appell_f1().holonomic_rank()
        3
    """
    return _type_d(["x", "y"], {"a": a, "b": b, "b2": b2, "c": c})


def appell_f2(a: Any = None, b: Any = None, b2: Any = None, c: Any = None, c2: Any = None) -> Any:
    r"""
    Return the system of Appell's `F_2(a; b, b_2; c, c_2; x, y)`: that of :func:`lauricella_fa` in ``x, y``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: locus = systems.appell_f2(1/2, 1/3, 1/5, 1/7, 1/11).singular_locus()
        sage: sorted(str(f) for f, _ in locus.gen(0).factor())
        ['x', 'x + y - 1', 'x - 1', 'y', 'y - 1']
    """
    return _type_a(["x", "y"], {"a": a, "b": b, "b2": b2, "c": c, "c2": c2})


def appell_f3(a: Any = None, a2: Any = None, b: Any = None, b2: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Appell's `F_3(a, a_2; b, b_2; c; x, y)`: that of :func:`lauricella_fb` in ``x, y``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: F3 = systems.appell_f3(); F3.ring()
        Weyl algebra QQ(a, a2, b, b2, c)[x, y]<Dx, Dy>
        sage: F3.holonomic_rank()
        4
    """
    return _type_b(["x", "y"], {"a": a, "a2": a2, "b": b, "b2": b2, "c": c})


def appell_f4(a: Any = None, b: Any = None, c: Any = None, c2: Any = None) -> Any:
    r"""
    Return the system of Appell's `F_4(a, b; c, c_2; x, y)`: that of :func:`lauricella_fc` in ``x, y``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.appell_f4(c2="c").ring()
        Weyl algebra QQ(a, b, c)[x, y]<Dx, Dy>
    """
    return _type_c(["x", "y"], {"a": a, "b": b, "c": c, "c2": c2})


def lauricella_fa(n: Any, a: Any = None, b: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Lauricella's `F_A` in ``x1, ..., xn``; ``b`` and ``c`` are lists of ``n`` values.

    Its operators are `\partial_i (\theta_i + c_i - 1) - (\theta + a)(\theta_i + b_i)`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.lauricella_fa(2, b=[1/2, None]).ring()
        Weyl algebra QQ(a, b2, c1, c2)[x1, x2]<Dx1, Dx2>
    """
    x = _variables(n)
    return _type_a(x, {"a": a, **_numbered("b", b, len(x)), **_numbered("c", c, len(x))})


def lauricella_fb(n: Any, a: Any = None, b: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Lauricella's `F_B` in ``x1, ..., xn``; ``a`` and ``b`` are lists of ``n`` values.

    Its operators are `\partial_i (\theta + c - 1) - (\theta_i + a_i)(\theta_i + b_i)`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.lauricella_fb(3).holonomic_rank()
        8
    """
    x = _variables(n)
    return _type_b(x, {**_numbered("a", a, len(x)), **_numbered("b", b, len(x)), "c": c})


def lauricella_fc(n: Any, a: Any = None, b: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Lauricella's `F_C` in ``x1, ..., xn``; ``c`` is a list of ``n`` values.

    Its operators are `\partial_i (\theta_i + c_i - 1) - (\theta + a)(\theta + b)`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.lauricella_fc(3).holonomic_rank()
        8
    """
    x = _variables(n)
    return _type_c(x, {"a": a, "b": b, **_numbered("c", c, len(x))})


def lauricella_fd(n: Any, a: Any = None, b: Any = None, c: Any = None) -> Any:
    r"""
    Return the system of Lauricella's `F_D` in ``x1, ..., xn``; ``b`` is a list of ``n`` values.

    Its operators are `\partial_i (\theta + c - 1) - (\theta + a)(\theta_i + b_i)`, and for `i < j`
    `(x_i - x_j) \partial_i \partial_j - b_j \partial_i + b_i \partial_j`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.lauricella_fd(3).holonomic_rank()
        4
    """
    x = _variables(n)
    return _type_d(x, {"a": a, **_numbered("b", b, len(x)), "c": c})


def gkz(A: Any, beta: Any = None) -> Any:
    r"""
    Return the hypergeometric system of Gelfand, Kapranov and Zelevinsky.

    INPUT:

    - ``A`` -- an integer matrix, or a list of its rows, with a column for each of ``x1, ..., xn``

    - ``beta`` -- (default: symbolic ``beta1, beta2, ...``) a value for each row

    OUTPUT: the ideal of all `\partial^u - \partial^v` with `Au = Av`, and of `\sum_j A_{ij} \theta_j - \beta_i`

    EXAMPLES:

    The rank is the volume of `A`, except at a few values of `\beta`::

        sage: from sage_dfinite import *
        sage: A = [[1, 1, 1, 1], [0, 1, 3, 4]]
        sage: systems.gkz(A).holonomic_rank(), systems.gkz(A, [1, 2]).holonomic_rank()
        (4, 5)
    """
    rows = _integer_rows(A)
    variables = _variables(len(rows[0]))
    space = _Coordinates(variables, _numbered("beta", beta, len(rows)))
    toric = [sum(c * prod(d ** int(k) for d, k in zip(space.d, exponent, strict=True))
                 for exponent, c in binomial.dict().items())
             for binomial in reversed(toric_ideal(Ring.named(QQ, (), variables), rows).basis)]
    return space.algebra.ideal(toric + [space.euler(row) - b for row, b in zip(rows, space.values, strict=True)])


def horn(B: Any, c: Any = None) -> Any:
    r"""
    Return the Horn system of the series `\sum_m x^m / \prod_i \Gamma(B_i \cdot m + c_i + 1)`.

    INPUT:

    - ``B`` -- an integer matrix, or a list of its rows `B_i`, with a column for each of ``x1, ..., xn``

    - ``c`` -- (default: symbolic ``c1, c2, ...``) a value for each row

    OUTPUT:

    The ideal of the operators `Q_j - x_j P_j`. Here `Q_j` is the product of
    `B_i \cdot (\theta_1, \dots, \theta_n) + c_i - l` over `0 \le l < B_{ij}`, and `P_j` is that over
    `0 \le l < -B_{ij}`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.horn([[1], [-1]], [0, 3]).gens()
        ((x1^2 + x1)*Dx1 - 3*x1,)
        sage: systems.horn([[1, 0], [-2, 1], [1, -2], [0, 1]]).holonomic_rank()
        4
    """
    rows = _integer_rows(B)
    space = _Coordinates(_variables(len(rows[0])), _numbered("c", c, len(rows)))
    forms = [space.euler(row) + value for row, value in zip(rows, space.values, strict=True)]

    def falling(j: int, sign: int) -> Any:
        return prod(form - step for form, row in zip(forms, rows, strict=True) for step in range(sign * row[j]))

    return space.algebra.ideal([falling(j, 1) - x * falling(j, -1) for j, x in enumerate(space.x)])


def maxwell(epsilon: Any = None, mu: Any = None) -> Any:
    r"""
    Return Maxwell's equations without sources, in ``t, x, y, z``, for the six components of `(E, H)`.

    The rows are `\operatorname{div} E`, `\operatorname{div} H`, `\operatorname{curl} E + \mu \partial_t H` and
    `\operatorname{curl} H - \epsilon \partial_t E`.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.maxwell(1, 1).annihilator([1, 0, 0, 0, 0, 0]).gens()
        (Dt^2 - Dx^2 - Dy^2 - Dz^2,)
    """
    space = _Coordinates(["t", "x", "y", "z"], {"epsilon": epsilon, "mu": mu})
    (epsilon, mu), (dt, dx, dy, dz) = space.values, space.d
    divergence, curl = [dx, dy, dz], [[0, -dz, dy], [dz, 0, -dx], [-dy, dx, 0]]

    def rate(factor: Any, i: int) -> list[Any]:
        return [factor * dt if j == i else 0 for j in range(3)]

    return space.algebra.system([[*divergence, 0, 0, 0], [0, 0, 0, *divergence],
                                 *([*curl[i], *rate(mu, i)] for i in range(3)),
                                 *([*rate(-epsilon, i), *curl[i]] for i in range(3))])

"""The function by which users make a Weyl algebra."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_dfinite.algebra.fields import (
    field_of_constants,
    is_function_field,
    is_polynomial_ring,
    named_generators,
    split_tower,
)
from sage_dfinite.algebra.names import check_distinct, read_names
from sage_dfinite.algebra.parent import OperatorAlgebra, algebra_of
from sage_dfinite.algebra.signature import Signature


def _ring_style(ring: Any) -> str:
    if not hasattr(ring, "term_order"):
        return "univariate"
    name = ring.term_order().name()
    return name if name in ("lex", "deglex", "invlex") else "degrevlex"


def WeylAlgebra(ring: Any, names: Any = None, *, parameters: Any = None, central: Any = None) -> OperatorAlgebra:
    r"""
    Return the algebra of linear differential operators with coefficients in a ring.

    INPUT:

    - ``ring`` -- the names of the variables, such as ``"x,y"``; or a polynomial ring ``K[x,y]`` or its fraction
      field, where ``K`` is ``QQ``, a number field, or a field of rational functions over these

    - ``names`` -- (default: ``Dx, Dy, ...``) the names of the derivations

    - ``parameters`` -- (optional) names to adjoin to the field of constants

    - ``central`` -- (optional) names of polynomial variables that have no derivation

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: R.<x,y> = QQ[]
        sage: D.<Dx,Dy> = WeylAlgebra(R); D
        Weyl algebra QQ[x, y]<Dx, Dy>
        sage: Dx*x
        x*Dx + 1
        sage: D is WeylAlgebra("x,y")
        True
        sage: WeylAlgebra("x", parameters="a,b", central="s")
        Weyl algebra QQ(a, b)[x, s]<Dx>
        sage: WeylAlgebra(QuadraticField(-1, "i")["z"].fraction_field(), "d")("d/(z - i)")
        1/(z - i)*d - 1/(z^2 - 2*i*z - 1)

    The constants must be exact and of characteristic 0::

        sage: WeylAlgebra(GF(7)["x"])
        Traceback (most recent call last):
        ...
        ValueError: coefficients must have characteristic 0, unlike Finite Field of size 7: use QQ, ...
    """
    parameters, central, derivations = read_names(parameters), read_names(central), read_names(names)
    rational = is_function_field(ring)
    if rational or is_polynomial_ring(ring):
        ring = ring.ring() if rational else ring
        base, variables, style = ring.base_ring(), ring.variable_names(), _ring_style(ring)
    elif isinstance(ring, Parent):
        field_of_constants(ring)
        raise TypeError(f"{ring} has no variables: give a polynomial ring such as QQ['x,y'], or names such as 'x,y'")
    else:
        base, variables, style = QQ, read_names(ring), "degrevlex"
    if not variables:
        raise ValueError("a Weyl algebra needs a variable, as in WeylAlgebra('x')")
    if names is not None and len(derivations) != len(variables):
        raise ValueError(f"give one name for the derivation of each of {', '.join(variables)}, not {len(derivations)}")
    bottom, inner = split_tower(base)
    check_distinct(
        [*named_generators(field_of_constants(bottom)), *inner, *parameters, *variables, *central, *derivations]
    )
    inverted = tuple(range(len(variables))) if rational else ()
    renamed = tuple(zip(variables, derivations, strict=True)) if derivations else ()
    return algebra_of(
        Signature(field_of_constants(base, parameters), variables, central, inverted, None, renamed, style)
    )

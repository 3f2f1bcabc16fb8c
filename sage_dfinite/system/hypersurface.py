"""What ``S.along(h)`` returns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.misc.latex import latex
from sage.structure.sage_object import SageObject

from sage_dfinite.algebra.names import read_names
from sage_dfinite.algebra.points import Point, read_point
from sage_dfinite.algebra.reading import read_rational, read_terms
from sage_dfinite.algebra.scalars import as_scalar, polynomial_of, public_scalar
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.algebra.transport import move, translate
from sage_dfinite.computation import computation
from sage_dfinite.fuchsian import bases
from sage_dfinite.fuchsian.along import Along
from sage_dfinite.fuchsian.charts import Function, operator_of, polynomials, rational
from sage_dfinite.fuchsian.derived import kept_with
from sage_dfinite.system.core import SystemCore
from sage_dfinite.system.report import Report


def require_usable(signature: Signature, job: str, generic: bool = True) -> None:
    """Refuse central letters, and inverted variables unless the job is at the generic point."""
    if signature.central:
        raise ValueError(f"{job} needs an algebra without central letters: make {', '.join(signature.central)} "
                         "parameters, or specialize them")
    if signature.inverted and not generic:
        raise ValueError(f"{job} needs polynomial coefficients: use S.weyl_closure()")


def _read_function(signature: Signature, value: Any) -> Function:
    wide = rational(signature)
    function = as_scalar(wide, read_terms(wide, value))
    if function is None:
        raise ValueError(f"expected a function of the variables, but {value} has a derivation")
    return function


def read_equation(signature: Signature, value: Any) -> Function:
    """Read an irreducible polynomial that is not a unit of the algebra."""
    if not signature.n:
        raise ValueError("a system in no variables has no hypersurface")
    ring, h = polynomials(signature), _read_function(signature, value)
    if not ring.is_unit(h.denominator()) or not h or ring.is_unit(h.numerator()):
        raise ValueError(f"a hypersurface needs a polynomial that is not constant, unlike {h}")
    factors = ring.factor(h.numerator())
    if sum(power for _, power in factors) > 1:
        raise ValueError(f"{h} is reducible: look along each of its irreducible factors, "
                         f"{', '.join(str(f) for f, _ in factors)}")
    if all(i in signature.inverted for i, x in enumerate(ring.variables) if h.numerator().degree(x)):
        raise ValueError(f"{h} is invertible in the coefficients of this system: use S.weyl_closure().along(h)")
    return h


def _read_coordinates(signature: Signature, coordinates: Any) -> dict[str, Function]:
    if not isinstance(coordinates, Mapping):
        raise TypeError("coordinates must be a dict from names to functions, such as {'u': 'x - y'}")
    if len(coordinates) != signature.n - 1:
        raise ValueError(f"the hypersurface needs {signature.n - 1} coordinates, not {len(coordinates)}")
    return {name: _read_function(signature, value)
            for name, value in zip(read_names(list(coordinates)), coordinates.values(), strict=True)}


class Hypersurface(SageObject):
    r"""
    A system seen along an irreducible hypersurface `Y`. Make one with ``S.along(h)``.

    In coordinates with `Y = \{t = 0\}`, an operator is *formally Fuchsian* at a point if its formal symbol is
    a power of `t` times a polynomial in `s = t \partial_t` and `x`, whose leading coefficient in `s` is not zero
    there. It is *Fuchsian* if that polynomial's degree is also the operator's order. A system is either if each
    unknown is killed by such an operator.

    A ``point`` is a smooth point of `Y`, in the variables of the system; ``None`` is the generic point.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: systems.gauss(1/2, 1/3, 1/5).along("x - 1").exponents()
        [0, -19/30]
    """

    def __init__(self, system: SystemCore, h: Any, coordinates: Any = None) -> None:
        require_usable(system._signature, "looking along a hypersurface")
        self._system, module = system, kept_with(system._module, system._module.cleared())
        self._named = None if coordinates is None else _read_coordinates(module.signature, coordinates)
        self._along = Along(module, read_equation(system._signature, h), self._named)

    def _repr_(self) -> str:
        return f"{self._system} along {self.equation()} = 0"

    def _latex_(self) -> str:
        return rf"{latex(self._system)} \text{{ along }} {latex(self.equation())} = 0"

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.result_storage import reduce_hypersurface

        return reduce_hypersurface(self)

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Hypersurface) and self._system.ring() is other._system.ring()
                and (self._along.h, self._named) == (other._along.h, other._named) and self._system == other._system)

    def __hash__(self) -> int:
        return hash(self.equation())

    def _point(self, point: Any) -> Point | None:
        if point is None:
            return None
        require_usable(self._system._signature, "an answer at a point", generic=False)
        return read_point(self._along.signature, point)

    def equation(self) -> Any:
        r"""
        Return the polynomial `h`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f1().along("x - y").equation()
            x - y
        """
        signature = self._along.signature
        return polynomial_of(signature, operator_of(signature, self._along.h), signature.polynomial_ring,
                             range(signature.n))

    def coordinates(self) -> dict[str, Any] | None:
        r"""
        Return the variables of :meth:`groebner_basis` as functions of those of the system; ``None`` if there are none.

        One of them is `h`. The others are the variables of the induced systems.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f1().along("x - y").coordinates()
            {'t': x - y, 'y': y}
        """
        if not self._along.charts:
            return None
        chart, wide = self._along.charts[0], rational(self._along.signature)
        return {name: public_scalar(wide, y) for name, y in zip(chart.target.variables, chart.forward, strict=True)}

    def is_formally_fuchsian(self, point: Any = None, *, proof: bool | None = None, executor: Any = None) -> bool:
        r"""
        Return whether the system is formally Fuchsian at the point, so that it has exponents there.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: Y = WeylAlgebra("t,x").ideal(["x*t*Dt - 1"]).along("t")
            sage: Y.is_formally_fuchsian(), Y.is_formally_fuchsian((0, 0))
            (True, False)
        """
        with computation(proof, executor):
            return self._along.place(self._point(point)).is_formally_fuchsian()

    def is_fuchsian(self, point: Any = None, *, proof: bool | None = None, executor: Any = None) -> bool:
        r"""
        Return whether the system is Fuchsian at the point.

        ALGORITHM:

        Homogenize a basis for the order filtration, with `\partial x = x \partial + h`, and take a basis of that for
        the F-filtration which eliminates the tangential derivations. If any operator is Fuchsian at a point,
        one of this basis is.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x")
            sage: D.ideal(["Dt - Dx^2"]).along("t").is_fuchsian()
            False
            sage: D.ideal(["Dt - Dx^2", "Dx^3"]).along("t").is_fuchsian()
            True
        """
        with computation(proof, executor):
            return self._along.place(self._point(point)).is_fuchsian()

    def fuchsian_operator(self, point: Any = None, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return an element of the system, in its own variables, that is Fuchsian at the point.

        The hypersurface must have coordinates there.

        OUTPUT: an operator; for a system of rows, a list with a row for each unknown, in which only it occurs

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x")
            sage: D.ideal(["Dt - Dx^2", "Dx^3"]).along("t").fuchsian_operator()
            Dt^2
            sage: D.system([["Dt", 0], [0, "Dx"], ["Dx", "Dt"]]).along("t").fuchsian_operator()
            [(Dt, 0), (0, Dt^2)]
        """
        with computation(proof, executor):
            vectors = self._along.fuchsian_operators(self._point(point))
        rows = [self._system._shown(move(vector, self._along.signature, self._system._signature)) for vector in vectors]
        return rows[0] if self._system._is_ideal else rows

    def non_fuchsian_locus(self, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the radical ideal of the points of the hypersurface that have no Fuchsian operator.

        The singular points of the hypersurface are among them, since no operator is Fuchsian at these.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("t,x").ideal(["(x - 2)*t*Dt - 1"]).along("t").non_fuchsian_locus().gens()
            [t, x - 2]
        """
        require_usable(self._system._signature, "the non-Fuchsian locus", generic=False)
        with computation(proof, executor):
            return self._along.non_fuchsian_locus().to_sage(self._along.signature.polynomial_ring)

    def exponent_polynomial(self, *, name: str | None = None, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the monic polynomial in ``s``, or in ``name``, whose roots are the exponents at the generic point.

        Its coefficients lie in `K` if all are constant. Otherwise they are functions of the coordinates or, if
        there are none, of the variables, reduced modulo `h`. For several unknowns it is the least common
        multiple of their polynomials.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x")
            sage: D.ideal(["(t*Dt)^2", "Dx - 1"]).along("t").exponent_polynomial()
            s^2
            sage: D.ideal(["(t*Dt)^2 - x"]).along("t").exponent_polynomial()
            s^2 - x
        """
        taken = self._along.functions
        names = read_names(taken.fresh("s") if name is None else name)
        if len(names) != 1 or names[0] in taken.commuting_names:
            raise ValueError(f"the name must be one name that is not a variable or a parameter, unlike {name!r}")
        with computation(proof, executor):
            return self._along.exponent_polynomial(names[0])

    def exponents(self, point: Any = None, *, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the characteristic exponents at the point, without repeats.

        OUTPUT:

        A list: 0, the other rational numbers in increasing order, elements of ``QQbar``, other constants, and
        functions on the hypersurface. If an exponent is none of these, use :meth:`exponent_polynomial`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: Y = WeylAlgebra("t,x").ideal(["(t*Dt - x)*((t*Dt)^2 - 2)"]).along("t")
            sage: Y.exponents()
            [-1.414213562373095?, 1.414213562373095?, x]
            sage: Y.exponents((0, 5))
            [5, -1.414213562373095?, 1.414213562373095?]
        """
        with computation(proof, executor):
            return self._along.exponents(self._point(point))

    def strong_exponents(self, point: Any = None, *, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the strong exponents at the point: the limits of the exponents at nearby generic points.

        EXAMPLES:

        Example 1.9 of Oaku (1995)::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("t,x", parameters="a,b")
            sage: Y = D.ideal(["(t*Dt - a)*(t*Dt - b)", "x*(t*Dt - a)"]).along("t")
            sage: Y.exponents((0, 0)), Y.strong_exponents((0, 0))
            ([a, b], [a])
        """
        with computation(proof, executor):
            return self._along.exponents(self._point(point), strong=True)

    def induced_system(self, exponent: Any = 0, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the system for the boundary values of the solutions `h^\lambda v` with `v` holomorphic.

        INPUT:

        - ``exponent`` -- (default: 0) the constant `\lambda`; it may be algebraic

        OUTPUT:

        Let `\lambda + m` be the largest exponent with a natural number `m`. The unknowns are
        `v, \partial_t v, \ldots, \partial_t^m v` on the hypersurface, where `t = h`; if `v` is a vector, each of
        these stands for its entries. One unknown gives an ideal, and the zero module the unit ideal.

        The system is the induced one at the generic point. Its generators are the reduced basis over the rational
        functions, with denominators cleared.

        ALGORITHM:

        Theorem 5.3 of Oaku (1995), with a basis adapted to the F-filtration. For such a basis the relations
        of F-order at most `m` are enough.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: Y = WeylAlgebra("x,y", parameters="a").ideal(["Dx^2 - Dy", "x*Dx + 2*y*Dy - a"]).along("x")
            sage: Y.exponents()
            [0, 1]
            sage: Y.induced_system(1).gens()
            (2*y*Dy - a + 1,)
            sage: Y.induced_system(0).gens()
            ((0, 2*y*Dy - a + 1), (2*y*Dy - a, 0))
        """
        chart = self._along.chart_at(self._along.place(), "an induced system")
        with computation(proof, executor):
            carrier = read_point(chart.target, [exponent] + [0] * (chart.target.n - 1))
            return self._system._presented(self._along.induced_system(carrier))

    def groebner_basis(self, point: Any = None, *, truncate: Any = None, algorithm: str | None = None,
                       proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the monic FR-basis over `K(x)[t]`, or the FD-basis at a point, by increasing leading term.

        The operators are in the variables of :meth:`coordinates`; at a point where these are not regular, the next
        variable in which `h` is linear is solved for. Those of an FD-basis have polynomial coefficients, and their
        leading terms refer to their expansions at the point.

        INPUT:

        - ``point`` -- (optional) a smooth point of the hypersurface
        - ``truncate`` -- (optional) an integer `m`: return the generators and what it takes to reduce all S-pairs
          to F-order at most `m`, which need not be an FR-basis
        - ``algorithm`` -- (optional) ``'oaku'`` for all of the output of Algorithm 3.18 of Oaku (1995)

        ALGORITHM:

        By default the FR-basis is the needed part of a basis over `K[x, t]`, for which F-homogenization races
        homogenization in total degree; its operators are far shorter than those of Algorithm 3.18. An FD-basis
        comes from homogenizing in total degree, and ``truncate`` runs Algorithm 3.7.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: Y = WeylAlgebra("t,x").ideal(["(t*Dt - 1)*(t*Dt - 2)", "x*(t*Dt - 1)"]).along("t")
            sage: Y.groebner_basis()
            [t*Dt - 1]
            sage: Y.groebner_basis((0, 0))
            [t*x*Dt - x, t^2*Dt^2 - 2*t*Dt + 2]
            sage: Y.groebner_basis(truncate=-1)
            [t*Dt - 1, t^2*Dt^2 - 2*t*Dt + 2]
        """
        floor = None if truncate is None else read_rational(truncate)
        if floor is not None and not (floor.is_integer() and point is None and algorithm is None):
            raise ValueError("truncate must be an integer, and goes with neither a point nor an algorithm")
        if algorithm is not None and (algorithm != "oaku" or point is not None):
            raise ValueError(f"the algorithm must be None or, without a point, 'oaku', not {algorithm!r}")
        place = self._along.place(self._point(point))
        self._along.chart_at(place, "a Groebner basis")
        with computation(proof, executor):
            if floor is not None:
                signature, vectors = bases.truncated_fr_basis(place.system, int(floor))
            elif algorithm == "oaku":
                signature, vectors = bases.f_homogenized_fr_basis(place.system)
            else:
                module, basis = bases.fr_basis(place.system) if point is None else bases.fd_basis(place)
                signature, back = module.signature, [-c for c in place.coordinates]
                vectors = [translate(vector, signature, back) for vector in module.generating_part(basis)]
        return [self._system._shown(vector, signature) for vector in vectors]

    def summary(self, *, proof: bool | None = None, executor: Any = None) -> Report:
        r"""
        Return a report on the generic point: the decision, the exponents and their boundary equations.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f1().along("x").summary()
            Along x = 0: Fuchsian
              exponent 0
                ((y^2 - y)*Dy^2 + (a*y + b2*y + y - c)*Dy + a*b2) v = 0
              exponent b2 - c + 1
                (y*Dy + b2) v = 0
        """
        with computation(proof, executor):
            return Report(self)

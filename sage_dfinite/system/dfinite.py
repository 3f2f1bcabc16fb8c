"""Systems of finite rank over ``K(x)``: primitive bases, apparent singularities and power series solutions."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Self

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

from sage_dfinite.algebra.points import Point, read_point
from sage_dfinite.algebra.reading import as_list, read_count
from sage_dfinite.algebra.scalars import public_scalar
from sage_dfinite.algebra.series import series_vector
from sage_dfinite.computation import computation
from sage_dfinite.dfinite import functions
from sage_dfinite.dfinite.desingularization import ALGORITHMS, desingularize
from sage_dfinite.dfinite.germ import Germ, germ_of
from sage_dfinite.dfinite.orders import Exponent, is_graded, read_order
from sage_dfinite.dfinite.quotient import Quotient, quotient_of
from sage_dfinite.system.core import SystemCore


class DFinite(SystemCore):
    def _quotient(self, order: Any) -> Quotient:
        return quotient_of(self._module, read_order(self._module, order))

    def _local_point(self, point: Any) -> Point:
        return read_point(replace(self._signature, inverted=()), point)

    def _germ(self, point: Any, order: Any) -> Germ:
        return germ_of(self._module, read_order(self._module, order), self._local_point(point))

    def _shown_exponents(self, exponents: list[Exponent]) -> list[Any]:
        pairs = [(Integer(u[-1]), tuple(map(Integer, u[:-1]))) for u in exponents]
        return [powers for _, powers in pairs] if self._is_ideal else pairs

    def primitive_basis(self, *, order: Any = None, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the reduced Gröbner basis over `K(x)`, each element scaled to coprime polynomial coefficients.

        The system must have finite rank, here and in all methods that refer to this one for ``order``.

        INPUT:

        - ``order`` -- the order on the derivatives. By default it is graded lexicographic with the last derivation
          largest. A list of the derivations, from the largest down, gives another graded lexicographic order.
          ``"deglex"``, ``"degrevlex"`` and ``"lex"`` have the first derivation largest, as in
          :meth:`groebner_basis`. The shift of an unknown adds to the degree, and the last unknown wins a tie.

        OUTPUT: a list of operators, or of rows, with polynomial coefficients, by increasing head term

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").annihilator(["exp(x + y)", "y*exp(y)"])
            sage: S.primitive_basis()
            [Dx + y*Dy - y - 1, Dx^2 - Dx]
            sage: S.primitive_basis(order=["Dx", "Dy"])
            [Dx + y*Dy - y - 1, Dy^2 - 2*Dy + 1]
        """
        with computation(proof, executor):
            quotient = self._quotient(order)
            return [self._shown(vector, quotient.polynomial_signature) for vector in quotient.primitive]

    def parametric_exponents(self, *, order: Any = None, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the exponents of the derivatives that no head term of :meth:`primitive_basis` divides.

        OUTPUT: an increasing list of tuples, as long as the rank; for a system of rows, of pairs of the index of an
        unknown and a tuple

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dy - Dx", "Dx^2 + 1"]).parametric_exponents()
            [(0, 0), (1, 0)]
            sage: WeylAlgebra("x").system([["Dx", "-1"], ["1", "Dx"]]).parametric_exponents()
            [(0, (0,)), (1, (0,))]
            sage: D.ideal(["Dy - Dx"]).parametric_exponents()
            Traceback (most recent call last):
            ...
            ValueError: the system has infinite rank, so it is not D-finite: add equations
        """
        with computation(proof, executor):
            return self._shown_exponents(self._quotient(order).parametric)

    def connection_matrices(self, *, order: Any = None, proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return the Pfaffian form: matrices `A_i` over `K(x)` with `\partial_i F = A_i F`.

        Here `F` is the column of the derivatives of a solution at the :meth:`parametric_exponents`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: A, B = WeylAlgebra("x,y").ideal(["x*Dx - y*Dy", "Dx^2 + y^2"]).connection_matrices()
            sage: A
            [   0    1]
            [-y^2    0]
            sage: B
            [   0  x/y]
            [-x*y  1/y]
        """
        with computation(proof, executor):
            quotient = self._quotient(order)
            signature, place = quotient.signature, {u: k for k, u in enumerate(quotient.parametric)}
            entries = [{(place[u], place[v]): public_scalar(signature, c) for u in rows for v, c in rows[u].items()}
                       for rows in quotient.connection.matrices]
        return [matrix(signature.coefficient_field, len(place), len(place), known, sparse=False) for known in entries]

    def is_ordinary_point(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                          executor: Any = None) -> bool:
        r"""
        Return whether no head coefficient of :meth:`primitive_basis` vanishes at the point.

        INPUT:

        - ``point`` -- (default: the origin) a sequence or a dict; coordinates may be algebraic numbers
        - ``order`` -- as in :meth:`primitive_basis`; the answer depends on it

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").ideal(["y*Dy + Dx - y - 1", "Dx^2 - Dx"])
            sage: S.is_ordinary_point(), S.is_ordinary_point([0, "sqrt(2)"])
            (False, True)
            sage: S.is_ordinary_point(order=["Dx", "Dy"])
            True
        """
        with computation(proof, executor):
            return self._quotient(order).is_ordinary(self._local_point(point))

    def is_apparent_singularity(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                                executor: Any = None) -> bool:
        r"""
        Return whether the point is not ordinary, and yet the power series solutions there number the rank.

        The arguments are those of :meth:`is_ordinary_point`.

        ALGORITHM:

        A recurrence narrows the :meth:`exponent_candidates` down to at most the rank. All solutions are power
        series exactly when the derivatives at the remaining exponents are a basis in which the Pfaffian form
        and the unknowns have no pole at the point.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.annihilator(["x^12", "exp(y)"]).is_apparent_singularity()
            True
            sage: D.annihilator(["x*y", "x/(x - y)"]).is_apparent_singularity()
            False
        """
        with computation(proof, executor):
            quotient = self._quotient(order)
            if quotient.is_ordinary(self._local_point(point)):
                return False
            return self._germ(point, order if is_graded(quotient.order) else None).has_full_set

    def indicial_ideal(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                       executor: Any = None) -> Any:
        r"""
        Return a zero-dimensional ideal that vanishes at the initial exponent of every series solution at the point.

        The arguments are those of :meth:`initial_exponents`.

        OUTPUT: an ideal of ``K[theta_x, theta_y]``; for a system of rows, a list with one for each unknown

        ALGORITHM:

        The indicial polynomials of the primitive basis, and of the least equation in each derivation alone.
        They may generate less than those of all elements.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").ideal(["y*Dy + Dx - y - 1", "Dx^2 - Dx"])
            sage: S.indicial_ideal().gens()
            [theta_y^2 - theta_y, theta_x]
        """
        with computation(proof, executor):
            germ = self._germ(point, order)
            ideals = [ideal.to_sage(germ.signature.theta_ring) for ideal in germ.indicial_ideals]
        return ideals[0] if self._is_ideal else ideals

    def exponent_candidates(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                            executor: Any = None) -> list[Any]:
        r"""
        Return the natural zeros of :meth:`indicial_ideal`, in increasing order.

        They include the :meth:`initial_exponents`, and the arguments are the same.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").annihilator(["x*y", "x/(x - y)"])
            sage: S.exponent_candidates(), S.initial_exponents()
            ([(0, 0), (1, 1)], [(1, 1)])
        """
        with computation(proof, executor):
            return self._shown_exponents(self._germ(point, order).candidates)

    def initial_exponents(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                          executor: Any = None) -> list[Any]:
        r"""
        Return the exponents of the least terms of the power series solutions at the point.

        INPUT:

        - ``point`` -- (default: the origin) a sequence or a dict; coordinates may be algebraic numbers
        - ``order`` -- a graded order, as in :meth:`primitive_basis`

        OUTPUT: an increasing list, like :meth:`parametric_exponents`, with one entry for each solution in a basis

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").annihilator(["x + y", "x*y"]).initial_exponents()
            [(1, 0), (1, 1)]
            sage: WeylAlgebra("x").ideal(["(x^2 - 2)*Dx - 6*x"]).initial_exponents(["sqrt(2)"])
            [(3,)]
        """
        with computation(proof, executor):
            return self._shown_exponents(self._germ(point, order).initial_exponents)

    def desingularize(self, point: Any = None, *, algorithm: str | None = None, order: Any = None,
                      proof: bool | None = None, executor: Any = None) -> Self:
        r"""
        Return a system over `K(x)`, inside this one, for which the point is ordinary.

        INPUT:

        - ``point``, ``order`` -- as in :meth:`initial_exponents`; the point must be ordinary or apparent
        - ``algorithm`` -- ``"deterministic"`` (the default) adds monomials to the solutions; ``"random"`` adds
          exponentials, and draws again until the point is ordinary

        If the initial exponents reach degree `m` in `n` variables, the rank becomes `\binom{m+n}{n}` for each
        unknown. The constants stay the same, even at an algebraic point.

        ALGORITHM:

        Algorithms 5.10 and 5.19 of Chen, Kauers, Li and Zhang, *Apparent singularities of D-finite systems* (2019).

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: S = D.annihilator(["x + y", "x*y"])
            sage: S.desingularize().primitive_basis()
            [Dx^3, Dx^2*Dy, Dx*Dy^2, Dy^3]
            sage: M = S.desingularize(algorithm="random")
            sage: M.is_ordinary_point(), M <= S
            (True, True)
            sage: D.annihilator(["x*y", "x/(x - y)"]).desingularize()
            Traceback (most recent call last):
            ...
            ValueError: the singularity is not apparent, so it cannot be removed:
            the system has 1 power series solution there, but its rank is 2
        """
        if algorithm not in (None, *ALGORITHMS):
            raise ValueError(f"the algorithm must be 'deterministic', 'random' or None, not {algorithm!r}")
        with computation(proof, executor):
            return self._similar(desingularize(self._germ(point, order), algorithm))

    def power_series_solutions(self, point: Any = None, precision: Any = 10, *, order: Any = None,
                               proof: bool | None = None, executor: Any = None) -> list[Any]:
        r"""
        Return a basis of the formal power series solutions at a point, whether it is singular or not.

        INPUT:

        - ``point``, ``order`` -- as in :meth:`initial_exponents`
        - ``precision`` -- (default: 10) the series are exact below this total degree

        OUTPUT:

        A list of power series in ``x - point``, written in ``x``; for a system of rows, of vectors of them.
        Element `k` has coefficient 1 at initial exponent `k` and 0 at the others, so it shows no term if the
        precision does not pass that exponent.

        ALGORITHM:

        Each coefficient follows from a few earlier ones, except at the :meth:`exponent_candidates`. At a true
        singularity every truncation that is returned is proved to extend: by a cheap test if one applies, and else
        by checking the equations up to the largest integer root of the b-function for the weight `(1, \ldots, 1)`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,y").ideal(["y*Dy + Dx - y - 1", "Dx^2 - Dx"])
            sage: S.power_series_solutions(precision=3)
            [1 + x + 1/2*x^2 + x*y - 1/2*y^2 + O(x, y)^3, y + y^2 + O(x, y)^3]
            sage: systems.gauss().power_series_solutions(precision=2)
            [1 + a*b/c*x + O(x^2)]
            sage: WeylAlgebra("x").system([["Dx", "-1"], ["1", "Dx"]]).power_series_solutions(precision=3)
            [(1 - 1/2*x^2 + O(x^3), -x + O(x^3)), (x + O(x^3), 1 - 1/2*x^2 + O(x^3))]
        """
        precision = read_count(precision, "precision")
        with computation(proof, executor):
            germ = self._germ(point, order)
            solutions = germ.series(precision - 1 + max(self._module.shifts))
        vectors = [series_vector(germ.signature, series, self._module.rank, precision) for series in solutions]
        return [entries[0] for entries in vectors] if self._is_ideal else vectors


def annihilator(algebra: Any, given: Any, proof: bool | None, executor: Any) -> Any:
    from sage_dfinite.system import System

    with computation(proof, executor):
        return System(functions.annihilator(algebra._signature, as_list(given)), True)

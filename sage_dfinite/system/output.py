"""A system as text for other programs, and as pictures."""

from __future__ import annotations

from typing import Any

from sage_dfinite import characteristic, plotting
from sage_dfinite.computation import computation
from sage_dfinite.export import export
from sage_dfinite.system.core import SystemCore


class Output(SystemCore):
    # Other mixins provide these.
    along: Any
    initial_exponents: Any
    parametric_exponents: Any

    def export(self, program: str) -> str:
        r"""
        Return input for another program that defines the generators as ``I``.

        INPUT:

        - ``program`` -- ``"singular"``, ``"macaulay2"`` or ``"asir"`` (Risa/Asir)

        OUTPUT: a string. Singular and Macaulay2 get the algebra as ``D``, and Risa/Asir gets
        its letters as ``V``. A name that a program might reserve is shortened to a letter and a number,
        and each generator is multiplied by its denominator. Comments at the top record what changed.

        None of the programs has rational coefficients in the variables. A system with such
        coefficients is what ``I`` generates once they are allowed again.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x,ring", parameters="a").ideal(["x*Dx - a", "Dring^2 - ring/2"])
            sage: print(S.export("singular"))
            // r stands for ring.
            ring R = (0, a), (x, r, Dx, Dr), dp;
            matrix C[4][4]; C[1,3] = 1; C[2,4] = 1;
            def D = nc_algebra(1, C); setring D;
            ideal I =
              x*Dx - a,
              Dr^2 - 1/2*r;
            sage: print(S.export("macaulay2"))
            -- r stands for ring.
            needsPackage "Dmodules";
            K = frac(QQ[a]);
            D = K[x, r, Dx, Dr, WeylAlgebra => {x => Dx, r => Dr}];
            I = ideal matrix(D, {
              {x*Dx - a, Dr^2 - 1/2*r}});
            sage: print(S.export("asir"))
            /* r stands for ring. */
            V = [x, r, dx, dr]$
            I = [
              x*dx - a,
              dr^2 - 1/2*r]$
        """
        return export(self._module, self._is_ideal, program)

    def plot_singular_locus(self, x_range: Any = None, y_range: Any = None, *, exponents: bool = True,
                            proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return a picture of the real points of the singular locus, for a system in two variables.

        INPUT:

        - ``x_range``, ``y_range`` -- pairs of bounds for the first and the second variable; by default
          the picture holds the points where the curves cross or turn
        - ``exponents`` -- whether the legend gives the exponents along each curve

        OUTPUT: a Sage ``Graphics`` object. The exponents may depend on parameters, but the locus must not.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f4().plot_singular_locus((-1, 3), (-1, 3))
            Graphics object consisting of ... graphics primitives
            sage: WeylAlgebra("x,y", parameters="a").ideal(["(x - a)*Dx - 1", "Dy"]).plot_singular_locus()
            Traceback (most recent call last):
            ...
            ValueError: the singular locus depends on parameters: give them values with specialize
        """
        signature = self._signature
        if signature.n != 2 or signature.central:
            raise ValueError(f"a picture of the locus needs two variables and no central letter, but the system is in "
                             f"{', '.join(signature.variables + signature.central) or 'none'}: "
                             "see singular_locus and riemann_scheme")
        describe = (lambda h: plotting.exponents_label(self.along(h))) if exponents else None
        with computation(proof, executor):
            locus = characteristic.singular_locus(self._module)
            return plotting.singular_locus_picture(signature, locus, describe, x_range, y_range)

    def plot_staircase(self, point: Any = None, *, order: Any = None, proof: bool | None = None,
                       executor: Any = None) -> Any:
        r"""
        Return a picture of the parametric exponents, and of the initial exponents at a point.

        The system must have finite rank, and one or two variables. Squares are parametric exponents and
        dots are initial ones. At an ordinary point each square holds a dot; at an apparent singularity some
        dots have moved outwards; at a true singularity there are fewer dots than squares.

        INPUT:

        - ``point`` -- by default the origin
        - ``order`` -- as for :meth:`parametric_exponents`

        OUTPUT: a Sage ``Graphics`` object; with several unknowns, an array of one for each

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").annihilator(["x + y", "x*y"]).plot_staircase()
            Graphics object consisting of ... graphics primitives
        """
        names = self._signature.variables
        if len(names) not in (1, 2):
            raise ValueError(f"a staircase can be drawn in one or two variables, not {len(names)}: "
                             "see parametric_exponents and initial_exponents")
        with computation(proof, executor):
            kinds = self.parametric_exponents(order=order), self.initial_exponents(point, order=order)
        if self._module.rank == 1:
            return plotting.staircase_picture(names, *kinds)
        return plotting.stacked([
            plotting.staircase_picture(names, [e for j, e in kinds[0] if j == i], [e for j, e in kinds[1] if j == i],
                                       f"unknown {i}")
            for i in range(self._module.rank)
        ])

"""Printable reports on a system along hypersurfaces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.misc.latex import latex
from sage.rings.qqbar import QQbar
from sage.structure.sage_object import SageObject

from sage_dfinite.algebra.fields import complex_embedding
from sage_dfinite.computation import wants_proof
from sage_dfinite.fuchsian.values import InexpressibleRoots, shown_polynomial

if TYPE_CHECKING:
    from sage_dfinite.system.hypersurface import Hypersurface


class _Line(NamedTuple):
    depth: int
    text: str
    tex: str


@dataclass(frozen=True)
class _Equality:
    left: Any
    right: Any

    def __str__(self) -> str:
        return f"{self.left} = {self.right}"

    def _latex_(self) -> str:
        return f"{latex(self.left)} = {latex(self.right)}"


def _line(depth: int, *parts: Any) -> _Line:
    """A line of words, given as strings, and of mathematics."""
    return _Line(depth, "".join(map(str, parts)),
                 " ".join(rf"\text{{{part}}}" if isinstance(part, str) else str(latex(part)) for part in parts))


def _unknowns(rank: int, count: int) -> list[tuple[str, str]]:
    """The names of the boundary values in text and in LaTeX. Primes are derivatives by the equation."""
    names = []
    for position in range(count):
        k, i = divmod(position, rank)
        text, tex = ("v", "v") if rank == 1 else (f"v{i + 1}", f"v_{{{i + 1}}}")
        names.append((text + "'" * k, tex + "'" * k) if k < 4 else (f"{text}^({k})", f"{tex}^{{({k})}}"))
    return names


def _equation_lines(system: Any, rank: int) -> Iterator[_Line]:
    names = _unknowns(rank, int(system.number_of_unknowns()))
    if system._module.rational().is_whole():
        yield _line(2, "no boundary values but 0")
        return
    rows = [row if isinstance(row, tuple) else (row,) for row in system.gens()]
    if len(names) > rank:
        yield _line(2, "primes are derivatives across the hypersurface")
    if not rows:
        yield _line(2, "the boundary values are free")
    for row in rows:
        terms = [(entry, name) for entry, name in zip(row, names, strict=True) if entry]
        yield _Line(2, " + ".join(text if entry == 1 else f"({entry}) {text}" for entry, (text, _) in terms) + " = 0",
                    " + ".join(tex if entry == 1 else rf"\left({latex(entry)}\right) {tex}"
                               for entry, (_, tex) in terms) + " = 0")


class _Typeset(SageObject):
    """Lines that print as text, and that a notebook typesets."""

    def _lines(self) -> Iterator[_Line]:
        raise NotImplementedError

    def _repr_(self) -> str:
        return "\n".join("  " * line.depth + line.text for line in self._lines())

    def _latex_(self) -> str:
        rows = r" \\ ".join(r"\quad " * line.depth + line.tex for line in self._lines())
        return rf"\begin{{array}}{{l}} {rows} \end{{array}}"

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        output = display_manager.types.OutputHtml
        if output not in display_manager.supported_output() or display_manager.preferences.text == "plain":
            return None
        return output(rf"<html>\(\displaystyle {self._latex_()}\)</html>")


class Report(_Typeset):
    r"""
    What holds at the generic point of a hypersurface. ``Y.summary()`` returns one.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: D = WeylAlgebra("t,x", parameters="a")
        sage: D.ideal(["t^2*Dt + 1", "Dx"]).along("t").summary()
        Along t = 0: formally Fuchsian, but not Fuchsian
          no exponents
        sage: D.ideal(["t*Dt*((t*Dt)^2 - a)", "Dx - 1"]).along("t").summary()
        Along t = 0: Fuchsian
          exponent 0
            (Dx - 1) v = 0
          exponents: the roots of s^2 - a
    """

    def __init__(self, hypersurface: Hypersurface) -> None:
        self._hypersurface, self._proof, along = hypersurface, wants_proof(), hypersurface._along
        self._is_formally_fuchsian, self._is_fuchsian = hypersurface.is_formally_fuchsian(), hypersurface.is_fuchsian()
        self._exponents: list[Any] = []
        self._other_factors: list[Any] = []
        self._induced: list[tuple[Any, Any]] = []
        if not self._is_formally_fuchsian:
            return
        place, solvable = along.place(), []
        for factor in place.exponent_factors(strong=False):
            try:
                along.roots([factor], place)
                solvable.append(factor)
            except InexpressibleRoots:
                name = along.functions.fresh("s")
                self._other_factors.append(shown_polynomial(factor, place.signature, along.functions, name))
        self._exponents = along.roots(solvable, place)
        if along.charts:
            constant = [f for f in solvable if place.system.functions.constant_part(f) == f]
            for exponent in along.roots(constant, place):
                # Over a number field without an embedding, an element of QQbar names no definite number.
                if exponent.parent() is not QQbar or complex_embedding(along.signature.number_field) is not None:
                    with suppress(OverflowError):
                        self._induced.append((exponent, hypersurface.induced_system(exponent)))

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.result_storage import reduce_report

        return reduce_report(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self._hypersurface == other._hypersurface

    def __hash__(self) -> int:
        return hash(self._hypersurface)

    def _lines(self) -> Iterator[_Line]:
        verdict = ("Fuchsian" if self._is_fuchsian else "formally Fuchsian, but not Fuchsian"
                   if self._is_formally_fuchsian else "not formally Fuchsian")
        yield _line(0, "Along ", _Equality(self._hypersurface.equation(), 0), f": {verdict}")
        along = self._hypersurface._along
        for name in along.functions.variables if self._induced and self._hypersurface._named else ():
            variable = along.functions.polynomial_ring.gens_dict()[name]
            yield _line(1, "coordinate ", _Equality(variable, (self._hypersurface.coordinates() or {})[name]))
        for exponent in self._exponents:
            yield _line(1, "exponent ", exponent)
            systems = [S for value, S in self._induced if value.parent() is exponent.parent() and value == exponent]
            if systems:
                yield from _equation_lines(systems[0], along.module.rank)
            elif along.charts:
                yield _line(2, "boundary equations are not available")
        for factor in self._other_factors:
            yield _line(1, "exponents: the roots of ", factor)
        if self._is_formally_fuchsian and not (self._exponents or self._other_factors):
            yield _line(1, "no exponents")
        if self._exponents and not along.charts and along.signature.n > 1:
            yield _line(1, "boundary equations need coordinates")

    def hypersurface(self) -> Hypersurface:
        r"""
        Return the system along the hypersurface, for further questions.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.gauss().riemann_scheme()[0].hypersurface().fuchsian_operator().order()
            2
        """
        return self._hypersurface

    def equation(self) -> Any:
        r"""
        Return the polynomial of the hypersurface.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: [report.equation() for report in systems.gauss().riemann_scheme()]
            [x, x - 1]
        """
        return self._hypersurface.equation()

    def is_fuchsian(self) -> bool:
        r"""
        Return whether the system is Fuchsian along the hypersurface.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: [report.is_fuchsian() for report in WeylAlgebra("x").ideal(["x*(x - 1)^2*Dx - 1"]).riemann_scheme()]
            [True, False]
        """
        return self._is_fuchsian

    def exponents(self) -> list[Any]:
        r"""
        Return the exponents that can be written down, and none if the system is not formally Fuchsian.

        The printed report names the polynomials whose roots are left out.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: [report.exponents() for report in systems.gauss().riemann_scheme()]
            [[0, -c + 1], [0, -a - b + c]]
        """
        return list(self._exponents)

    def induced_systems(self) -> dict[Any, Any]:
        r"""
        Return a dict from each constant exponent to its induced system; it is empty without coordinates.

        Exponents for which ``induced_system`` refuses, such as one with too many unknowns, are left out.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: systems.appell_f1().along("x").summary().induced_systems()[0].holonomic_rank()
            2
        """
        return dict(self._induced)


class RiemannScheme(_Typeset):
    r"""
    The sequence of the reports along the hypersurfaces of a singular locus. ``S.riemann_scheme()`` returns one.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: scheme = systems.appell_f1().riemann_scheme()
        sage: len(scheme)
        5
        sage: for report in scheme:
        ....:     print(report.equation(), report.exponents())
        x [0, b2 - c + 1]
        x - 1 [0, -a - b + c]
        x - y [0, -b - b2 + 1]
        y [0, b - c + 1]
        y - 1 [0, -a - b2 + c]
    """

    def __init__(self, reports: Iterable[Report]) -> None:
        self._reports = tuple(reports)

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.result_storage import reduce_riemann_scheme

        return reduce_riemann_scheme(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RiemannScheme) and self._reports == other._reports

    def __hash__(self) -> int:
        return hash(self._reports)

    def __len__(self) -> int:
        return len(self._reports)

    def __iter__(self) -> Iterator[Report]:
        return iter(self._reports)

    def __getitem__(self, index: Any) -> Any:
        return RiemannScheme(self._reports[index]) if isinstance(index, slice) else self._reports[index]

    def _lines(self) -> Iterator[_Line]:
        if not self._reports:
            yield _line(0, "The singular locus has no hypersurface")
        for report in self._reports:
            yield from report._lines()


Sequence.register(RiemannScheme)

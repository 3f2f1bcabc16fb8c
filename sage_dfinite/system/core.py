"""What every system has: its generators, printing, membership and comparison."""

from __future__ import annotations

from typing import Any, Self

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.reading import as_list, read_terms
from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transport import row_of
from sage_dfinite.computation import computation
from sage_dfinite.groebner.submodule import Submodule

LONGEST_LISTING = 200  # characters


def read_row(signature: Signature, row: Any, rank: int) -> Vector:
    """Read a row of ``rank`` operators; a single operator stands for a row of one."""
    entries = as_list(row)
    if len(entries) != rank:
        raise ValueError(f"a row must have one entry for each of the {rank} unknowns, but this has {len(entries)}")
    return {(*key, position): value for position, entry in enumerate(entries)
            for key, value in read_terms(signature, entry).items()}


class SystemCore(SageObject):
    """A ``Submodule``, and whether its elements show as operators (an ideal) or as rows."""

    def __init__(self, module: Submodule, is_ideal: bool) -> None:
        self._module, self._is_ideal = module, is_ideal

    @property
    def _signature(self) -> Signature:
        return self._module.signature

    def _similar(self, module: Submodule) -> Self:
        """A system for the same unknowns."""
        return self if module is self._module else type(self)(module, self._is_ideal)

    def _presented(self, module: Submodule) -> Self:
        """A system for other unknowns: an ideal if there is one."""
        return type(self)(module, module.rank == 1)

    def _read(self, element: Any) -> Vector:
        return read_row(self._signature, element, self._module.rank)

    def _shown(self, vector: Vector, signature: Signature | None = None) -> Any:
        """A vector as users see it: an operator, or a tuple of them."""
        row = row_of(algebra_of(signature or self._signature), vector, self._module.rank)
        return row[0] if self._is_ideal else row

    def _aligned(self, other: Any) -> tuple[Submodule, Submodule]:
        """The modules of two systems, in one algebra."""
        if not isinstance(other, SystemCore):
            raise TypeError(f"expected a system made by D.ideal or D.system, not {type(other).__name__}")
        if other._module.rank != self._module.rank:
            raise ValueError(f"the systems have different numbers of unknowns, {self._module.rank} and "
                             f"{other._module.rank}")
        for larger, smaller in ((self, other), (other, self)):
            if larger.ring().has_coerce_map_from(smaller.ring()):
                return self._in(larger._signature), other._in(larger._signature)
        raise TypeError(f"the systems lie in different algebras, {self.ring()} and {other.ring()}")

    def _in(self, signature: Signature) -> Submodule:
        if signature == self._signature:
            return self._module
        return self._module.like((read_row(signature, row, self._module.rank) for row in self.gens()), signature)

    def ring(self) -> Any:
        r"""
        Return the algebra of the operators.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x")
            sage: D.ideal(["Dx"]).ring() is D
            True
        """
        return algebra_of(self._signature)

    def gens(self) -> tuple[Any, ...]:
        r"""
        Return the generators as they were given: operators for an ideal, else rows of operators.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.ideal(["Dx*x", "Dy"]).gens()
            (x*Dx + 1, Dy)
            sage: D.system([["Dx", "-Dy"]]).gens()
            ((Dx, -Dy),)
        """
        return tuple(self._shown(vector) for vector in self._module.vectors)

    def ngens(self) -> Any:
        r"""
        Return the number of generators.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").ideal(["Dx", "Dy"]).ngens()
            2
        """
        return Integer(len(self._module.vectors))

    def number_of_unknowns(self) -> Any:
        r"""
        Return the number of unknown functions: the rank of the free module in which the system lies.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").system([["Dx", "-Dy"]]).number_of_unknowns()
            2
        """
        return Integer(self._module.rank)

    def shifts(self) -> tuple[Any, ...]:
        r"""
        Return the degree of each unknown.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").system([["Dx", "-1"]], shifts=[0, 1]).shifts()
            (0, 1)
        """
        return tuple(map(Integer, self._module.shifts))

    def _is_short(self) -> bool:
        return sum(map(len, self._module.vectors)) <= LONGEST_LISTING and len(str(self.gens())) <= LONGEST_LISTING

    def _repr_(self) -> str:
        count = len(self._module.vectors)
        listing = f"({', '.join(map(str, self.gens())) or 0})"
        if not self._is_short():
            listing = f"with {count} generator{'s' * (count != 1)}"
        if self._is_ideal:
            return f"Left ideal {listing} of {self.ring()}"
        return f"System {listing} in {self._module.rank} unknown{'s' * (self._module.rank != 1)} over {self.ring()}"

    def _latex_(self) -> str:
        rows = [[entry] if self._is_ideal else entry for entry in self.gens()] or [[0]]
        body = r" \\ ".join(" & ".join(str(latex(entry)) for entry in row) for row in rows)
        return rf"\left\langle\begin{{array}}{{{'l' * self._module.rank}}} {body} \end{{array}}\right\rangle"

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.storage import reduce_system

        return reduce_system(self._module, self._is_ideal)

    def __contains__(self, element: Any) -> bool:
        with computation():
            return self._module.contains(self._read(element))

    def __le__(self, other: Any) -> bool:
        if not isinstance(other, SystemCore):
            return NotImplemented
        ours, theirs = self._aligned(other)
        with computation():
            return theirs.includes(ours)

    def __lt__(self, other: Any) -> bool:
        return self <= other and not other <= self

    def __eq__(self, other: object) -> bool:
        try:
            ours, theirs = self._aligned(other)
        except (TypeError, ValueError):
            return False
        with computation():
            return theirs.includes(ours) and ours.includes(theirs)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        # Equal systems may have other generators, and even other algebras.
        return hash(("System", self._module.rank))

    def __add__(self, other: Any) -> Self:
        if not isinstance(other, SystemCore):
            return self._similar(self._module.like([*self._module.vectors, *self._read_all(other)]))
        ours, theirs = self._aligned(other)
        return self._similar(ours.like([*ours.vectors, *theirs.vectors]))

    def _read_all(self, elements: Any) -> list[Vector]:
        return [self._read(element) for element in as_list(elements)]

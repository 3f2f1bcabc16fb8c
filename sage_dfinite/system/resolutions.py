"""What ``free_resolution`` and ``cohomological_solutions`` return."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from itertools import count, takewhile
from math import lcm
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.reading import read_count, read_weight
from sage_dfinite.algebra.series import series_vector
from sage_dfinite.algebra.transport import row_of
from sage_dfinite.cohomology.ext import Classes
from sage_dfinite.cohomology.resolution import Maps, resolution
from sage_dfinite.computation import computation, wants_proof
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system.bases import integer_weight


class FreeResolution(SageObject):
    r"""
    A free resolution `M \leftarrow F_0 \leftarrow F_1 \leftarrow \cdots`, as ``S.free_resolution()`` returns it.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: S = WeylAlgebra("x,y,z").ideal(["Dx", "Dy", "Dz"])
        sage: S.free_resolution()
        D^1 <-- D^3 <-- D^3 <-- D^1 <-- 0
        sage: S.free_resolution(length=2)
        D^1 <-- D^3 <-- D^3
    """

    def __init__(self, maps: Maps, last: int | None = None, scale: int = 1, executor: Any = None) -> None:
        self._resolution, self._last, self._scale, self._executor = maps, last, scale, executor

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.result_storage import reduce_resolution

        return reduce_resolution(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FreeResolution) or self._resolution.signature != other._resolution.signature:
            return False
        ranks = self.ranks()
        return ranks == other.ranks() and all(
            self.shifts(i) == other.shifts(i) and self._resolution.differential(i) == other._resolution.differential(i)
            for i in range(len(ranks)))

    def __hash__(self) -> int:
        return hash(self.shifts(0))

    def _shifts(self, index: Any) -> list[int]:
        number = read_count(index, "index")
        if self._last is not None and number > self._last:
            raise ValueError(f"the resolution was asked for up to index {self._last}: give a larger length")
        with computation(executor=self._executor):
            return self._resolution.shifts(number)

    def shifts(self, index: Any) -> tuple[Any, ...]:
        r"""
        Return the degree of each generator of `F_i`: for `i \geq 1`, that of its row in the differential.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: F = WeylAlgebra("x,y").ideal(["x", "Dy^2"]).free_resolution([1, 3])
            sage: [F.shifts(i) for i in range(4)]
            [(0,), (-1, 6), (5,), ()]
        """
        shifts = map(Integer, self._shifts(index))
        return tuple(shifts if self._scale == 1 else (shift / self._scale for shift in shifts))

    def differential(self, index: Any) -> Any:
        r"""
        Return the matrix of `F_i \to F_{i-1}`, for `i \geq 1`. Its rows are the images of the generators.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: F = WeylAlgebra("x,y").ideal(["Dx", "Dy"]).free_resolution()
            sage: F.differential(2), F.differential(1)
            (
                       [Dx]
            [-Dy  Dx], [Dy]
            )
        """
        number = read_count(index, "index")
        if not number:
            raise ValueError("the differentials have the indices 1, 2, ...: number i maps F_i to F_(i-1)")
        rows, columns = len(self._shifts(number)), len(self._shifts(number - 1))
        algebra = algebra_of(self._resolution.signature)
        entries = [entry for vector in self._resolution.differential(number)
                   for entry in row_of(algebra, vector, columns)]
        matrix = MatrixSpace(algebra, rows, columns)(entries)
        with warnings.catch_warnings():  # Sage warns of vectors over a noncommutative ring when it first makes them
            warnings.filterwarnings("ignore", "You are constructing a free module")
            matrix.rows()
            matrix.columns()
        return matrix

    def ranks(self) -> list[Any]:
        r"""
        Return the ranks of `F_0, F_1, \dots`, up to the last that is not zero or was asked for.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").ideal(["Dx", "Dy"]).free_resolution().ranks()
            [1, 2, 1]
        """
        indices = count() if self._last is None else range(self._last + 1)
        return list(takewhile(bool, (Integer(len(self._shifts(index))) for index in indices)))

    def length(self) -> Any:
        r"""
        Return the last index in :meth:`ranks`.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").ideal(["Dx", "Dy"]).free_resolution().length()
            2
        """
        return Integer(len(self.ranks()) - 1)

    def _chain(self, term: str, arrow: str) -> str:
        ranks = self.ranks()
        has_ended = self._last is None or len(ranks) <= self._last
        return arrow.join([*(term % rank for rank in ranks), *["0"] * has_ended])

    def _repr_(self) -> str:
        return self._chain("D^%s", " <-- ")

    def _latex_(self) -> str:
        return self._chain("D^{%s}", r" \leftarrow ")


def free_resolution(module: Submodule, weight: Any, last: int | None, executor: Any) -> FreeResolution:
    """Read a weight, which may have fractions, and resolve."""
    if weight is None:
        return FreeResolution(resolution(module), last, executor=executor)
    letters, shifts = integer_weight(module, weight)
    scale = lcm(*(int(QQ(w).denominator()) for w in read_weight(module.signature, weight)))
    scaled = module if shifts == module.shifts else Submodule(module.signature, module.vectors, module.rank, shifts)
    return FreeResolution(resolution(scaled, letters), last, scale, executor)


class CohomologicalSolutions(SageObject, Sequence[Any]):
    r"""
    A basis of one Ext into formal power series, as ``S.cohomological_solutions(degree)`` returns it.

    It is a sequence of vectors of power series.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: classes = WeylAlgebra("x").ideal(["x^2"]).cohomological_solutions(1, precision=4); classes
        [(1 + O(x^4)), (x + O(x^4))]
        sage: len(classes), classes[1]
        (2, (x + O(x^4)))
    """

    def __init__(self, classes: Classes, precision: int) -> None:
        self._classes, self._precision, self._proof = classes, precision, wants_proof()
        self._vectors = [series_vector(classes.signature, terms, len(classes.shifts), precision)
                         for terms in classes.series(precision)]

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.system.result_storage import reduce_cohomological_solutions

        return reduce_cohomological_solutions(self)

    def __len__(self) -> int:
        return len(self._vectors)

    def __getitem__(self, index: Any) -> Any:
        return self._vectors[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._vectors)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._vectors == list(other)

    def _repr_(self) -> str:
        return repr(self._vectors)

    def _latex_(self) -> str:
        return str(latex(self._vectors))

    def resolution(self) -> FreeResolution:
        r"""
        Return the adapted resolution to which the classes refer. Like them it has the point as its origin.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: S = WeylAlgebra("x").ideal(["(x - 1)*Dx - 2"])
            sage: S.cohomological_solutions(1, [1]).resolution().differential(1)
            [x*Dx - 2]
        """
        with computation(self._proof):
            return FreeResolution(self._classes.resolution)

    def precision(self) -> Any:
        r"""
        Return the total degree below which the entries are exact.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").ideal(["Dx - 1"]).cohomological_solutions(0).precision()
            10
        """
        return Integer(self._precision)

    def with_precision(self, precision: Any) -> CohomologicalSolutions:
        r"""
        Return the same classes to another precision. Only the degrees that are new are computed.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").ideal(["Dx - 1"]).cohomological_solutions(0, precision=2).with_precision(4)
            [(1 + x + 1/2*x^2 + 1/6*x^3 + O(x^4))]
        """
        with computation(self._proof):
            return CohomologicalSolutions(self._classes, read_count(precision, "precision"))

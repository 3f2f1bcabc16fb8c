"""What determines a Weyl algebra, and the layout of its terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_dfinite.algebra.fields import multivariate_ring, named_generators, split_tower
from sage_dfinite.algebra.names import check_distinct, fresh_name, fresh_names
from sage_dfinite.kernel import operators

Key = tuple[int, ...]
Terms = dict[Key, Any]
Vector = Terms  # each key ends with a position


@dataclass(frozen=True)
class Signature:
    """
    The data of a Weyl algebra.

    A key of a term has ``width`` exponents: of the variables, of their derivations, of the central letters.
    Its coefficient lies in the flat field ``scalars``, which holds the parameters and the inverted variables.
    The last two fields concern only what users see, and stay valid when ``replace`` changes the others.
    """

    constants: Any
    variables: tuple[str, ...]
    central: tuple[str, ...] = ()
    inverted: tuple[int, ...] = ()
    homogenizer: tuple[int, int] | None = None
    renamed: tuple[tuple[str, str], ...] = ()  # pairs of a variable and the user's name for its derivation
    ring_style: str = "degrevlex"  # the term order of the base ring, or "univariate"

    def __post_init__(self) -> None:
        check_distinct(self.commuting_names)
        custom = dict(self.renamed)
        kept = [x for x in self.variables if x in custom and custom[x] not in ("D" + x, *self.commuting_names)]
        object.__setattr__(self, "renamed", tuple((x, custom[x]) for x in kept))
        object.__setattr__(self, "inverted", tuple(sorted({int(i) for i in self.inverted})))

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def n(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @cached_property
    def width(self) -> int:
        """The length of an operator's keys."""
        return 2 * self.n + len(self.central)

    @cached_property
    def number_field(self) -> Any:
        """The constants without the parameters: ``QQ`` or a number field, maybe a relative one."""
        return split_tower(self.constants)[0]

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return split_tower(self.constants)[1]

    @cached_property
    def commuting_names(self) -> tuple[str, ...]:
        """Every name but those of the derivations."""
        return (*named_generators(self.number_field), *self.parameters, *self.variables, *self.central)

    @cached_property
    def derivations(self) -> tuple[str, ...]:
        """The names of the derivations."""
        custom = dict(self.renamed)
        plain = [x for x in self.variables if x not in custom]
        custom.update(
            zip(plain, fresh_names(["D" + x for x in plain], [*self.commuting_names, *custom.values()]), strict=True)
        )
        return tuple(custom[x] for x in self.variables)

    @cached_property
    def letters(self) -> tuple[str, ...]:
        """The names that belong to the entries of a key."""
        return self.variables + self.derivations + self.central

    @cached_property
    def ground(self) -> Any:
        """``number_field`` as an absolute field."""
        field = self.number_field
        return field if field.is_absolute() else field.absolute_field(fresh_name("primitive", self.commuting_names))

    @cached_property
    def from_ground(self) -> Callable[[Any], Any]:
        """The isomorphism from ``ground`` to ``number_field``."""
        return self.ground if self.ground is self.number_field else self.ground.structure()[0]

    @cached_property
    def to_ground(self) -> Callable[[Any], Any]:
        """The isomorphism from ``number_field`` to ``ground``."""
        return self.ground if self.ground is self.number_field else self.ground.structure()[1]

    @cached_property
    def inverted_names(self) -> tuple[str, ...]:
        """The names of the variables that lie in the coefficient field."""
        return tuple(self.variables[i] for i in self.inverted)

    @cached_property
    def scalar_names(self) -> tuple[str, ...]:
        """The generators of ``scalars`` over ``ground``."""
        return self.parameters + self.inverted_names

    @cached_property
    def scalars(self) -> Any:
        """The field of the stored coefficients."""
        return multivariate_ring(self.ground, self.scalar_names).fraction_field() if self.scalar_names else self.ground

    @cached_property
    def columns(self) -> dict[str, int]:
        """The index in a key of each central letter and each variable that is not inverted."""
        return {x: i for i, x in enumerate(self.letters) if i not in self.inverted and not self.n <= i < 2 * self.n}

    @cached_property
    def coefficient_field(self) -> Any:
        """``K(inverted variables)`` as users see it."""
        return self._styled_ring(self.constants, self.inverted_names).fraction_field()

    @cached_property
    def base_ring(self) -> Any:
        """The ring of the operators of order 0, as users see it."""
        return self._styled_ring(self.coefficient_field, tuple(self.columns))

    @cached_property
    def polynomial_ring(self) -> Any:
        """``K[variables]``, always of the multivariate class and with the default order."""
        return multivariate_ring(self.constants, self.variables)

    @cached_property
    def symbol_ring(self) -> Any:
        """``K[x, xi_x, central]``, with one generator for each entry of a key."""
        return multivariate_ring(self.constants, self.variables + self.prefixed("xi_") + self.central)

    @cached_property
    def theta_ring(self) -> Any:
        """``K[theta_x, central]``, where indicial polynomials lie."""
        return multivariate_ring(self.constants, self.prefixed("theta_") + self.central)

    def _styled_ring(self, base: Any, names: tuple[str, ...]) -> Any:
        if not names:
            return base
        if self.ring_style == "univariate":
            return PolynomialRing(base, names[0]) if len(names) == 1 else multivariate_ring(base, names)
        return PolynomialRing(base, len(names), names, order=self.ring_style)

    def prefixed(self, prefix: str) -> tuple[str, ...]:
        """Return a new name for each variable, such as ``xi_x``."""
        return fresh_names([prefix + x for x in self.variables], self.commuting_names)

    def fresh(self, wanted: str) -> str:
        """Return a name like ``wanted`` that this algebra does not use."""
        return fresh_name(wanted, self.commuting_names + self.derivations)

    def with_variables(self, names: Iterable[str]) -> Signature:
        """Return the signature with these variables; those that were inverted stay so."""
        names = tuple(names)
        inverted = tuple(i for i, x in enumerate(names) if x in self.inverted_names)
        return replace(self, variables=names, inverted=inverted)

    def without_variables(self, indices: Sequence[int]) -> Signature:
        """Return the signature without the variables at these indices."""
        return self.with_variables(x for i, x in enumerate(self.variables) if i not in indices)

    def with_central(self, wanted: str) -> Signature:
        """Return the signature with a new last central letter."""
        return replace(self, central=(*self.central, self.fresh(wanted)))

    def homogenized(self, k: int = 2) -> Signature:
        """Return the signature with a new last letter ``h`` and ``Dx*x = x*Dx + h^k``."""
        return replace(self.with_central("h"), homogenizer=(len(self.central), k))

    def key(self, index: int | None = None, exponent: int = 1) -> Key:
        """Return the key of a power of the letter at ``index``, or that of 1."""
        return tuple(exponent if i == index else 0 for i in range(self.width))

    def derive(self, scalar: Any, i: int) -> Any:
        """Return the derivative of a scalar by the inverted variable with index ``i``."""
        return scalar.derivative(self.scalars.ring().gen(len(self.parameters) + self.inverted.index(i)))

    def multiply(self, left: Terms, right: Terms) -> Terms:
        """Return the product of an operator and an operator or vector."""
        h, k = (-1, 0) if self.homogenizer is None else (2 * self.n + self.homogenizer[0], self.homogenizer[1])
        return operators.multiply(left, right, self.n, h, k, self.inverted, self.derive)

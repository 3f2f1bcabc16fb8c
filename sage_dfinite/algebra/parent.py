"""Weyl algebras as Sage parents."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sage.categories.rings import Rings
from sage.misc.latex import latex, latex_variable_name
from sage.misc.prandom import randint
from sage.rings.abc import SymbolicRing
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.element import Vector as SageVector
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_dfinite.algebra.element import Operator
from sage_dfinite.algebra.fields import is_function_field, is_polynomial_ring, named_generators, split_tower
from sage_dfinite.algebra.parser import vocabulary
from sage_dfinite.algebra.printing import latex_derivations
from sage_dfinite.algebra.reading import read_terms, read_variables
from sage_dfinite.algebra.scalars import base_element
from sage_dfinite.algebra.signature import Signature, Terms


class NotAnOperatorError(TypeError, ValueError):
    """A symbolic expression is no operator. Only after a ``TypeError`` does Sage's ``==`` say false."""


def algebra_of(signature: Signature) -> OperatorAlgebra:
    """Return the one algebra with this signature."""
    return OperatorAlgebra(signature)


def _relation(signature: Signature) -> tuple[str, int] | None:
    homogenizer = signature.homogenizer
    return None if homogenizer is None else (signature.central[homogenizer[0]], homogenizer[1])


def _is_subalgebra(small: Signature, large: Signature) -> bool:
    return (
        set(small.variables) <= set(large.variables)
        and set(small.central) <= set(large.central + large.parameters)
        and set(small.parameters) <= set(large.parameters)
        and set(small.inverted_names) <= set(large.inverted_names)
        and _relation(small) == _relation(large)
        and large.number_field.has_coerce_map_from(small.number_field)
    )


def _is_subring(ring: Any, signature: Signature) -> bool:
    """Tell whether a commutative ring lies in the base ring, by the names of its generators."""
    if is_function_field(ring):
        return set(split_tower(ring)[1]) <= set(signature.scalar_names) and _is_subring(ring.ring(), signature)
    if is_polynomial_ring(ring):
        known = set(ring.variable_names()) <= {*signature.scalar_names, *signature.columns}
        return known and _is_subring(ring.base_ring(), signature)
    return signature.number_field.has_coerce_map_from(ring)


class OperatorAlgebra(UniqueRepresentation, Parent):
    r"""
    An algebra of linear differential operators. Make one with :func:`~sage_dfinite.WeylAlgebra`.

    Calling it reads an operator from a string, a polynomial, a symbolic expression or equation, or an operator of
    another algebra.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: D = WeylAlgebra("x,y", parameters="a")
        sage: D("Dx*x - a")
        x*Dx - a + 1
        sage: D("x²∂x² − 0.5")
        x^2*Dx^2 - 1/2
        sage: TestSuite(D).run()
    """

    Element = Operator

    def __init__(self, signature: Signature) -> None:
        self._signature = signature
        # Not a category of algebras over the base ring: that ring is not central.
        Parent.__init__(self, base=signature.base_ring, category=Rings().Infinite())

    def _from_terms(self, terms: Terms) -> Operator:
        return self.element_class(self, terms)

    def _with(self, signature: Signature) -> OperatorAlgebra:
        """Return ``algebra_of(signature)``, for the modules that this one imports."""
        return algebra_of(signature)

    def _element_constructor_(self, value: Any = 0) -> Operator:
        try:
            return self._from_terms(read_terms(self._signature, value))
        except ValueError as error:
            if isinstance(value, Expression):
                raise NotAnOperatorError(str(error)) from None
            raise

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, OperatorAlgebra):
            return _is_subalgebra(other._signature, self._signature)
        if isinstance(other, SymbolicRing):  # a partial map, but Sage has no other way to let x + Dx work
            return True
        return other is int or (isinstance(other, Parent) and _is_subring(other, self._signature))

    def _pushout_(self, other: Any) -> OperatorAlgebra | None:
        if is_function_field(other) and _is_subring(other, self.rational()._signature):
            return self.rational([x for x in split_tower(other)[1] if x in self._signature.variables])
        return None

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_dfinite.algebra import storage

        return storage.load_algebra, (storage.FORMAT, storage.encode_signature(self._signature))

    def _repr_(self) -> str:
        signature = self._signature
        adjoined = [reversed(named_generators(signature.number_field)), signature.parameters, signature.inverted_names]
        text = "QQ" + "".join(f"({names})" for names in map(", ".join, adjoined) if names)
        text += f"[{', '.join(signature.columns)}]" if signature.columns else ""
        text = f"Weyl algebra {text}<{', '.join(signature.derivations)}>"
        relation = _relation(signature)
        return text if relation is None else f"{text} homogenized by {relation[0]}^{relation[1]}"

    def _latex_(self) -> str:
        signature = self._signature
        text = str(latex(signature.number_field))
        for names, brackets in ((signature.scalar_names, "({})"), (tuple(signature.columns), "[{}]")):
            text += brackets.format(", ".join(map(latex_variable_name, names))) if names else ""
        return rf"{text}\langle {', '.join(latex_derivations(signature))} \rangle"

    def _named(self, name: str) -> Operator:
        return self._from_terms(vocabulary(self._signature)[name] or {})

    def _an_element_(self) -> Operator:
        return sum((self._named(name) for name in self._signature.letters), self(QQ((1, 2))))

    def _first_ngens(self, count: int) -> tuple[Operator, ...]:
        return self.gens()[:count]

    def some_elements(self) -> list[Operator]:
        r"""
        Return a few operators, for tests.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").some_elements()
            [0, 1, Dx + x + 1/2, x, Dx]
        """
        return [self.zero(), self.one(), self.an_element(), *map(self._named, self._signature.letters)]

    def random_element(self, degree: int = 3, terms: int = 4) -> Operator:
        r"""
        Return a sum of ``terms`` random products of at most ``degree`` generators, with small integer coefficients.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").random_element(degree=2).order() <= 2
            True
        """
        generators = list(self.gens_dict().values())

        def word() -> Operator:
            length = randint(0, degree) if generators else 0
            return self.prod(generators[randint(0, len(generators) - 1)] for _ in range(length))

        return self.sum(randint(-5, 5) * word() for _ in range(terms))

    def gens(self) -> tuple[Operator, ...]:
        r"""
        Return the derivations.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").gens()
            (Dx, Dy)
        """
        return tuple(map(self._named, self._signature.derivations))

    def gen(self, i: int = 0) -> Operator:
        r"""
        Return the derivation with index ``i``.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").gen(1)
            Dy
        """
        if not 0 <= i < self.ngens():
            raise ValueError(f"there is no derivation with index {i}: the indices run from 0 to {self.ngens() - 1}")
        return self.gens()[i]

    def ngens(self) -> int:
        r"""
        Return the number of derivations.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y", central="s").ngens()
            2
        """
        return self._signature.n

    def variable_names(self) -> tuple[str, ...]:
        r"""
        Return the names of :meth:`gens`, as every Sage parent does.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y").variable_names()
            ('Dx', 'Dy')
        """
        return self._signature.derivations

    def gens_dict(self, *, copy: bool = True) -> dict[str, Operator]:
        r"""
        Return a new dict from every name that the algebra knows to its operator.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x", parameters="a").gens_dict()
            {'Dx': Dx, 'a': a, 'x': x}
        """
        return {x: self._named(x) for x in self._signature.commuting_names + self._signature.derivations}

    def inject_variables(self, scope: dict[str, Any] | None = None, verbose: bool = True) -> None:
        r"""
        Define the parameters, variables and derivations in ``scope``, by default among the user's global names.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x", parameters="a").inject_variables()
            Defining a, x, Dx
            sage: Dx*(x - a)
            (x - a)*Dx + 1
        """
        if scope is None:
            from sage.repl.user_globals import get_globals

            scope = get_globals()
        signature = self._signature
        names = {x: base_element(signature, self._named(x)._terms) for x in signature.commuting_names}
        names.update(zip(signature.derivations, self.gens(), strict=True))
        if verbose:
            print("Defining " + ", ".join(names))
        scope.update(names)

    def variables(self) -> tuple[Any, ...]:
        r"""
        Return the variables that have a derivation, as elements of the base ring.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x,y", central="s").variables()
            (x, y)
        """
        return tuple(base_element(self._signature, self._named(x)._terms) for x in self._signature.variables)

    def characteristic(self) -> Any:
        r"""
        Return 0.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").characteristic()
            0
        """
        return ZZ.zero()

    def is_commutative(self) -> bool:
        r"""
        Tell whether all operators commute, which they do only when there is no variable.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").is_commutative()
            False
        """
        return self._signature.n == 0

    def is_integral_domain(self, proof: bool = True) -> bool:
        r"""
        Tell whether the algebra is an integral domain. It has no zero divisors, but Sage asks for commutativity too.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").is_integral_domain()
            False
        """
        return self.is_commutative()

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Tell whether the algebra is only its field of constants.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: WeylAlgebra("x").rational().is_field()
            False
        """
        return self._signature.width == 0

    def rational(self, variables: Any = None) -> OperatorAlgebra:
        r"""
        Return the algebra whose coefficients are rational functions in ``variables``, by default in all.

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: D.rational()
            Weyl algebra QQ(x, y)<Dx, Dy>
            sage: D.rational("x")
            Weyl algebra QQ(x)[y]<Dx, Dy>
            sage: D.rational("x")("Dx * (y/x)")
            y/x*Dx - y/x^2
        """
        signature = self._signature
        indices = range(signature.n) if variables is None else read_variables(signature, variables)
        return algebra_of(replace(signature, inverted=(*signature.inverted, *indices)))

    def ideal(self, *generators: Any, side: str = "left") -> Any:
        r"""
        Return the left ideal with these generators: a system of equations for one unknown function.

        INPUT:

        - ``generators`` -- a list of operators, or of anything that the algebra reads as one

        - ``side`` -- must be ``"left"``; Sage passes it for ``D*[P, Q]``

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: D = WeylAlgebra("x,y")
            sage: "Dx*Dy - 1" in D.ideal(["Dx - 1", "Dy - 1"])
            True
        """
        from sage_dfinite.system import ideal

        if side != "left":
            raise ValueError(f"only left ideals are supported, not side={side!r}: adjoint() exchanges the two sides")
        if len(generators) == 1 and not isinstance(generators[0], str):
            (only,) = generators
            if isinstance(only, SageVector) or (hasattr(only, "__iter__") and not hasattr(only, "parent")):
                generators = tuple(only)
            elif hasattr(only, "gens"):
                generators = tuple(only.gens())
        return ideal(self, list(generators))

    def system(self, rows: Any, shifts: Any = None) -> Any:
        r"""
        Return the left submodule that the rows generate: a system of equations for several unknown functions.

        INPUT:

        - ``rows`` -- a list of lists of operators, with one entry for each unknown

        - ``shifts`` -- (optional) a degree for each unknown

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: cauchy_riemann = WeylAlgebra("x,y").system([["Dx", "-Dy"], ["Dy", "Dx"]])
            sage: ["Dx^2 + Dy^2", 0] in cauchy_riemann
            True
        """
        from sage_dfinite.system import system

        return system(self, rows, shifts)

    def annihilator(self, functions: Any, *, proof: bool | None = None, executor: Any = None) -> Any:
        r"""
        Return the system with rational coefficients whose solutions are the span of the given functions.

        INPUT:

        - ``functions`` -- a list of rational functions, times exponentials and constant powers of rational functions

        EXAMPLES::

            sage: from sage_dfinite import *
            sage: "x*Dx - 2" in WeylAlgebra("x,y").annihilator(["x^2*exp(y)"])
            True
        """
        from sage_dfinite.system import annihilator

        return annihilator(self, functions, proof, executor)

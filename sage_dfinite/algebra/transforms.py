"""Maps on the terms of an operator or vector that need the product: adjoint, Fourier transform, indicial terms."""

from __future__ import annotations

from collections.abc import Iterable

from sage_dfinite.algebra.scalars import by_derivations
from sage_dfinite.algebra.signature import Key, Signature, Terms
from sage_dfinite.kernel import operators


def require_polynomial(signature: Signature, indices: Iterable[int], job: str) -> None:
    """Refuse an algebra in which one of these variables is inverted."""
    for i in indices:
        if i in signature.inverted:
            raise ValueError(
                f"{job} needs coefficients that are polynomials in {signature.variables[i]}: "
                "clear denominators and use an algebra in which that variable is not inverted"
            )


def require_plain(signature: Signature, job: str) -> None:
    """Refuse a homogenized algebra."""
    if signature.homogenizer is not None:
        raise ValueError(f"{job} is not defined in a homogenized algebra: dehomogenize the operator first")


def adjoint(terms: Terms, signature: Signature) -> Terms:
    """Return the image under the anti-automorphism that sends each ``Dx`` to ``-Dx``."""
    n, one = signature.n, signature.scalars.one()
    return operators.add_all(
        signature.multiply({(0,) * n + orders + (0,) * len(signature.central): -one if sum(orders) % 2 else one}, c)
        for orders, c in by_derivations(signature, terms).items()
    )


def fourier(terms: Terms, signature: Signature, indices: Iterable[int], inverse: bool = False) -> Terms:
    """Send ``x`` to ``-Dx`` and ``Dx`` to ``x`` for these variables; the inverse has the other signs."""
    n, one, indices = signature.n, signature.scalars.one(), tuple(indices)
    require_polynomial(signature, indices, "the Fourier transform")
    groups: dict[Key, Terms] = {}
    for key, c in terms.items():
        left, right = [0] * signature.width, list(key)
        for i in indices:
            left[n + i], right[i], right[n + i] = key[i], key[n + i], 0
        sign = sum(key[n + i if inverse else i] for i in indices) % 2
        groups.setdefault(tuple(left), {})[tuple(right)] = -c if sign else c
    return operators.add_all(signature.multiply({left: one}, right) for left, right in groups.items())


def indicial_terms(terms: Terms, signature: Signature) -> Terms:
    """
    Return the indicial polynomial at the origin, with the exponents of the thetas and the central letters as keys.

    See Definition 5.2 of Chen, Kauers, Li and Zhang, Apparent singularities of D-finite systems (2019). The order
    is graded lexicographic with the last variable largest. No variable may be inverted.
    """
    n = signature.n

    def shift(key: Key) -> tuple[int, list[int]]:
        steps = [key[i] - key[n + i] for i in reversed(range(n))]
        return sum(steps), steps

    def in_thetas(key: Key) -> Terms:
        result = {(0,) * n + key[2 * n :]: terms[key]}
        for i in range(n):
            factor = enumerate(operators.falling_factorial(0, key[n + i]))
            result = operators.multiply({(0,) * i + (power,): c for power, c in factor if c}, result, 0)
        return result

    least = min(map(shift, terms), default=None)
    return operators.add_all(in_thetas(key) for key in terms if shift(key) == least)

"""
Pickles of systems, with their bases, made of plain data as those of ``algebra.storage`` are.

Saved files name ``load_system``, so it must keep its name and its module. In format 1 a module is
``(signature, rank, shifts, generators, bases, filtered bases, rational extension or None)``, followed by any
modules that were derived from it, such as the system in other coordinates. A basis is
``(signature, order, proved, elements)``, and a filtered one ``(order, algorithm, homogeneous basis)``.
An order is ``(width, weights, shifts, sequence, reverse, priorities, offsets)``; it describes the
comparison of terms, and nothing of how the kernel packs them.
"""

from __future__ import annotations

from typing import Any

from sage_dfinite.algebra.storage import (
    FORMAT,
    check_format,
    decode_signature,
    decode_terms,
    encode_signature,
    encode_terms,
)
from sage_dfinite.fuchsian.derived import derived_modules
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.groebner.filtered import FilteredBasis
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.system import System

Data = tuple[Any, ...]


def plain_integers(value: Any) -> Any:
    return tuple(map(plain_integers, value)) if isinstance(value, tuple) else int(value)


def _encode_order(order: TermOrder) -> Data:
    return plain_integers((order.width, order.weights, order.shifts, order.sequence, order.reverse,
                           order.priorities, order.offsets))


def _decode_order(data: Data) -> TermOrder:
    width, weights, shifts, sequence, reverse, priorities, offsets = data
    return TermOrder(width, weights, shifts, sequence, bool(reverse), priorities, offsets)


def _encode_basis(basis: Basis) -> Data:
    elements = tuple(encode_terms(basis.signature, vector) for vector in basis.primitive)
    return encode_signature(basis.signature), _encode_order(basis.order), basis.proved, elements


def _decode_basis(data: Data) -> Basis:
    signature = decode_signature(data[0])
    return Basis.of_known(signature, _decode_order(data[1]), [decode_terms(signature, v) for v in data[3]], data[2])


def _encode_module(module: Submodule) -> Data:
    return (
        encode_signature(module.signature), int(module.rank), plain_integers(module.shifts),
        tuple(encode_terms(module.signature, vector) for vector in module.vectors),
        tuple(_encode_basis(basis) for basis in module.bases.values()),
        tuple((_encode_order(order), algorithm, _encode_basis(basis.homogeneous))
              for (order, algorithm), basis in module.filtered_bases.items()),
        module.extension and _encode_module(module.extension),
        *map(_encode_module, derived_modules(module)),
    )


def _decode_module(data: Data) -> Submodule:
    signature_data, rank, shifts, vectors, bases, filtered_bases, extension, *derived = data
    signature = decode_signature(signature_data)
    module = Submodule(signature, [decode_terms(signature, vector) for vector in vectors], rank, shifts)
    module.bases = {basis.order: basis for basis in map(_decode_basis, bases)}
    for order_data, algorithm, basis in filtered_bases:
        order = _decode_order(order_data)
        module.filtered_bases[order, algorithm] = FilteredBasis(order, _decode_basis(basis))
    module.extension = extension and _decode_module(extension)
    derived_modules(module).extend(map(_decode_module, derived))
    return module


def reduce_system(module: Submodule, is_ideal: bool) -> tuple[Any, ...]:
    return load_system, (FORMAT, is_ideal, _encode_module(module))


def load_system(version: int, *data: Any) -> System:
    """Rebuild a pickled system."""
    check_format(version)
    is_ideal, module = data
    return System(_decode_module(module), is_ideal)

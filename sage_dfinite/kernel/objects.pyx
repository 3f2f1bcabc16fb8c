# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""
Coefficients that are Python objects: polynomials in parameters or variables, or algebraic numbers.

This arithmetic takes the GIL for each row, so it belongs on the caller's thread.
"""
cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.stdint cimport uint32_t

from .arithmetic cimport Arithmetic, Merge, Polynomial

cdef enum:
    COST_OF_A_TERM = 100  # against one modulo a prime


cdef int attach(list values, Polynomial* result) except -1:
    Py_INCREF(values)
    result.coefficients = <void*> values
    result.stride = 32
    return 0


@cython.final
cdef class Objects(Arithmetic):
    """
    Fraction-free arithmetic in an integral domain.

    ``domain`` supplies ``cofactors(a, b)``, which is ``(u, v)`` with ``a*v == b*u`` and ``v`` as small as can
    be, or ``None`` for one; ``primitive(values)``; ``derivative(value, variable)``; and
    ``size(value)``, the effort of multiplying by it.
    """

    cdef object domain
    cdef list sums  # None stands for zero

    def __init__(self, domain):
        self.domain = domain
        self.sums = []

    cdef int clear(self, uint32_t dirty) except -1 nogil:
        if dirty:
            with gil:
                self.sums = [None] * self.slots
        return 0

    cdef int reserve(self, uint32_t slots) except -1 nogil:
        with gil:
            self.sums.extend([None] * (slots - self.slots))
        self.slots = slots
        return 0

    cdef int add_multiple(self, const uint32_t* slots, const Polynomial* row, uint32_t start, factor) except -1:
        cdef uint32_t k
        cdef list values = <list> row.coefficients
        self.effort += row.length * (COST_OF_A_TERM + (0 if factor is None else self.domain.size(factor)))
        for k in range(start, row.length):
            PyErr_CheckSignals()
            term = values[k] if factor is None else factor * values[k]
            total = self.sums[slots[k]]
            self.sums[slots[k]] = term if total is None else total + term
        return 0

    cdef int add(self, const uint32_t* slots, const Polynomial* row, const Polynomial* factor,
                 uint32_t index) except -1 nogil:
        with gil:
            return self.add_multiple(slots, row, 0, None if factor == NULL else (<list> factor.coefficients)[index])

    cdef int is_nonzero(self, uint32_t slot) except -1 nogil:
        with gil:
            if self.sums[slot]:
                return True
            self.sums[slot] = None
            return False

    cdef int eliminate(self, const uint32_t* slots, const Polynomial* row, uint32_t in_use) except -1 nogil:
        cdef uint32_t k
        with gil:
            factor, scale = self.domain.cofactors(self.sums[slots[0]], (<list> row.coefficients)[0])
            self.sums[slots[0]] = None
            if scale is not None:
                for k in range(in_use):
                    if self.sums[k] is not None:
                        PyErr_CheckSignals()
                        self.effort += COST_OF_A_TERM
                        self.sums[k] = self.sums[k] * scale
            return self.add_multiple(slots, row, 1, -factor)

    cdef int collect(self, const uint32_t* slots, Polynomial* result) except -1 nogil:
        cdef uint32_t k
        with gil:
            values = [self.sums[slots[k]] for k in range(result.length)]
            for k in range(result.length):
                self.sums[slots[k]] = None
            return attach(self.domain.primitive(values), result)

    cdef int merge(self, const Polynomial* source, const Merge* plan, Polynomial* result) except -1 nogil:
        cdef uint32_t k
        with gil:
            values, merged = <list> source.coefficients, []
            for k in range(result.length):
                if plan[k].derived < 0:
                    merged.append(values[plan[k].moved])
                    continue
                value = values[plan[k].derived]
                if plan[k].factor < 0:
                    value = self.domain.derivative(value, ~plan[k].factor)
                elif plan[k].factor > 1:
                    value = value * plan[k].factor
                merged.append(value if plan[k].moved < 0 else values[plan[k].moved] + value)
            return attach(merged, result)

    cdef void release(self, Polynomial* polynomial) noexcept nogil:
        if polynomial.coefficients != NULL:
            with gil:
                Py_DECREF(<object> polynomial.coefficients)

    cdef int read(self, list values, Polynomial* result) except -1:
        return attach(values, result)

    cdef object write(self, const Polynomial* polynomial):
        return list(<list> polynomial.coefficients)

# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The first linear relation among the normal forms of ``v, s*v, s^2*v, ...`` modulo one prime."""
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Polynomial
from .modular cimport Modular, power_modulo
from .reduction cimport Reducer
from .table cimport Table


cdef void subtract(vector[int64_t]& sums, uint64_t factor, vector[uint32_t]& row, int64_t square) noexcept nogil:
    cdef size_t k
    cdef int64_t value
    for k in range(row.size()):
        value = sums[k] - <int64_t> (factor * row[k])
        sums[k] = value + ((value >> 63) & square)


cdef vector[uint32_t] scaled(vector[int64_t]& sums, uint64_t factor, uint32_t prime) except *:
    cdef vector[uint32_t] row = vector[uint32_t](sums.size())
    cdef size_t k
    for k in range(sums.size()):
        if sums[k]:
            row[k] = sums[k] % prime * factor % prime
    return row


def minimal_polynomial_modulo(Reducer reducer not None, operator, start):
    """The coefficients, lowest first, of the monic minimal polynomial of a monic ``operator``; one must exist."""
    cdef Modular arithmetic = <Modular?> reducer.arithmetic
    cdef uint32_t prime = arithmetic.moduli.prime[0]
    cdef int64_t square = <int64_t> prime * prime
    cdef Table columns = Table(reducer.layout)
    cdef vector[vector[uint32_t]] rows, combinations
    cdef vector[size_t] pivots
    cdef vector[int64_t] row, combination
    cdef Polynomial* polynomial
    cdef uint64_t scale = 1, factor  # the normal form of the current power is `scale` times its element
    cdef size_t k, first
    element = reducer.reduce(start)
    while element is not None:
        polynomial = reducer.element(element)
        first = columns.add_row(polynomial, polynomial.keys)
        row.assign(columns.count, 0)
        for k in range(polynomial.length):
            row[columns.rows[first + k]] = (<uint32_t*> polynomial.coefficients)[k] * scale
        combination.assign(rows.size() + 1, 0)
        combination[rows.size()] = 1
        for k in range(rows.size()):
            factor = row[pivots[k]] % prime
            if factor:
                subtract(row, factor, rows[k], square)
                subtract(combination, factor, combinations[k], square)
        first = 0
        while first < row.size() and (row[first] == 0 or row[first] % prime == 0):
            first += 1
        if first == row.size():
            return scaled(combination, 1, prime)
        factor = power_modulo(row[first] % prime, prime - 2, prime)
        pivots.push_back(first)
        rows.push_back(scaled(row, factor, prime))
        combinations.push_back(scaled(combination, factor, prime))
        element = reducer.reduce(element, operator)
        scale = scale * arithmetic.divisor % prime
    return [0] * <Py_ssize_t> rows.size() + [1]

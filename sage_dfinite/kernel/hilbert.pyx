# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Numerators of the Hilbert series of monomial ideals, by splitting at a pivot."""
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libcpp.map cimport map
from libcpp.vector cimport vector

ctypedef vector[int] Monomial
ctypedef map[int64_t, int64_t] Numerator


def hilbert_numerator(generators, grading):
    """The numerator for the quotient by an ideal with these minimal generators, as a dict from degrees."""
    cdef Numerator total
    cdef vector[Monomial] monomials = generators
    cdef vector[int64_t] weights = grading
    accumulate(monomials, weights, 0, total)
    return {term.first: term.second for term in total if term.second}


cdef bint divides(const Monomial& a, const Monomial& b) noexcept:
    cdef size_t letter
    for letter in range(a.size()):
        if a[letter] > b[letter]:
            return False
    return True


cdef int accumulate(vector[Monomial]& monomials, vector[int64_t]& weights, int64_t shift, Numerator& total) except -1:
    cdef size_t letter, pivot = 0, k, other
    cdef int count, most = 0, power = 0
    cdef vector[Monomial] quotients, minimal, outside
    PyErr_CheckSignals()
    for letter in range(weights.size()):
        count = 0
        for k in range(monomials.size()):
            count += monomials[k][letter] > 0
        if count > most:
            most, pivot = count, letter
    if most <= 1:
        return add_product(monomials, weights, shift, total)

    for k in range(monomials.size()):
        if monomials[k][pivot] and (power == 0 or monomials[k][pivot] < power):
            power = monomials[k][pivot]
    quotients = monomials
    for k in range(monomials.size()):
        if monomials[k][pivot]:
            quotients[k][pivot] -= power
        else:
            outside.push_back(monomials[k])
    # Only a generator that lost its pivot can come to divide another, and that other had none.
    for k in range(monomials.size()):
        for other in range(0 if monomials[k][pivot] else monomials.size()):
            if monomials[other][pivot] == power and divides(quotients[other], quotients[k]):
                break
        else:
            minimal.push_back(quotients[k])
    outside.push_back(Monomial(weights.size()))
    outside[outside.size() - 1][pivot] = power
    accumulate(outside, weights, shift, total)
    return accumulate(minimal, weights, shift + power * weights[pivot], total)


cdef int add_product(vector[Monomial]& coprime, vector[int64_t]& weights, int64_t shift, Numerator& total) except -1:
    cdef Numerator product, factor
    cdef int64_t degree
    cdef size_t k, letter
    product[shift] = 1
    for k in range(coprime.size()):
        degree = 0
        for letter in range(weights.size()):
            degree += weights[letter] * coprime[k][letter]
        factor = product
        for term in factor:
            product[term.first + degree] -= term.second
    for term in product:
        total[term.first] += term.second
    return 0

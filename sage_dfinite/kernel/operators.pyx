# cython: language_level=3
"""
Arithmetic on operators stored as dicts from exponent tuples to nonzero coefficients.

A key lists the exponents of ``x_1..x_n, Dx_1..Dx_n`` and of the central letters; the key of a vector
ends with its position. Exponents are Python integers, so they never wrap. No argument is changed.
"""

from cpython.exc cimport PyErr_CheckSignals


cdef inline int _accumulate(dict total, tuple key, object coefficient) except -1:
    PyErr_CheckSignals()
    previous = total.get(key)
    if previous is None:
        total[key] = coefficient
    else:
        coefficient = previous + coefficient
        if coefficient:
            total[key] = coefficient
        else:
            del total[key]
    return 0


def collect(pairs):
    """Return the sum of the terms given as pairs ``(key, coefficient)``."""
    cdef dict total = {}
    for key, coefficient in pairs:
        if coefficient:
            _accumulate(total, key, coefficient)
    return total


def add(dict left, dict right):
    """Return ``left + right``."""
    if len(left) < len(right):
        left, right = right, left
    cdef dict total = left.copy()
    for key, coefficient in right.items():
        _accumulate(total, key, coefficient)
    return total


def add_all(summands):
    """Return the sum of many dicts. Like terms are added in pairs, which keeps long coefficients cheap."""
    cdef dict columns = {}, total = {}
    cdef list column
    cdef Py_ssize_t i
    for terms in summands:
        for key, coefficient in terms.items():
            columns.setdefault(key, []).append(coefficient)
    for key, column in columns.items():
        i = 0
        while i + 1 < len(column):
            PyErr_CheckSignals()
            column.append(column[i] + column[i + 1])
            column[i] = column[i + 1] = None
            i += 2
        if column[i]:
            total[key] = column[i]
    return total


def negate(dict terms):
    """Return ``-terms``."""
    return {key: -coefficient for key, coefficient in terms.items()}


def subtract(dict left, dict right):
    """Return ``left - right``."""
    return add(left, negate(right))


def scale(factor, dict terms):
    """Return ``factor * terms``, with the scalar on the left."""
    cdef dict result = {}
    if factor:
        for key, coefficient in terms.items():
            PyErr_CheckSignals()
            result[key] = factor * coefficient
    return result


cdef dict _leibniz(dict terms, Py_ssize_t i, object m, Py_ssize_t n, Py_ssize_t h, object k, object derive):
    """Return ``Dx_i^m * terms``. With ``derive``, the variable lies in the coefficients."""
    cdef dict total = {}
    cdef list exponents
    for key, coefficient in terms.items():
        exponents = list(key)
        exponents[n + i] += m
        _accumulate(total, tuple(exponents), coefficient)
        factor = 1
        j = 0
        while j < m:
            if derive is None:
                if not exponents[i]:
                    break
                factor *= exponents[i]
                exponents[i] -= 1
            else:
                coefficient = derive(coefficient, i)
                if not coefficient:
                    break
            factor = factor * (m - j) // (j + 1)
            j += 1
            exponents[n + i] -= 1
            if h >= 0:
                exponents[h] += k
            _accumulate(total, tuple(exponents), coefficient if factor == 1 else coefficient * factor)
    return total


def multiply(dict left, dict right, Py_ssize_t n, Py_ssize_t h=-1, k=0, tuple inverted=(), derive=None):
    """
    Return the product of an operator and an operator or vector, by Leibniz's rule.

    ``h`` is the index in a key of the letter with ``Dx*x = x*Dx + h^k``, or -1. For ``i`` in ``inverted``,
    ``derive(c, i)`` is the derivative of a coefficient. With ``n = 0`` the product is commutative.
    """
    cdef dict total = {}, derived = {}, current
    cdef list exponents, steps
    cdef tuple key, prefix
    cdef Py_ssize_t i
    for key, coefficient in left.items():
        current = right
        for i in range(n):
            if key[n + i]:
                prefix = key[n:n + i + 1]
                if prefix not in derived:
                    derived[prefix] = _leibniz(current, i, key[n + i], n, h, k, derive if i in inverted else None)
                current = derived[prefix]
        steps = [i for i in range(len(key)) if key[i] and not n <= i < 2 * n]
        for other, factor in current.items():
            exponents = list(other)
            for i in steps:
                exponents[i] += key[i]
            _accumulate(total, tuple(exponents), coefficient * factor)
    return total


cdef object _degree(tuple key, tuple weights, object shifts):
    cdef Py_ssize_t i
    PyErr_CheckSignals()
    total = 0 if shifts is None else shifts[key[-1]]
    for i in range(len(weights)):
        if key[i]:
            total += weights[i] * key[i]
    return total


def degree(dict terms, weights, shifts=None):
    """Return the largest weighted degree of a term, or ``None`` for zero. Missing last weights are 0."""
    cdef tuple grading = tuple(weights)
    return max([_degree(key, grading, shifts) for key in terms], default=None)


def initial_form(dict terms, weights, shifts=None):
    """Return the terms of the largest weighted degree; ``shifts`` gives each position a degree."""
    cdef tuple grading = tuple(weights)
    top = degree(terms, grading, shifts)
    return {key: c for key, c in terms.items() if _degree(key, grading, shifts) == top}


def homogenize(dict terms, weights, shifts=None):
    """
    Fill each term up to the largest degree with a new letter of degree 1.

    ``weights`` has one integer for each letter. The new letter follows these, before a position.
    """
    cdef tuple grading = tuple(weights)
    cdef Py_ssize_t width = len(grading)
    top = degree(terms, grading, shifts)
    return {key[:width] + (int(top - _degree(key, grading, shifts)),) + key[width:]: c for key, c in terms.items()}


def f_homogenize(dict terms, weights, shifts=None):
    """Bring each term down to the least degree with a new letter of degree -1 (Oaku 1997, Definition 3.5)."""
    return homogenize(terms, [-w for w in weights], None if shifts is None else [-s for s in shifts])


def dehomogenize(dict terms, Py_ssize_t index):
    """Set the central letter at ``index`` of the keys to 1, and drop it."""
    return collect([(key[:index] + key[index + 1:], c) for key, c in terms.items()])


def falling_factorial(start, length):
    """Return the coefficients of ``(s + start) * (s + start - 1) * ...`` with ``length`` factors, lowest first."""
    cdef list coefficients = [1]
    for j in range(length):
        PyErr_CheckSignals()
        coefficients = [low + (start - j) * high for low, high in zip([0] + coefficients, coefficients + [0])]
    return coefficients


def psi(dict terms, Py_ssize_t n, Py_ssize_t t, Py_ssize_t width):
    """
    Return psi along the variable with index ``t`` (Oaku 1997, Definition 3.14).

    The keys lose ``t`` and ``Dt``, and gain ``s = t*Dt`` as their last letter, before a position.
    """
    cdef dict total = {}
    cdef tuple key, rest
    weights = [0] * width
    weights[t], weights[n + t] = -1, 1
    for key, c in initial_form(terms, weights).items():
        rest = key[:t] + key[t + 1:n + t] + key[n + t + 1:width]
        length = max(key[t], key[n + t])
        for power, factor in enumerate(falling_factorial(length - key[n + t], length)):
            if factor:
                _accumulate(total, rest + (power,) + key[width:], c * factor)
    return total

# distutils: language = c++
# cython: language_level=3
"""
What the reduction loop asks of its coefficients.

The loop moves monomials; an arithmetic does the sums, a whole row in each call. The remainder
lives in numbered slots, which are zero while they are not in use.
"""
from libc.stdlib cimport calloc, free


cdef void* allocate(size_t count, size_t size) except NULL nogil:
    cdef void* memory = calloc(count + 1, size)
    if memory == NULL:
        with gil:
            raise MemoryError("the Groebner basis engine ran out of memory")
    return memory


cdef class Arithmetic:
    """The abstract arithmetic. ``effort`` grows with the cost of its work, and paces the checks for an interrupt."""

    cdef int clear(self, uint32_t dirty) except -1 nogil:
        """Start a reduction. An interrupted one has left values in the first ``dirty`` slots."""
        raise NotImplementedError

    cdef int reserve(self, uint32_t slots) except -1 nogil:
        """Grow to this many slots."""
        raise NotImplementedError

    cdef int add(self, const uint32_t* slots, const Polynomial* row, const Polynomial* factor,
                 uint32_t index) except -1 nogil:
        """Add ``row``, times coefficient ``index`` of ``factor`` if there is one."""
        raise NotImplementedError

    cdef int is_nonzero(self, uint32_t slot) except -1 nogil:
        raise NotImplementedError

    cdef int eliminate(self, const uint32_t* slots, const Polynomial* row, uint32_t in_use) except -1 nogil:
        """Cancel ``slots[0]`` by a multiple of ``row``; the first ``in_use`` slots may be scaled for it."""
        raise NotImplementedError

    cdef int collect(self, const uint32_t* slots, Polynomial* result) except -1 nogil:
        """Move the slots into ``result``, monic or with the content taken out."""
        raise NotImplementedError

    cdef int merge(self, const Polynomial* source, const Merge* plan, Polynomial* result) except -1 nogil:
        raise NotImplementedError

    cdef size_t size_of(self, const Polynomial* polynomial) noexcept nogil:
        """Roughly the bytes that the coefficients take."""
        return 8 * <size_t> polynomial.stride * polynomial.length

    cdef void release(self, Polynomial* polynomial) noexcept nogil:
        free(polynomial.coefficients)

    cdef int read(self, list values, Polynomial* result) except -1:
        """Take coefficients from Python. A polynomial matters only up to a factor, so they may be scaled."""
        raise NotImplementedError

    cdef object write(self, const Polynomial* polynomial):
        raise NotImplementedError

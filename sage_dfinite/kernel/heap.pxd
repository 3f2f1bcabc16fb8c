# The live monomials of a remainder, largest on top. All is inline, so that a constant `words` folds away.
from libc.stdint cimport uint32_t, uint64_t

from .monomials cimport compare


cdef struct Live:
    # The first two words of a key, flipped so that they compare, and its id.
    uint64_t high
    uint64_t low
    uint32_t id


cdef struct Keys:
    # Where longer keys that start alike are compared.
    const uint64_t* by_id
    const uint64_t* flips
    int words


cdef extern from *:
    """
    #define WIDE(live) ((unsigned __int128)(live)->high << 64 | (live)->low)
    #define STARTS_LARGER(a, b) (WIDE(a) > WIDE(b))
    """
    bint STARTS_LARGER(const Live* a, const Live* b) noexcept nogil


cdef inline bint precedes(const Live* a, const Live* b, Keys keys) noexcept nogil:
    if keys.words > 2 and ((a.high ^ b.high) | (a.low ^ b.low)) == 0:
        return compare(keys.by_id + <size_t> a.id * keys.words + 2, keys.by_id + <size_t> b.id * keys.words + 2,
                       keys.flips + 2, keys.words - 2) > 0
    return STARTS_LARGER(a, b)


cdef inline void rise(Live* heap, size_t place, Live live, Keys keys) noexcept nogil:
    while place and precedes(&live, &heap[(place - 1) >> 1], keys):
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = live


cdef inline void push(Live* heap, size_t size, uint32_t id, Keys keys) noexcept nogil:
    cdef const uint64_t* key = keys.by_id + <size_t> id * keys.words
    cdef Live live
    live.high, live.low, live.id = key[0] ^ keys.flips[0], key[1] ^ keys.flips[1] if keys.words > 1 else 0, id
    rise(heap, size, live, keys)


cdef inline uint32_t pop(Live* heap, size_t size, Keys keys) noexcept nogil:
    # The hole sinks to a leaf without a branch, and the last entry rises from there.
    cdef uint32_t top = heap[0].id
    cdef size_t last = size - 1, place = 0, child = 1
    while child + 1 < last:
        child += precedes(&heap[child + 1], &heap[child], keys)
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    if child < last:
        heap[place] = heap[child]
        place = child
    rise(heap, place, heap[last], keys)
    return top

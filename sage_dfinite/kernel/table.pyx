# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The monomials met lately, as 32-bit ids in a hash table, and rows of such ids.

Polynomials hold their own keys, so the table is only a cache: it is emptied between degrees and stays small.
"""
cimport cython

cdef enum:
    FIRST_BITS = 10


cdef inline uint64_t hashed(const uint64_t* key, const uint64_t* change, int words) noexcept nogil:
    cdef uint64_t value = 0
    cdef int w
    for w in range(words):
        value = (value ^ (value >> 29) ^ (key[w] + change[w])) * 0x9E3779B97F4A7C15ULL
    return value


cdef inline void look_up(Table table, const Polynomial* polynomial, uint32_t* row, int words) noexcept nogil:
    cdef const uint64_t* change = table.change.data()
    cdef const uint64_t* key = polynomial.keys
    cdef uint64_t* keys = table.keys.data()
    cdef uint32_t* buckets = table.buckets.data()
    cdef size_t k, bucket, found, last = table.buckets.size() - 1
    cdef uint32_t count = table.count
    cdef uint64_t difference
    cdef int w, shift = table.shift
    for k in range(polynomial.length):
        bucket = hashed(key, change, words) >> shift
        while True:
            found = buckets[bucket]
            if found == 0:
                found = buckets[bucket] = count
                count += 1
                for w in range(words):
                    keys[found * words + w] = key[w] + change[w]
                break
            difference = 0
            for w in range(words):
                difference |= keys[found * words + w] ^ (key[w] + change[w])
            if difference == 0:
                break
            bucket = (bucket + 1) & last
        row[k] = found
        key += words
    table.count = count


@cython.final
cdef class Table:
    """Ids start at 1, and ``slot_of`` is 0 for a monomial that is not in the remainder."""

    def __init__(self, Layout layout not None):
        self.layout = layout
        self.change.resize(layout.words)
        self.reset()

    cdef int reset(self) except -1 nogil:
        # The next degree will be about as large as this one.
        cdef size_t expected = self.count
        self.count, self.rows_used = 1, 0
        self.buckets.clear()
        return self.grow(expected)

    cdef int grow(self, size_t count) except -1 nogil:
        """Make room for ``count`` ids, in buckets that are at most a quarter full."""
        cdef int bits = FIRST_BITS, w, words = self.layout.words
        cdef size_t known, bucket, size
        while (<size_t> 1 << bits) < 4 * count:
            bits += 1
        if bits > 32:
            with gil:
                raise MemoryError("the Groebner basis engine ran out of monomial ids")
        size = <size_t> 1 << bits
        if self.slot_of.size() < size // 4:
            self.keys.resize(size // 4 * words)
            self.choices.resize(size // 4)
            self.slot_of.resize(size // 4)
        self.buckets.assign(size, 0)
        self.shift = 64 - bits
        for w in range(words):
            self.change[w] = 0
        for known in range(1, self.count):
            bucket = hashed(&self.keys[known * words], self.change.data(), words) >> self.shift
            while self.buckets[bucket]:
                bucket = (bucket + 1) & (size - 1)
            self.buckets[bucket] = known
        return 0

    cdef Py_ssize_t add_row(self, const Polynomial* polynomial, const uint64_t* lead) except -1 nogil:
        """
        Append the ids of ``polynomial``, shifted so that ``lead`` leads; return where they start.

        ``lead`` must not point into the table, which may move.
        """
        cdef size_t start = self.rows_used, first_new = self.count, new
        cdef int w, words = self.layout.words
        cdef uint64_t overflow = 0
        cdef uint32_t* row
        if 4 * (first_new + polynomial.length) > self.buckets.size():
            self.grow(first_new + polynomial.length)
        if start + polynomial.length > self.rows.size():
            self.rows.resize(2 * (start + polynomial.length))
        for w in range(words):
            self.change[w] = lead[w] - polynomial.keys[w]
        row = self.rows.data() + start
        # Constant lengths let the compiler unroll the usual cases.
        if words == 1:
            look_up(self, polynomial, row, 1)
        elif words == 2:
            look_up(self, polynomial, row, 2)
        elif words == 3:
            look_up(self, polynomial, row, 3)
        else:
            look_up(self, polynomial, row, words)
        for new in range(first_new, self.count):
            self.choices[new] = Choice(-1, 0, 0, NULL)
            self.slot_of[new] = 0
            for w in range(words):
                overflow |= self.keys[new * words + w] & self.layout.guards[w]
        if overflow:
            self.layout.check(self.layout.guards.data())
        self.rows_used += polynomial.length
        return start

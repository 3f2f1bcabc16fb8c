# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
Packed polynomials, by number, with their cached multiples.

``Dx^b * g`` is computed once, from ``Dx^(b-1) * g``. Any other left factor commutes with what it
meets, so it only shifts the keys and shares the coefficients.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from .arithmetic cimport allocate
from .monomials cimport COEFFICIENT_PAIR, WEYL_PAIR, Relation, compare, read_field


@cython.no_gc
cdef class Store:
    """The polynomials of one computation."""

    def __init__(self, Layout layout not None, Arithmetic arithmetic not None):
        self.layout = layout
        self.arithmetic = arithmetic

    def __dealloc__(self):
        for polynomial in self.elements:
            self.destroy(polynomial)

    def load(self, dict terms):
        """Store a nonzero vector, given as a dict from exponents and position to coefficients; return its number."""
        cdef int words = self.layout.words, w
        cdef size_t k, count = len(terms)
        cdef vector[uint64_t] keys, ordered
        cdef vector[uint32_t] ranking
        cdef Polynomial* polynomial
        if not count:
            raise ValueError("the engine stores no zero vector")
        keys.resize(count * words)
        k = 0
        for exponents in terms:
            self.layout.pack(exponents, &keys[k * words])
            k += 1
        ranking = decreasing(keys.data(), count, self.layout)
        for k in ranking:
            for w in range(words):
                ordered.push_back(keys[k * words + w])
        values = list(terms.values())
        self.elements.push_back(NULL)
        polynomial = self.elements[self.elements.size() - 1] = self.blank(ordered.data(), count)
        self.arithmetic.read([values[k] for k in ranking], polynomial)
        return self.elements.size() - 1

    def leading_monomial(self, size_t index):
        return self.layout.unpack(self.element(index).keys)

    def support(self, size_t index):
        """The packed monomials as bytes, from the leading one down."""
        cdef Polynomial* polynomial = self.element(index)
        return (<char*> polynomial.keys)[:8 * <size_t> polynomial.length * self.layout.words]

    def monomials(self, size_t index):
        return self.layout.monomials(self.support(index))

    def coefficients(self, size_t index):
        return self.arithmetic.write(self.element(index))

    def sorted(self, indices):
        """These elements by increasing leading monomial."""
        cdef vector[uint64_t] leads
        cdef int w
        cdef size_t k
        indices = list(indices)
        for index in indices:
            for w in range(self.layout.words):
                leads.push_back(self.element(index).keys[w])
        cdef vector[uint32_t] ranking = decreasing(leads.data(), len(indices), self.layout)
        return [indices[k] for k in ranking][::-1]

    cdef Polynomial* element(self, size_t index) except NULL:
        if index >= self.elements.size() or self.elements[index] == NULL:
            raise IndexError(f"no element {index} is stored")
        return self.elements[index]

    cdef Polynomial* blank(self, const uint64_t* keys, uint32_t length) except NULL nogil:
        """A polynomial with these monomials and no coefficients yet; its header, multiples and keys are one block."""
        cdef size_t relations = self.layout.relations.size(), words = <size_t> length * self.layout.words
        cdef Polynomial* result = <Polynomial*> allocate(sizeof(Polynomial) + 8 * (relations + words), 1)
        result.multiples = <Polynomial**> (result + 1)
        result.keys = <uint64_t*> (result.multiples + relations)
        result.length = length
        memcpy(result.keys, keys, 8 * words)
        return result

    cdef void destroy(self, Polynomial* polynomial) noexcept nogil:
        if polynomial != NULL:
            self.drop_multiples(polynomial)
            self.arithmetic.release(polynomial)
            free(polynomial)

    cdef void drop_multiples(self, Polynomial* polynomial) noexcept nogil:
        cdef size_t relation
        cdef Polynomial* multiple
        cdef Polynomial* higher
        for relation in range(self.layout.relations.size()):
            # Powers of one letter are followed in a loop, so the depth of recursion is the number of letters.
            multiple = polynomial.multiples[relation]
            polynomial.multiples[relation] = NULL
            while multiple != NULL:
                higher = multiple.multiples[relation]
                multiple.multiples[relation] = NULL
                self.bytes_in_multiples -= footprint(self, multiple)
                self.destroy(multiple)
                multiple = higher

    cdef Polynomial* multiple(self, Polynomial* polynomial, const uint64_t* lead) except NULL nogil:
        """The multiple by right letters alone whose leading monomial has as many of each as ``lead``."""
        cdef size_t relation
        cdef int64_t missing
        cdef int letter
        for relation in range(self.layout.relations.size()):
            letter = self.layout.relations[relation].right
            missing = (read_field(lead, &self.layout.letter_fields[letter])
                       - read_field(polynomial.keys, &self.layout.letter_fields[letter]))
            for _ in range(missing):
                if polynomial.multiples[relation] == NULL:
                    polynomial.multiples[relation] = self.multiply(polynomial, relation)
                polynomial = polynomial.multiples[relation]
        return polynomial

    cdef Polynomial* multiply(self, const Polynomial* source, size_t number) except NULL nogil:
        """The right letter of a relation times ``source``: the shifted terms merged with the commutators."""
        cdef Relation relation = self.layout.relations[number]
        cdef int words = self.layout.words, w, side
        cdef const uint64_t* raised = &self.layout.units[relation.right * words]
        cdef const uint64_t* flips = self.layout.flips.data()
        cdef size_t length = source.length, moved = 0, derived, count = 0
        cdef int32_t factor = ~relation.left
        if self.plan.size() < 2 * length:
            self.merged_keys.resize((2 * length + 3) * words)
            self.plan.resize(2 * length)
        cdef uint64_t* change = self.merged_keys.data()
        cdef uint64_t* commuted = change + words
        cdef uint64_t* keys = commuted + words
        cdef uint64_t* key = keys
        for w in range(words):
            change[w] = self.layout.commutator[w]
            if relation.kind == WEYL_PAIR:
                change[w] -= self.layout.units[relation.left * words + w]

        for derived in range(length):
            if relation.kind != COEFFICIENT_PAIR:
                factor = self.layout.exponent(source.keys + derived * words, relation.left)
                if factor == 0:
                    continue
            for w in range(words):
                commuted[w] = source.keys[derived * words + w] + change[w]
            side = -1
            while moved < length:
                for w in range(words):
                    key[w] = source.keys[moved * words + w] + raised[w]
                side = compare(key, commuted, flips, words)
                if side <= 0:
                    break
                self.plan[count] = Merge(moved, -1, 0)
                moved, count, key = moved + 1, count + 1, key + words
            for w in range(words):
                key[w] = commuted[w]
            self.plan[count] = Merge(moved if side == 0 else -1, derived, factor)
            moved, count, key = moved + (side == 0), count + 1, key + words
        while moved < length:
            for w in range(words):
                key[w] = source.keys[moved * words + w] + raised[w]
            self.plan[count] = Merge(moved, -1, 0)
            moved, count, key = moved + 1, count + 1, key + words

        for w in range(words):
            commuted[w] = 0
            for moved in range(count):
                commuted[w] |= keys[moved * words + w]
        self.layout.check(commuted)
        if self.plan[0].derived >= 0:
            with gil:
                raise ValueError("the term order must make each product of two letters larger than their commutator")
        return finish(self, source, keys, count)


cdef Polynomial* finish(Store store, const Polynomial* source, const uint64_t* keys, size_t count) except NULL nogil:
    cdef Polynomial* result = store.blank(keys, count)
    cdef bint merged = False
    try:
        store.arithmetic.merge(source, store.plan.data(), result)
        merged = True
    finally:
        if not merged:
            store.destroy(result)
    store.arithmetic.effort += count
    store.bytes_in_multiples += footprint(store, result)
    return result


cdef inline size_t footprint(Store store, const Polynomial* polynomial) noexcept nogil:
    return 8 * <size_t> polynomial.length * store.layout.words + store.arithmetic.size_of(polynomial)


cdef extern from *:
    """
    #include <algorithm>
    #include <numeric>
    static std::vector<uint32_t> rank_keys(const uint64_t* keys, size_t count, const uint64_t* flips, int words) {
        std::vector<uint32_t> ranking(count);
        std::iota(ranking.begin(), ranking.end(), 0);
        std::stable_sort(ranking.begin(), ranking.end(), [=](size_t a, size_t b) {
            int w = 0;
            while (w + 1 < words && keys[a * words + w] == keys[b * words + w]) w++;
            return (keys[a * words + w] ^ flips[w]) > (keys[b * words + w] ^ flips[w]);
        });
        return ranking;
    }
    """
    vector[uint32_t] rank_keys(const uint64_t* keys, size_t count, const uint64_t* flips, int words) except +


cdef vector[uint32_t] decreasing(const uint64_t* keys, size_t count, Layout layout) except *:
    return rank_keys(keys, count, layout.flips.data(), layout.words)

# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The critical pairs of a growing basis, thinned by the chain criterion (Gebauer and Moeller).

The product criterion is false in a Weyl algebra; it is used only for two operators that commute.
"""
cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Polynomial
from .monomials cimport COEFFICIENT_PAIR, Layout, compare, divides, larger_fields, read_field
from .store cimport Store


cdef struct Member:
    uint32_t element
    uint32_t priority
    int64_t excess          # of the sugar over the degree of the leading monomial
    uint64_t left_letters   # a bit for each relation, modulo 64
    uint64_t right_letters
    bint redundant


cdef struct Pair:
    int64_t sugar
    uint32_t older
    uint32_t newer


@cython.final
cdef class Pairs:
    """Pairs leave by sugar, then by their least common multiple. ``grading`` and ``shifts`` give the degrees."""

    cdef Store store
    cdef Layout layout
    cdef int words
    cdef vector[int64_t] grading, shifts
    cdef vector[Member] members
    cdef vector[uint64_t] leads  # exponents alone
    cdef vector[Pair] pairs
    cdef vector[uint64_t] lcms   # whole keys
    cdef vector[uint64_t] colon
    cdef size_t first

    def __init__(self, Store store not None, grading, shifts):
        self.store, self.layout, self.words = store, store.layout, store.layout.words
        self.grading, self.shifts = grading, shifts

    def __len__(self):
        return self.pairs.size()

    cdef int64_t degree_of(self, const uint64_t* key) noexcept:
        cdef int letter
        cdef int64_t degree = self.shifts[self.layout.position_of[read_field(key, &self.layout.position_field)]]
        for letter in range(self.layout.width):
            degree += self.grading[letter] * self.layout.exponent(key, letter)
        return degree

    def largest_degree(self, size_t index):
        cdef Polynomial* polynomial = self.store.element(index)
        cdef int64_t largest = self.degree_of(polynomial.keys)
        cdef size_t k
        for k in range(1, polynomial.length):
            largest = max(largest, self.degree_of(polynomial.keys + k * self.words))
        return largest

    def add(self, size_t index, sugar=None):
        """
        Add an element, whose leading monomial no member's divides; return the members that it makes redundant.
        """
        cdef Polynomial* polynomial = self.store.element(index)
        cdef Member member = self.describe(polynomial)
        cdef size_t newest = self.members.size(), other
        cdef int w
        member.element = index
        member.excess = 0 if sugar is None else sugar - self.degree_of(polynomial.keys)
        self.members.push_back(member)
        for w in range(self.words):
            self.leads.push_back(polynomial.keys[w] & self.layout.exponent_masks[w])
        self.drop_chained(newest)
        self.add_minimal_pairs(newest)
        redundant = []
        for other in range(newest):
            if self.is_rival(other, newest) and divides(self.lead(newest), self.lead(other),
                                                        self.layout.exponent_guards.data(), self.words):
                self.members[other].redundant = True
                redundant.append(self.members[other].element)
        return redundant

    def last_colon_ideal(self):
        """Minimal generators of the quotient of the older leading monomials by the newest."""
        cdef const uint64_t* lead = self.lead(self.members.size() - 1)
        cdef size_t k
        cdef int letter
        return [[read_field(&self.colon[k * self.words], &self.layout.letter_fields[letter])
                 - read_field(lead, &self.layout.letter_fields[letter]) for letter in range(self.layout.width)]
                for k in range(self.colon.size() // self.words)]

    def peek(self):
        """The next pair as ``(sugar, element, element)``, or ``None``."""
        cdef size_t k, best = 0
        if self.pairs.empty():
            return None
        for k in range(1, self.pairs.size()):
            if self.pairs[k].sugar < self.pairs[best].sugar or (
                    self.pairs[k].sugar == self.pairs[best].sugar
                    and compare(&self.lcms[k * self.words], &self.lcms[best * self.words],
                                self.layout.flips.data(), self.words) < 0):
                best = k
        self.first = best
        return (self.pairs[best].sugar, self.members[self.pairs[best].older].element,
                self.members[self.pairs[best].newer].element)

    def pop(self):
        """Remove the pair that ``peek`` has just given."""
        self.remove(self.first)

    def drop_below(self, int64_t sugar):
        cdef Py_ssize_t k
        for k in range(<Py_ssize_t> self.pairs.size() - 1, -1, -1):
            if self.pairs[k].sugar < sugar:
                self.remove(k)

    cdef inline uint64_t* lead(self, size_t member) noexcept:
        return &self.leads[member * self.words]

    cdef inline bint is_rival(self, size_t other, size_t newest) noexcept:
        return not self.members[other].redundant and self.members[other].priority == self.members[newest].priority

    cdef void remove(self, size_t k) noexcept:
        cdef int w
        self.pairs[k] = self.pairs.back()
        self.pairs.pop_back()
        for w in range(self.words - 1, -1, -1):
            self.lcms[k * self.words + w] = self.lcms.back()
            self.lcms.pop_back()

    cdef Member describe(self, const Polynomial* polynomial):
        cdef Member member = Member(0, read_field(polynomial.keys, &self.layout.position_field), 0, 0, 0, False)
        cdef vector[uint64_t] present = vector[uint64_t](self.words)
        cdef size_t k
        for k in range(<size_t> polynomial.length * self.words):
            present[k % self.words] |= polynomial.keys[k]
        for k in range(self.layout.relations.size()):
            relation = self.layout.relations[k]
            if relation.kind == COEFFICIENT_PAIR or read_field(present.data(),
                                                               &self.layout.letter_fields[relation.left]):
                member.left_letters |= <uint64_t> 1 << k % 64
            if read_field(present.data(), &self.layout.letter_fields[relation.right]):
                member.right_letters |= <uint64_t> 1 << k % 64
        return member

    cdef bint is_lcm(self, const uint64_t* a, const uint64_t* b, const uint64_t* exponents) noexcept:
        cdef int w
        for w in range(self.words):
            if larger_fields(a[w], b[w], self.layout.exponent_guards[w], self.layout.capacity) != exponents[w]:
                return False
        return True

    cdef int drop_chained(self, size_t newest) except -1:
        """Drop the old pairs that follow from two smaller pairs with the newest member."""
        cdef vector[uint64_t] exponents = vector[uint64_t](self.words)
        cdef const uint64_t* lead = self.lead(newest)
        cdef Py_ssize_t k
        cdef int w
        for k in range(<Py_ssize_t> self.pairs.size() - 1, -1, -1):
            for w in range(self.words):
                exponents[w] = self.lcms[k * self.words + w] & self.layout.exponent_masks[w]
            if (divides(lead, exponents.data(), self.layout.exponent_guards.data(), self.words)
                    and self.members[self.pairs[k].older].priority == self.members[newest].priority
                    and not self.is_lcm(lead, self.lead(self.pairs[k].older), exponents.data())
                    and not self.is_lcm(lead, self.lead(self.pairs[k].newer), exponents.data())):
                self.remove(k)
        return 0

    cdef int add_minimal_pairs(self, size_t newest) except -1:
        """Pair the newest member with one older member for each minimal least common multiple."""
        cdef const uint64_t* guards = self.layout.exponent_guards.data()
        cdef vector[uint64_t] lcm = vector[uint64_t](self.words)
        cdef vector[uint32_t] partners
        cdef size_t other, k, kept
        cdef int w, words = self.words
        self.colon.clear()
        for other in range(newest):
            if not self.is_rival(other, newest):
                continue
            for w in range(words):
                lcm[w] = larger_fields(self.lead(other)[w], self.lead(newest)[w], guards[w], self.layout.capacity)
            for k in range(partners.size()):
                if divides(&self.colon[k * words], lcm.data(), guards, words):
                    if divides(lcm.data(), &self.colon[k * words], guards, words) and self.is_better(other, partners[k],
                                                                                                     newest):
                        partners[k] = other
                    break
            else:
                kept = 0
                for k in range(partners.size()):
                    if not divides(lcm.data(), &self.colon[k * words], guards, words):
                        partners[kept] = partners[k]
                        for w in range(words):
                            self.colon[kept * words + w] = self.colon[k * words + w]
                        kept += 1
                partners.resize(kept)
                self.colon.resize(kept * words)
                partners.push_back(other)
                self.colon.insert(self.colon.end(), lcm.begin(), lcm.end())
        for other in partners:
            if not self.is_product(other, newest):
                self.layout.lcm(self.polynomial(other).keys, self.polynomial(newest).keys, lcm.data())
                self.lcms.insert(self.lcms.end(), lcm.begin(), lcm.end())
                self.pairs.push_back(Pair(self.degree_of(lcm.data())
                                          + max(self.members[other].excess, self.members[newest].excess),
                                          other, newest))
        return 0

    cdef inline Polynomial* polynomial(self, size_t member) noexcept:
        return self.store.elements[self.members[member].element]

    cdef bint is_better(self, size_t partner, size_t rival, size_t newest) noexcept:
        if self.is_product(rival, newest):
            return False
        return self.is_product(partner, newest) or self.polynomial(partner).length < self.polynomial(rival).length

    cdef bint is_product(self, size_t a, size_t b) noexcept:
        """Whether two operators commute visibly and have coprime leading monomials."""
        cdef int w
        if (self.layout.rank > 1 or not self.layout.offsets.empty()
                or self.members[a].left_letters & self.members[b].right_letters
                or self.members[a].right_letters & self.members[b].left_letters):
            return False
        for w in range(self.words):
            if self.lead(a)[w] + self.lead(b)[w] != larger_fields(self.lead(a)[w], self.lead(b)[w],
                                                                  self.layout.exponent_guards[w], self.layout.capacity):
                return False
        return True

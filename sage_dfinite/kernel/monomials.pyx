# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
Monomials packed into machine words.

A key holds the weights of the term order, then the exponents in tie-break order, then the
position. So a product is a sum of keys and a comparison is a comparison of words. Every field
has a guard bit, which a sum that does not fit must set: exponents cannot wrap unnoticed.
"""
cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM


cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* container)


WEYL = WEYL_PAIR
EULER = EULER_PAIR
COEFFICIENT = COEFFICIENT_PAIR
MAX_CAPACITY = 30
MAX_WEIGHT = 1 << 24


class FieldOverflow(OverflowError):
    """A monomial does not fit the layout; a wider one may do."""


def _place(widths):
    """Put fields of these widths into words, the first on top; no field straddles two words."""
    places, word, free = [], 0, 64
    for width in widths:
        if width > free:
            word, free = word + 1, 64
        free -= width
        places.append((word, free))
    return places, word + 1


def _field_widths(order, int capacity):
    """The widths, guard bit included, of the weights, the exponents, the position and any trailing letters."""
    widths = []
    for row, shifts in zip(order.weights, order.shifts):
        bits = max(capacity + max(map(abs, row), default=0).bit_length(), max(map(abs, shifts)).bit_length() + 1)
        widths.append(bits + 1 + (min(*row, *shifts, 0) < 0))
    position = (len(order.priorities) - 1).bit_length() + 1
    return widths + [capacity + 1] * len(order.sequence) + [position] + [capacity + 1] * len(order.trailing)


@cython.final
cdef class Layout:
    """
    The packing for one term order and one set of relations.

    ``order`` has the fields of ``TermOrder``. ``relations`` lists ``(kind, left, right)``, and
    ``homogenizer`` is ``(letter, k)`` or ``None``. Exponents get at least ``capacity`` bits.
    """

    def __init__(self, order, relations, homogenizer, int capacity):
        cdef int letter, position, w
        cdef Field field
        if any(abs(weight) > MAX_WEIGHT for row in (*order.weights, *order.shifts) for weight in row):
            raise OverflowError(f"weights and shifts must be at most {MAX_WEIGHT} in size")
        self.width, self.rank = order.width, len(order.priorities)
        self.words = _place(_field_widths(order, capacity))[1]
        while capacity < 14 and _place(_field_widths(order, capacity + 1))[1] == self.words:
            capacity += 1
        self.capacity = capacity
        widths = _field_widths(order, capacity)
        places = _place(widths)[0]
        letters = [*[None] * len(order.weights), *order.sequence, None, *order.trailing]

        self.flips.assign(self.words, 0)
        self.guards.assign(self.words, 0)
        self.exponent_guards.assign(self.words, 0)
        self.exponent_masks.assign(self.words, 0)
        self.commutator.assign(self.words, 0)
        self.units.assign(self.width * self.words, 0)
        self.letter_fields.assign(self.width, Field(0, 0, 0))
        for index, ((word, shift), width) in enumerate(zip(places, widths)):
            field = Field(word, shift, (1 << (width - 1)) - 1)
            self.guards[field.word] |= (field.mask + 1) << field.shift
            if index < len(order.weights):
                row, shifts = order.weights[index], order.shifts[index]
                self.weight_fields.push_back(field)
                self.biases.push_back((field.mask + 1) // 2 if min(*row, *shifts, 0) < 0 else 0)
                for letter in range(self.width):
                    self.weights.push_back(row[letter])
                    self.units[letter * self.words + field.word] += <uint64_t> self.weights.back() << field.shift
                for position in range(self.rank):
                    self.shifts.push_back(shifts[position])
            elif letters[index] is not None:
                letter = letters[index]
                self.letter_fields[letter] = field
                self.units[letter * self.words + field.word] += <uint64_t> 1 << field.shift
                self.exponent_guards[field.word] |= (field.mask + 1) << field.shift
                self.exponent_masks[field.word] |= field.mask << field.shift
                if order.reverse and letter not in order.trailing:
                    self.flips[field.word] |= field.mask << field.shift
            else:
                self.position_field = field

        self.priority_of = order.priorities
        self.position_of = sorted(range(self.rank), key=order.priorities.__getitem__)
        if order.offsets:
            self.offsets = [exponent for offset in order.offsets for exponent in offset]
        for kind, left, right in relations:
            self.relations.push_back(Relation(kind, left, right))
        if homogenizer is not None:
            letter = homogenizer[0]
            if homogenizer[1] >> capacity:
                raise FieldOverflow
            for w in range(self.words):
                self.commutator[w] = <uint64_t> homogenizer[1] * self.units[letter * self.words + w]

    def monomials(self, bytes support not None):
        """The exponents and position of each of some packed keys."""
        cdef const uint64_t* keys = <const uint64_t*> <char*> support
        cdef Py_ssize_t k
        return [self.unpack(keys + k * self.words) for k in range(len(support) // (8 * self.words))]

    cdef int pack(self, tuple exponents, uint64_t* key) except -1:
        cdef int letter, w
        cdef size_t row
        cdef int64_t value
        cdef int position = exponents[self.width]
        cdef Field* field
        if not 0 <= position < self.rank:
            raise ValueError(f"position {position} is not below the rank {self.rank}")
        for w in range(self.words):
            key[w] = 0
        for letter in range(self.width):
            value = exponents[letter]
            if not self.offsets.empty():
                value += self.offsets[position * self.width + letter]
            field = &self.letter_fields[letter]
            if <uint64_t> value > field.mask:
                raise FieldOverflow
            key[field.word] |= <uint64_t> value << field.shift
        for row in range(self.weight_fields.size()):
            value = self.biases[row] + self.shifts[row * self.rank + position]
            for letter in range(self.width):
                field = &self.letter_fields[letter]
                value += self.weights[row * self.width + letter] * <int64_t> read_field(key, field)
            field = &self.weight_fields[row]
            if <uint64_t> value > field.mask:
                raise FieldOverflow
            key[field.word] |= <uint64_t> value << field.shift
        key[self.position_field.word] |= <uint64_t> self.priority_of[position] << self.position_field.shift
        return 0

    cdef tuple unpack(self, const uint64_t* key):
        cdef int letter
        cdef object entry
        cdef tuple exponents = PyTuple_New(self.width + 1)
        for letter in range(self.width + 1):
            entry = (self.exponent(key, letter) if letter < self.width
                     else self.position_of[read_field(key, &self.position_field)])
            Py_INCREF(entry)
            PyTuple_SET_ITEM(exponents, letter, entry)
        PyObject_GC_UnTrack(<void*> exponents)  # integers make no cycle, and a basis has many terms
        return exponents

    cdef int check(self, const uint64_t* key) except -1 nogil:
        cdef int w
        for w in range(self.words):
            if key[w] & self.guards[w]:
                with gil:
                    raise FieldOverflow
        return 0

    cdef inline int64_t exponent(self, const uint64_t* key, int letter) noexcept nogil:
        cdef int64_t value = read_field(key, &self.letter_fields[letter])
        if self.offsets.empty():
            return value
        return value - self.offsets[self.position_of[read_field(key, &self.position_field)] * self.width + letter]

    cdef int lcm(self, const uint64_t* a, const uint64_t* b, uint64_t* key) except -1 nogil:
        cdef int letter, w
        cdef int64_t missing
        for w in range(self.words):
            key[w] = a[w]
        for letter in range(self.width):
            missing = read_field(b, &self.letter_fields[letter]) - read_field(a, &self.letter_fields[letter])
            if missing > 0:
                for w in range(self.words):
                    key[w] += missing * self.units[letter * self.words + w]
                self.check(key)
        return 0

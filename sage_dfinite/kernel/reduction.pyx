# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The reduction loop: the same for every kind of coefficient, and free of the GIL.

The remainder is a heap of live monomials, each with a slot of the arithmetic. The shortest
reducer wins, and the older of two equally short ones, so a replay makes the same choices.
"""
cimport cython
from cpython.exc cimport PyErr_CheckSignals

from .arithmetic cimport Arithmetic
from .heap cimport pop, push
from .monomials cimport Field, Layout, divides, read_field
from .table cimport Choice

cdef enum:
    EFFORT_BETWEEN_POLLS = 1 << 18
    MOST_ROW_ENTRIES = 1 << 26
    MOST_BYTES_IN_MULTIPLES = 1 << 30


class EffortExceeded(Exception):
    """The reducer has passed its limit of effort. Only the reduction under way is lost."""


@cython.final
@cython.no_gc
cdef class Reducer(Store):
    """
    A store in which enlisted elements reduce the others.

    ``monitor`` is called with ``degree`` every few milliseconds and may raise. Terms whose first weight
    is at most ``floor`` are left as they are. Each reduction returns the number of its result, which
    is right up to a factor, or ``None`` for zero.
    """

    def __init__(self, Layout layout not None, Arithmetic arithmetic not None, monitor=None, floor=None):
        Store.__init__(self, layout, arithmetic)
        self.table = Table(layout)
        self.monitor = monitor
        self.limit_effort(None)
        if floor is not None:
            self.floor = max(0, layout.biases[0] + floor + 1)
        self.lead.resize(layout.words)
        self.exponents.resize(layout.words)
        self.by_length.resize(layout.rank)
        self.leads_by_length.resize(layout.rank)

    @property
    def effort(self):
        """The work so far, in units of about one term modulo one prime."""
        return self.arithmetic.effort

    def limit_effort(self, limit):
        """Raise ``EffortExceeded`` soon after the total effort passes ``limit``; ``None`` lifts the limit."""
        self.effort_limit = <uint64_t> -1 if limit is None else limit

    def enlist(self, uint32_t index):
        """Let this element reduce from now on."""
        cdef Polynomial* polynomial = self.element(index)
        cdef uint32_t priority = read_field(polynomial.keys, &self.layout.position_field)
        cdef size_t place = self.by_length[priority].size(), serial = self.enlisted.size()
        cdef int w, words = self.layout.words
        self.enlisted.push_back(Enlisted(index, polynomial.length, priority, 0, True))
        for w in range(words):
            self.enlisted_leads.push_back(polynomial.keys[w] & self.layout.exponent_masks[w])
        while place and self.enlisted[self.by_length[priority][place - 1]].length > polynomial.length:
            place -= 1
        self.by_length[priority].insert(self.by_length[priority].begin() + place, serial)
        self.leads_by_length[priority].insert(self.leads_by_length[priority].begin() + place * words,
                                              self.enlisted_leads.end() - words, self.enlisted_leads.end())
        self.serial_of.resize(self.elements.size(), -1)
        self.serial_of[index] = serial

    def dismiss(self, uint32_t index):
        """Stop this element from reducing."""
        if index >= self.serial_of.size() or self.serial_of[index] < 0:
            return
        cdef uint32_t serial = self.serial_of[index], priority = self.enlisted[serial].priority
        cdef size_t place = 0, words = self.layout.words
        while self.by_length[priority][place] != serial:
            place += 1
        self.by_length[priority].erase(self.by_length[priority].begin() + place)
        self.leads_by_length[priority].erase(self.leads_by_length[priority].begin() + place * words,
                                             self.leads_by_length[priority].begin() + (place + 1) * words)
        self.enlisted[serial].active = False
        self.serial_of[index] = -1
        self.drop_multiples(self.elements[index])

    def discard(self, uint32_t index):
        """Free an element for good."""
        self.dismiss(index)
        self.destroy(self.element(index))
        self.elements[index] = NULL

    def forget_monomials(self):
        """Empty the cache of monomials and rows, when the next reductions will meet other ones."""
        self.table.reset()

    def reducers_used(self):
        """The elements that took part in the last reduction as reducers."""
        return list(self.used)

    def is_below_floor(self, uint32_t index):
        return self.floor > 0 and read_field(self.element(index).keys, &self.layout.weight_fields[0]) < self.floor

    def reduce(self, uint32_t index, left=None):
        """Reduce an element, or its product with the element ``left``, which lies in position 0, on the left."""
        cdef Polynomial* polynomial = self.element(index)
        cdef Polynomial* factor = NULL
        cdef int w, words = self.layout.words
        cdef uint32_t k
        cdef vector[uint64_t] one
        if left is not None:
            factor = self.element(left)
            one.resize(words)
            self.layout.pack((0,) * (self.layout.width + 1), one.data())
        with nogil:
            self.begin()
            for k in range(1 if factor == NULL else factor.length):
                for w in range(words):
                    self.lead[w] = polynomial.keys[w] + (0 if factor == NULL else factor.keys[k * words + w] - one[w])
                self.layout.check(self.lead.data())
                self.add_multiple(polynomial, factor, k)
            self.run()
        return self.result()

    def reduce_pair(self, uint32_t first, uint32_t second):
        """Reduce the S-pair of two elements that lead in the same position."""
        cdef Polynomial* a = self.element(first)
        cdef Polynomial* b = self.element(second)
        cdef uint32_t id
        with nogil:
            self.begin()
            self.layout.lcm(a.keys, b.keys, self.lead.data())
            self.add_multiple(a, NULL, 0)
            b = self.multiple(b, self.lead.data())
            id = self.take_largest()
            self.arithmetic.is_nonzero(self.table.slot_of[id] - 1)
            self.cancel(id, self.table.add_row(b, self.lead.data()), b)
            self.run()
        return self.result()

    def reduce_tail(self, uint32_t index):
        """Reduce all terms but the first of an enlisted element, in place; return whether it changed."""
        cdef Polynomial* polynomial = self.element(index)
        cdef int w
        with nogil:
            self.begin()
            for w in range(self.layout.words):
                self.lead[w] = polynomial.keys[w]
            self.add_multiple(polynomial, NULL, 0)
            self.keep(self.take_largest())
            self.run()
        cdef uint32_t reduced = self.result()
        if self.used.empty():
            self.destroy(self.elements[reduced])
            self.elements.pop_back()
            return False
        self.discard(index)
        self.elements[index] = self.elements[reduced]
        self.elements.pop_back()
        self.enlist(index)
        return True

    cdef int begin(self) except -1 nogil:
        if self.bytes_in_multiples > MOST_BYTES_IN_MULTIPLES:
            for polynomial in self.elements:
                if polynomial != NULL:
                    self.drop_multiples(polynomial)
            self.table.reset()
        if self.unfinished or self.table.rows_used > MOST_ROW_ENTRIES:
            self.table.reset()
        self.arithmetic.clear(self.slots_in_use if self.unfinished else 0)
        self.unfinished = True
        self.reductions += 1
        self.slots_in_use = self.live = 0
        self.free_slots.clear()
        self.remainder_slots.clear()
        self.remainder_keys.clear()
        self.used.clear()
        return 0

    cdef int poll(self) except -1 nogil:
        self.next_poll = self.arithmetic.effort + EFFORT_BETWEEN_POLLS
        with gil:
            PyErr_CheckSignals()
            if self.monitor is not None:
                self.monitor(self.degree)
            if self.arithmetic.effort > self.effort_limit:
                raise EffortExceeded
        return 0

    cdef inline Keys heap_keys(self) noexcept nogil:
        return Keys(self.table.keys.data(), self.layout.flips.data(), self.layout.words)

    cdef inline uint32_t take_largest(self) noexcept nogil:
        self.live -= 1
        return pop(self.heap.data(), self.live + 1, self.heap_keys())

    cdef int spread(self, size_t row, uint32_t length) except -1 nogil:
        """Make the monomials of a row live, and put their slots into ``row_slots``."""
        cdef const uint32_t* ids = self.table.rows.data() + row
        cdef uint32_t* slot_of = self.table.slot_of.data()
        cdef uint32_t k, slot
        if self.row_slots.size() < length:
            self.row_slots.resize(2 * length)
        if self.heap.size() < self.live + length:
            self.heap.resize(2 * (self.live + length))
        if self.arithmetic.slots < self.slots_in_use + length:
            self.arithmetic.reserve((self.slots_in_use + length) * 3 // 2)
        cdef uint32_t* slots = self.row_slots.data()
        cdef Keys keys = self.heap_keys()
        for k in range(length):
            slot = slot_of[ids[k]]
            if slot == 0:
                if self.free_slots.empty():
                    self.slots_in_use += 1
                    slot = self.slots_in_use
                else:
                    slot = self.free_slots.back()
                    self.free_slots.pop_back()
                slot_of[ids[k]] = slot
                push(self.heap.data(), self.live, ids[k], keys)
                self.live += 1
            slots[k] = slot - 1
        return 0

    cdef int add_multiple(self, Polynomial* polynomial, const Polynomial* factor, uint32_t index) except -1 nogil:
        """Add the multiple of ``polynomial`` that ``self.lead`` leads."""
        polynomial = self.multiple(polynomial, self.lead.data())
        self.spread(self.table.add_row(polynomial, self.lead.data()), polynomial.length)
        return self.arithmetic.add(self.row_slots.data(), polynomial, factor, index)

    cdef inline int cancel(self, uint32_t id, size_t row, const Polynomial* multiple) except -1 nogil:
        """Cancel the monomial just taken from the heap."""
        self.spread(row, multiple.length)
        self.arithmetic.eliminate(self.row_slots.data(), multiple, self.slots_in_use)
        self.free_slots.push_back(self.table.slot_of[id])
        self.table.slot_of[id] = 0
        return 0

    cdef inline int keep(self, uint32_t id) except -1 nogil:
        """Put the monomial just taken from the heap into the result."""
        cdef int w
        self.remainder_slots.push_back(self.table.slot_of[id] - 1)
        self.table.slot_of[id] = 0
        for w in range(self.layout.words):
            self.remainder_keys.push_back(self.table.keys[<size_t> id * self.layout.words + w])
        return 0

    cdef int32_t choose(self, uint32_t id) noexcept nogil:
        """The serial number of the reducer for a monomial, or -1. Only reducers new to it are tried."""
        cdef Choice* choice = &self.table.choices[id]
        cdef int w, words = self.layout.words
        cdef const uint64_t* key = &self.table.keys[<size_t> id * words]
        cdef const uint64_t* guards = self.layout.exponent_guards.data()
        cdef uint64_t* exponents = self.exponents.data()
        cdef uint32_t priority = read_field(key, &self.layout.position_field)
        cdef size_t serial, place, count = self.by_length[priority].size()
        cdef const uint64_t* leads = self.leads_by_length[priority].data()
        cdef int32_t best = choice.reducer
        cdef bint valid = best < 0 or self.enlisted[best].active
        if valid and choice.checked == self.enlisted.size():
            return best
        if self.floor and read_field(key, <Field*> self.layout.weight_fields.data()) < self.floor:
            return -1
        for w in range(words):
            exponents[w] = key[w] & self.layout.exponent_masks[w]
        if valid and 2 * (self.enlisted.size() - choice.checked) < count:
            for serial in range(choice.checked, self.enlisted.size()):
                if (divides(&self.enlisted_leads[serial * words], exponents, guards, words)
                        and self.enlisted[serial].active and self.enlisted[serial].priority == priority
                        and (best < 0 or self.enlisted[serial].length < self.enlisted[best].length)):
                    best = serial
        else:
            if words == 2:
                place = first_divisor(leads, count, exponents, guards, 2)
            elif words == 3:
                place = first_divisor(leads, count, exponents, guards, 3)
            else:
                place = first_divisor(leads, count, exponents, guards, words)
            best = self.by_length[priority][place] if place < count else -1
        choice.checked = self.enlisted.size()
        if best != choice.reducer:
            choice.reducer = best
            choice.multiple = NULL
        return best

    cdef int run(self) except -1 nogil:
        cdef uint32_t id
        cdef int32_t serial
        cdef int w, words = self.layout.words
        cdef size_t row
        cdef Polynomial* multiple
        while self.live:
            if self.arithmetic.effort >= self.next_poll:
                self.poll()
            id = self.take_largest()
            self.arithmetic.effort += 8
            if not self.arithmetic.is_nonzero(self.table.slot_of[id] - 1):
                self.free_slots.push_back(self.table.slot_of[id])
                self.table.slot_of[id] = 0
                continue
            serial = self.choose(id)
            if serial < 0:
                self.keep(id)
                continue
            if self.enlisted[serial].last_used != self.reductions:
                self.enlisted[serial].last_used = self.reductions
                self.used.push_back(self.enlisted[serial].element)
            multiple, row = self.table.choices[id].multiple, self.table.choices[id].row
            if multiple == NULL:
                for w in range(words):
                    self.lead[w] = self.table.keys[<size_t> id * words + w]
                multiple = self.multiple(self.elements[self.enlisted[serial].element], self.lead.data())
                row = self.table.add_row(multiple, self.lead.data())
                self.table.choices[id].multiple, self.table.choices[id].row = multiple, row
            self.cancel(id, row, multiple)
        return 0

    cdef object result(self):
        cdef Polynomial* polynomial
        if self.remainder_slots.empty():
            self.unfinished = False
            return None
        self.elements.push_back(NULL)
        with nogil:
            polynomial = self.blank(self.remainder_keys.data(), self.remainder_slots.size())
            self.elements[self.elements.size() - 1] = polynomial
            self.arithmetic.collect(self.remainder_slots.data(), polynomial)
        self.unfinished = False
        return self.elements.size() - 1


cdef inline size_t first_divisor(const uint64_t* leads, size_t count, const uint64_t* exponents,
                                 const uint64_t* guards, int words) noexcept nogil:
    cdef size_t place
    cdef uint64_t borrows
    cdef int w
    for place in range(count):
        borrows = 0
        for w in range(words):
            borrows |= (exponents[w] - leads[place * words + w]) & guards[w]
        if borrows == 0:
            return place
    return count

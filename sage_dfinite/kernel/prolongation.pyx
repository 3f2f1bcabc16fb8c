# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The linear span of the derivatives of some vectors of operators, at one point modulo a prime."""
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp.map cimport map
from libcpp.pair cimport pair
from libcpp.vector cimport vector

ctypedef vector[int] Exponents
ctypedef pair[int, int] Entry  # a column and its value
ctypedef vector[Entry] Row

cdef enum:
    BLOCK = 24  # rows that are combined at random, so that those in the span cost one reduction together


cdef struct Term:
    int64_t value  # at the point
    Exponents x
    Exponents d  # the exponents of the derivations, then the position


cdef struct Operator:
    vector[Term] terms
    vector[Term] jets  # here ``x`` tells how often the coefficient of ``d`` was differentiated
    int order
    int done  # derivatives of lower order than this are in the span


cdef class Prolongation:
    """
    An echelon form of the rows ``D^b * P`` of order at most ``level``, whose columns are the derivatives by order.

    ``point`` has a nonzero residue for each variable, then one for each central letter, and ``prime`` is below
    ``2^31``. ``shifts`` gives each position an order, at least 0. With probability about ``1/prime`` a block of rows
    adds too little to the span; it never adds too much.
    """
    cdef int n
    cdef int64_t prime
    cdef uint64_t state
    cdef vector[int64_t] point, inverses, dense
    cdef vector[int] shifts, orders, counts
    cdef vector[vector[int]] starts  # the first column of each order and position
    cdef vector[vector[int64_t]] monomials  # [g][j]: how many have degree below g in j letters
    cdef vector[vector[int64_t]] binomials  # modulo the prime
    cdef vector[Operator] operators
    cdef vector[Row] pivots  # by column: monic, the leading entry first
    cdef readonly int64_t rows, rank, effort

    def __init__(self, int n, int64_t prime, point, shifts, uint64_t seed):
        self.n, self.prime, self.point, self.shifts, self.state = n, prime, point, shifts, seed
        self.inverses = [self.power(value, prime - 2) for value in point[:n]]

    def add(self, dict terms, int order):
        """Take a vector with residues as coefficients, and a bound on its order, for the next ``raise_to``."""
        cdef Operator operator
        cdef Term term
        cdef Exponents key
        cdef int i, n = self.n
        operator.order, operator.done = order, 0
        for monomial, value in terms.items():
            key, term.value = monomial, value
            for i in range(<int>self.point.size()):
                term.value = term.value * self.power(self.point[i], key[i if i < n else n + i]) % self.prime
            term.x.assign(key.begin(), key.begin() + n)
            term.d.assign(key.begin() + n, key.begin() + 2 * n)
            term.d.push_back(key.back())
            operator.terms.push_back(term)
        self.operators.push_back(operator)

    def raise_to(self, int level):
        """Put all rows of order at most ``level`` into the span."""
        cdef int order
        cdef size_t number
        cdef vector[Row] pending
        cdef Operator* operator
        for order in range(level + 1):
            if order == <int>self.starts.size():
                self.add_columns()
            for number in range(self.operators.size()):
                operator = &self.operators[number]
                if operator.order + operator.done == order:
                    self.add_jets(operator)
                    self.add_rows(operator, pending)
                    operator.done += 1
            self.absorb(pending)
            pending.clear()

    def free_columns(self):
        """For each order, the number of the columns in which no row of the span leads."""
        return self.counts

    cdef int64_t power(self, int64_t base, int64_t exponent) noexcept:
        cdef int64_t result = 1
        while exponent:
            if exponent & 1:
                result = result * base % self.prime
            base, exponent = base * base % self.prime, exponent >> 1
        return result

    cdef int add_columns(self) except -1:
        cdef int order = self.starts.size(), total = self.pivots.size(), j, shift
        cdef vector[int] starts
        cdef vector[int64_t] line
        if order == 0:
            self.monomials.push_back(vector[int64_t](self.n + 1))
        line.assign(self.n + 1, 1)
        for j in range(1, self.n + 1):
            line[j] = line[j - 1] + self.monomials[order][j]
        self.monomials.push_back(line)
        line.assign(order + 1, 1)
        for j in range(1, order):
            line[j] = (self.binomials[order - 1][j - 1] + self.binomials[order - 1][j]) % self.prime
        self.binomials.push_back(line)
        for shift in self.shifts:
            starts.push_back(total)
            if shift <= order:
                total += self.monomials[order - shift + 1][self.n - 1]
        self.starts.push_back(starts)
        self.counts.push_back(total - self.pivots.size())
        self.effort += self.counts.back()
        self.orders.resize(total, order)
        self.dense.resize(total)
        self.pivots.resize(total)
        return 0

    cdef int add_jets(self, Operator* operator) except -1:
        """Evaluate the derivatives of order ``done`` of the coefficients."""
        cdef map[pair[Exponents, Exponents], int64_t] sums
        cdef pair[Exponents, Exponents] key
        cdef Term jet
        cdef size_t number
        key.first.resize(self.n)
        for number in range(operator.terms.size()):
            key.second = operator.terms[number].d
            self.differentiate(operator.terms[number].x, operator.terms[number].value, 0, operator.done, key, sums)
        for entry in sums:
            jet.x, jet.d, jet.value = entry.first.first, entry.first.second, entry.second % self.prime
            if jet.value:
                operator.jets.push_back(jet)
        return 0

    cdef int differentiate(self, Exponents& x, int64_t value, int first, int times, pair[Exponents, Exponents]& key,
                           map[pair[Exponents, Exponents], int64_t]& sums) except -1:
        cdef int i
        cdef int64_t factor
        self.effort += 8
        if times == 0:
            sums[key] += value
            return 0
        for i in range(first, self.n):
            if key.first[i] < x[i]:
                factor = (x[i] - key.first[i]) * self.inverses[i] % self.prime
                key.first[i] += 1
                self.differentiate(x, value * factor % self.prime, i, times - 1, key, sums)
                key.first[i] -= 1
        return 0

    cdef int add_rows(self, Operator* operator, vector[Row]& pending) except -1:
        """Make the rows with ``|b| = done``."""
        cdef Exponents b = Exponents(self.n)
        cdef int i, moved
        b[0] = operator.done
        while True:
            PyErr_CheckSignals()
            self.add_row(operator, b, pending)
            i = 0
            while i < self.n - 1 and b[i] == 0:
                i += 1
            if i == self.n - 1:
                return 0
            moved, b[i] = b[i], 0
            b[0] = moved - 1
            b[i + 1] += 1

    cdef int add_row(self, Operator* operator, Exponents& b, vector[Row]& pending) except -1:
        """Make ``D^b * P`` by Leibniz's rule. It is a pivot if it leads in a free column, and else is left pending."""
        cdef map[int, int64_t] sums
        cdef Row row
        cdef Term* jet
        cdef size_t number
        cdef int i, degree, column, position
        cdef int64_t value
        for number in range(operator.jets.size()):
            jet = &operator.jets[number]
            value, degree, column, position = jet.value, 0, 0, jet.d[self.n]
            for i in range(self.n):
                if jet.x[i] > b[i]:
                    break
                if jet.x[i]:
                    value = value * self.binomials[b[i]][jet.x[i]] % self.prime
                column += self.monomials[degree][i]
                degree += jet.d[i] + b[i] - jet.x[i]
            else:
                sums[-(self.starts[degree + self.shifts[position]][position] + column)] += value
        for entry in sums:
            if entry.second % self.prime:
                row.push_back(Entry(-entry.first, entry.second % self.prime))
        self.rows += 1
        self.effort += 8 * operator.jets.size()
        if row.empty():
            return 0
        if self.pivots[row[0].first].empty():
            return self.adopt(row)
        pending.push_back(row)
        return 0

    cdef int adopt(self, Row& row) except -1:
        cdef int64_t inverse = self.power(row[0].second, self.prime - 2)
        cdef size_t k
        for k in range(row.size()):
            row[k].second = row[k].second * inverse % self.prime
        self.pivots[row[0].first] = row
        self.counts[self.orders[row[0].first]] -= 1
        self.rank += 1
        return 0

    cdef int absorb(self, vector[Row]& pending) except -1:
        """Reduce rows one by one while that gives pivots, and then random combinations of the rest of the block."""
        cdef size_t first = 0, last, k
        while first < pending.size():
            self.subtract(pending[first], 1)
            first += 1
            if not self.reduce():
                last = min(first + BLOCK, pending.size())
                while True:
                    for k in range(first, last):
                        self.state = self.state * 6364136223846793005ULL + 1442695040888963407ULL
                        self.subtract(pending[k], (self.state >> 24) % <uint64_t>self.prime)
                    if not self.reduce():
                        break
                first = last
        return 0

    cdef inline void subtract(self, Row& row, int64_t factor) noexcept:
        cdef int64_t square = self.prime * self.prime, value
        cdef int64_t* dense = self.dense.data()
        cdef Entry* entries = row.data()
        cdef size_t k
        for k in range(row.size()):
            value = dense[entries[k].first] - factor * entries[k].second
            dense[entries[k].first] = value + ((value >> 63) & square)
        self.effort += row.size()

    cdef bint reduce(self) except -1:
        """Empty the dense row, and tell whether it gave a pivot."""
        cdef Row remainder
        cdef int column
        cdef int64_t value
        PyErr_CheckSignals()
        self.effort += self.dense.size() // 2
        for column in range(<int>self.dense.size() - 1, -1, -1):
            if self.dense[column]:
                value = self.dense[column] % self.prime
                if value and self.pivots[column].empty():
                    remainder.push_back(Entry(column, value))
                elif value:
                    self.subtract(self.pivots[column], value)
                self.dense[column] = 0
        if remainder.empty():
            return False
        self.adopt(remainder)
        return True

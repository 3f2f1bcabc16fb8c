"""A plain, slow Buchberger algorithm, which shares no code with the engine."""

from itertools import combinations


def times_letter(letter, vector, n):
    """One letter times a dict from (exponents..., position) to coefficients."""
    result = {}
    for key, c in vector.items():
        raised = list(key)
        raised[letter] += 1
        result[tuple(raised)] = result.get(tuple(raised), 0) + c
        if n <= letter < 2 * n and key[letter - n]:
            lowered = list(key)
            lowered[letter - n] -= 1
            result[tuple(lowered)] = result.get(tuple(lowered), 0) + c * key[letter - n]
    return {key: c for key, c in result.items() if c}


def multiple_leading_with(target, vector, key, n):
    lead = max(vector, key=key)
    scale = vector[lead]
    for letter in reversed(range(len(target) - 1)):
        for _ in range(target[letter] - lead[letter]):
            vector = times_letter(letter, vector, n)
    return {term: c / scale for term, c in vector.items()}


def combination(left, factor, right):
    total = {term: left.get(term, 0) + factor * right.get(term, 0) for term in {*left, *right}}
    return {term: c for term, c in total.items() if c}


def divides(small, large):
    return small[-1] == large[-1] and all(a <= b for a, b in zip(small, large, strict=True))


def normal_form(vector, basis, key, n):
    remainder, leads = {}, [max(g, key=key) for g in basis]
    while vector:
        term = max(vector, key=key)
        reducer = next((g for g, lead in zip(basis, leads, strict=True) if divides(lead, term)), None)
        if reducer is None:
            remainder[term] = vector[term]
            vector = {other: c for other, c in vector.items() if other != term}
        else:
            vector = combination(vector, -vector[term], multiple_leading_with(term, reducer, key, n))
    return remainder


def reduced_basis(vectors, key, n, most_elements=25):
    """The reduced monic basis by increasing leading term, or None if it grows too large for this algorithm."""
    basis = [vector for vector in vectors if vector]
    pairs = list(combinations(range(len(basis)), 2))

    def lcm(pair):
        return tuple(map(max, *(max(basis[i], key=key) for i in pair)))

    while pairs:
        pair = min(pairs, key=lambda pair: key(lcm(pair)))
        pairs.remove(pair)
        if len({max(basis[i], key=key)[-1] for i in pair}) == 1:
            first, second = (multiple_leading_with(lcm(pair), basis[i], key, n) for i in pair)
            if remainder := normal_form(combination(first, -1, second), basis, key, n):
                pairs += [(i, len(basis)) for i in range(len(basis))]
                basis.append(remainder)
                if len(basis) > most_elements or len(remainder) > 40:
                    return None
    minimal = []
    for g in sorted(basis, key=lambda g: key(max(g, key=key))):
        if not any(divides(max(other, key=key), max(g, key=key)) for other in minimal):
            minimal.append(g)
    reduced = [normal_form(g, [other for other in minimal if other is not g], key, n) for g in minimal]
    return [multiple_leading_with(max(g, key=key), g, key, n) for g in reduced]

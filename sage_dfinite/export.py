"""A system as input for Singular, Macaulay2 and Risa/Asir."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import count

from sage.rings.rational_field import QQ

from sage_dfinite.algebra.printing import TextPrinter
from sage_dfinite.algebra.scalars import flat_fraction
from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.groebner.submodule import Submodule

# No program reserves such a name. Macaulay2 keeps its outputs in o1, o2, ..., and "do" is a keyword of Risa/Asir.
SAFE_NAME = re.compile("[a-np-z][0-9]*")


def _safe_names(names: Iterable[str]) -> dict[str, str]:
    """Keep the safe names, and shorten each other one to its first letter and a number."""
    names = tuple(names)
    safe = {name: name for name in names if SAFE_NAME.fullmatch(name)}
    for name in names:
        if name not in safe:
            letter = name[0].lower() if SAFE_NAME.fullmatch(name[0].lower()) else "v"
            numbers = (str(k) if k else re.sub("[^0-9]", "", name) for k in count())
            safe[name] = next(letter + number for number in numbers if letter + number not in safe.values())
    return safe


class _Spelling:
    """The names and generators of a system, in the notation that the three programs share."""

    def __init__(self, module: Submodule, is_ideal: bool, prefix: str) -> None:
        self.module, self.is_ideal = module, is_ideal
        signature: Signature = module.signature
        self.signature, ground = signature, signature.ground
        algebraic = () if ground is QQ else (ground.variable_name(),)
        self.names = _safe_names((*signature.variables, *signature.central, *signature.parameters, *algebraic))
        self.algebraic, self.parameters, self.variables, self.central, self.inverted = (
            [self.names[name] for name in group]
            for group in (algebraic, signature.parameters, signature.variables, signature.central,
                          signature.inverted_names)
        )
        self.derivations = [prefix + x for x in self.variables]
        self.letters = self.variables + self.derivations + self.central
        self.homogenizer = None if signature.homogenizer is None else self.central[signature.homogenizer[0]]
        self.minimal_polynomial = "".join(str(ground.polynomial().change_variable_name(z)) for z in self.algebraic)
        self._printer = TextPrinter(signature)
        self._printer.names = self.algebraic + self.parameters + self.inverted + self.letters

    def _row(self, vector: Vector) -> list[str]:
        entries: list[Terms] = [{} for _ in range(self.module.rank)]
        for key, number in flat_fraction(self.signature, vector)[0].items():
            coordinates = self.signature.to_ground(number).list() if self.algebraic else [number]
            for power, c in enumerate(coordinates):
                if c:
                    entries[key[-1]][(power,) * len(self.algebraic) + key[:-1]] = c
        return [self._printer.polynomial(terms) for terms in entries]

    def rows(self, with_minimal_polynomial: bool = False) -> list[list[str]]:
        """The generators without denominators; at least one."""
        rank, rows = self.module.rank, [self._row(vector) for vector in self.module.vectors]
        if with_minimal_polynomial:
            rows += [[self.minimal_polynomial if i == j else "0" for j in range(rank)] for i in range(rank)]
        return rows or [["0"] * rank]

    def listing(self, with_minimal_polynomial: bool) -> str:
        """One generator a line: operators, or rows in square brackets."""
        form = "  {}" if self.is_ideal else "  [{}]"
        return ",\n".join(form.format(", ".join(row)) for row in self.rows(with_minimal_polynomial))

    def notes(self, with_minimal_polynomial: bool = False) -> list[str]:
        """What a reader must know to interpret the input."""
        signature = self.signature
        notes = [f"{new} stands for {_ascii(old)}." for old, new in self.names.items() if new != old]
        if signature.ground is not signature.number_field:
            z = self.algebraic[0]
            notes += [f"{_ascii(str(g))} is {signature.to_ground(g).polynomial(z)}."
                      for g in signature.number_field.gens()]
        if with_minimal_polynomial:
            notes.append(f"{self.algebraic[0]} is algebraic: its minimal polynomial is among the generators.")
        if self.inverted:
            notes.append(f"Denominators are cleared: the system is I over rational functions in "
                         f"{', '.join(self.inverted)}.")
        if any(self.module.shifts):
            notes.append(f"The unknowns have the degrees {', '.join(map(str, self.module.shifts))}.")
        return notes


def _ascii(name: str) -> str:
    return name.encode("ascii", "backslashreplace").decode()


def _singular(module: Submodule, is_ideal: bool) -> list[str]:
    text = _Spelling(module, is_ideal, "D")
    adjoined = bool(text.algebraic and text.parameters)  # Singular's fields are algebraic or transcendental, not both
    letters = text.letters + text.algebraic * adjoined
    field = ", ".join(["0", *(text.parameters or text.algebraic)])
    n, size = len(text.variables), len(letters)
    commutator = f"{text.homogenizer}^2" if text.homogenizer else "1"
    return [
        *(f"// {note}" for note in text.notes(adjoined)),
        f"ring R = ({field}), ({', '.join(letters)}), dp;",
        *([f"minpoly = {text.minimal_polynomial};"] if text.algebraic and not adjoined else []),
        " ".join([f"matrix C[{size}][{size}];", *(f"C[{i},{n + i}] = {commutator};" for i in range(1, n + 1))]),
        "def D = nc_algebra(1, C); setring D;",
        f"{'ideal' if is_ideal else 'module'} I =\n{text.listing(adjoined)};",
    ]


def _macaulay2(module: Submodule, is_ideal: bool) -> list[str]:
    text = _Spelling(module, is_ideal, "D")
    lines = [*(f"-- {note}" for note in text.notes()), 'needsPackage "Dmodules";']
    lines.append(f"K = frac(QQ[{', '.join(text.parameters)}]);" if text.parameters else "K = QQ;")
    if text.algebraic:
        lines += [f"A = K[{text.algebraic[0]}];", f"K = toField(A/({text.minimal_polynomial}));"]
    relations = [f"{x} => {d}" for x, d in zip(text.variables, text.derivations, strict=True)]
    letters = text.letters
    if text.homogenizer:
        letters = [*(x for x in letters if x != text.homogenizer), text.homogenizer]
        relations.append(text.homogenizer)
    lines.append(f"D = K[{', '.join(letters)}, WeylAlgebra => {{{', '.join(relations)}}}];")
    # Macaulay2 writes the generators of a module as columns.
    body = "},\n  {".join(", ".join(entries) for entries in zip(*text.rows(), strict=True))
    return [*lines, f"I = {'ideal' if is_ideal else 'image'} matrix(D, {{\n  {{{body}}}}});"]


def _asir(module: Submodule, is_ideal: bool) -> list[str]:
    text = _Spelling(module, is_ideal, "d")
    # Risa/Asir pairs the two halves of the list of letters, and an odd one at the end homogenizes.
    # So each central letter gets a derivation, which occurs nowhere.
    half = [x for x in text.variables + text.central + text.algebraic if x != text.homogenizer]
    letters = [*half, *("d" + x for x in half), *([text.homogenizer] if text.homogenizer else [])]
    adjoined = bool(text.algebraic)
    return [
        *(f"/* {note} */" for note in text.notes(adjoined)),
        f"V = [{', '.join(letters)}]$",
        f"I = [\n{text.listing(adjoined)}]$",
    ]


WRITERS: dict[str, Callable[[Submodule, bool], list[str]]] = {
    "singular": _singular, "macaulay2": _macaulay2, "asir": _asir,
}


def export(module: Submodule, is_ideal: bool, program: str) -> str:
    """The input that defines the system as ``I`` in a program."""
    choices = ", ".join(map(repr, WRITERS))
    if not isinstance(program, str):
        raise TypeError(f"the program must be named by a string, one of {choices}, not by {type(program).__name__}")
    writer = WRITERS.get({"m2": "macaulay2", "risa/asir": "asir"}.get(program.lower(), program.lower()))
    if writer is None:
        raise ValueError(f"cannot export to {program!r}: choose one of {choices}")
    if not module.signature.width:
        raise ValueError("the algebra has no variables, so the system is a matrix over a field: use its gens()")
    return "\n".join(writer(module, is_ideal)) + "\n"

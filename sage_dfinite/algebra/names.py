"""Names of variables and parameters: reading, ordering, and choosing new ones."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from typing import Any

from sage_dfinite.algebra.syntax import NAME


def fresh_name(wanted: str, taken: Container[str]) -> str:
    """Return ``wanted``, with as many underscores appended as make it new."""
    while wanted in taken:
        wanted += "_"
    return wanted


def fresh_names(wanted: Iterable[str], taken: Iterable[str]) -> tuple[str, ...]:
    """Return distinct new names, each as near as possible to the wanted one."""
    used, names = set(taken), []
    for name in wanted:
        names.append(fresh_name(name, used))
        used.add(names[-1])
    return tuple(names)


def natural_order(names: Iterable[str]) -> tuple[str, ...]:
    """Sort names so that ``x2`` comes before ``x10``."""

    def key(name: str) -> tuple[list[Any], str]:
        return [int(part) if i % 2 else part for i, part in enumerate(re.split("([0-9]+)", name))], name

    return tuple(sorted(names, key=key))


def read_names(names: Any) -> tuple[str, ...]:
    """Read ``"x,y"``, ``"x y"``, one generator, or a sequence of strings or generators."""
    if names is None:
        return ()
    if isinstance(names, str):
        text = names.strip("\ufeff \t\r\n")
        parts = re.split(r"\s*,\s*|\s+", text) if text else []
    elif isinstance(names, Iterable) and not hasattr(names, "parent"):
        parts = [str(name).strip() for name in names]
    else:
        parts = [str(names)]
    for name in parts:
        if not (re.fullmatch(NAME, name) and name[0].isalpha() and name.replace("_", "").isalnum()):
            raise ValueError(f"{name!r} is not a name: use a letter, followed by letters, digits or underscores")
    return tuple(parts)


def check_distinct(names: Iterable[str]) -> None:
    """Refuse a name that occurs twice."""
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(
                f"the name {name} is used twice: variables, derivations, parameters, central variables "
                "and generators of the number field need distinct names"
            )
        seen.add(name)

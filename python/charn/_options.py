"""Keyword options, checked for their types and written as the command's flags."""

from __future__ import annotations

import difflib
import functools
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from charn import _native
from charn._labels import text
from charn._messages import checked

Flags = tuple[str, ...]
Writer = Callable[[str, Any], list[str]]


class Options(TypedDict, total=False):
    """The options of `detect`."""

    alpha: float | None
    look_for: str | Sequence[str] | None
    min_shift: float | str | None
    direction: Literal["up", "down"] | None
    firm: bool
    near: Any
    radius: int | None
    known: Any
    history: int | None
    min_gap: int | None
    max_changes: int | None
    changes: int | None
    mean: str | None
    scale: str | None
    noise: str | None
    trend: str | None
    period: float | str | None
    transform: Literal["auto", "none", "log"] | None
    method: str | None
    strategy: str | None
    rule: str | None
    zeta: float | None
    circular: bool
    explain: bool
    all_changes: bool
    seed: int | None


def _require(holds: bool, name: str, value: object, kind: str) -> None:
    if not holds:
        raise TypeError(f"{name} must be {kind}, not {value!r}")


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def number(name: str, value: Any) -> list[str]:
    _require(_is_number(value), name, value, "a number")
    return [repr(float(value))]


def count(name: str, value: Any) -> list[str]:
    _require(
        _is_number(value) and isinstance(value, numbers.Integral), name, value, "a whole number"
    )
    if value < 0:
        raise ValueError(f"{name} is {value}, but it must not be negative")
    return [str(value)]


def word(name: str, value: Any) -> list[str]:
    _require(isinstance(value, str), name, value, "a string")
    return [value]


def word_or_number(name: str, value: Any) -> list[str]:
    _require(isinstance(value, str) or _is_number(value), name, value, "a number or a string")
    return [str(value)]


def switch(name: str, value: Any) -> list[str]:
    _require(isinstance(value, bool | np.bool_), name, value, "True or False")
    return [""] if value else []


def label(_: str, value: Any) -> list[str]:
    return [text(value)]


def several(one: Writer) -> Writer:
    """A writer for one such value, or a list of them."""

    def write(name: str, value: Any) -> list[str]:
        is_list = isinstance(value, Iterable) and not isinstance(value, str)
        return [cell for each in (value if is_list else [value]) for cell in one(name, each)]

    return write


def areas(name: str, value: Any) -> list[str]:
    """A label, a pair or slice of them for a range, or a list of those."""
    if isinstance(value, slice):
        value = (value.start, value.stop)
    if isinstance(value, tuple) and len(value) == 2:
        return ["..".join("" if end is None else text(end) for end in value)]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [cell for each in value for cell in areas(name, each)]
    return [text(value)]


FAMILIES: dict[str, Writer] = dict.fromkeys(["mean", "scale", "noise"], word)
FILTERS: dict[str, Writer] = {"min_shift": word_or_number, "direction": word}
DETECT: dict[str, Writer] = {
    **FAMILIES,
    **FILTERS,
    **dict.fromkeys(["alpha", "zeta"], number),
    **dict.fromkeys(["radius", "history", "min_gap", "max_changes", "changes", "seed"], count),
    **dict.fromkeys(["trend", "transform", "method", "strategy", "rule"], word),
    **dict.fromkeys(["firm", "circular", "explain", "all_changes"], switch),
    "look_for": several(word),
    "near": areas,
    "known": several(label),
    "period": word_or_number,
}


def flags(options: Mapping[str, object], writers: Mapping[str, Writer]) -> Flags:
    """The flags for the options that are not None."""
    written: list[str] = []
    for name, value in options.items():
        if name not in writers:
            close = difflib.get_close_matches(name, writers, 1)
            hint = (
                f"did you mean {close[0]}?" if close else f"they are {', '.join(sorted(writers))}"
            )
            raise TypeError(f"there is no option {name}; {hint}")
        if value is not None:
            flag = "--" + name.replace("_", "-")
            written += [
                flag if writers[name] is switch else f"{flag}={cell}"
                for cell in writers[name](name, value)
            ]
    return tuple(written)


def thread_count(threads: int | None) -> int | None:
    if threads is not None and not 1 <= int(count("threads", threads)[0]) <= 1024:
        raise ValueError(f"threads is {threads}, but it must be from 1 to 1024")
    return threads


@functools.lru_cache(maxsize=64)
def analysis(given: Flags) -> _native.Analysis:
    return checked(_native.Analysis, given)

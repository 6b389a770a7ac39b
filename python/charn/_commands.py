"""`test`, `fit`, `power` and `simulate`."""

from __future__ import annotations

import copy
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from charn import _native
from charn._messages import checked, warn
from charn._options import FAMILIES, Writer, count, flags, label, number, several, switch, word
from charn._series import Floats, as_series, for_binding

Numbers = float | Sequence[float] | None
Counts = int | Sequence[int] | None


class Answer(Mapping[str, Any]):
    """The fields of a command's JSON, as keys or as attributes. It prints as the command's text."""

    def __init__(self, fields: dict[str, Any], text: str) -> None:
        self._fields, self._text = fields, text

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON; for a series, its entry there."""
        return copy.deepcopy(self._fields)

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._fields:
            raise AttributeError(f"the answer has no field {name}")
        return self._fields[name]

    def __dir__(self) -> list[str]:
        return [*self._fields, "to_dict"]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __repr__(self) -> str:
        return self._text.rstrip("\n")


@dataclass(frozen=True, eq=False)
class Simulation:
    """A series with its planted changes, as in the command's JSON. It serves as an array."""

    values: Floats = field(repr=False)
    changes: list[dict[str, Any]]
    other_changes: list[dict[str, Any]]

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return np.array(self.values, dtype=dtype)


def _of_series(command: str, series: Any, time: Any, given: tuple[str, ...]) -> Answer:
    body, text = checked(_native.answer, command, given, for_binding(as_series(series, time)))
    entry = json.loads(body)["series"][0]
    warn(warning["message"] for warning in entry["warnings"])
    return Answer(entry, text)


def test(
    series: Any,
    at: Any,
    *,
    time: Any = None,
    beta: Numbers = None,
    alpha: float = 0.05,
    mean: str | None = None,
    scale: str | None = None,
    noise: str | None = None,
) -> Answer:
    """Tests for a shift at labels that were chosen without looking at the series.

    `at` is the first label at the new level, or a list of them. `beta` has a number for each
    segment, such as [0, 1] for a rise, and makes the test one-sided. The answer has `p_value`,
    `statistic`, `changes`, `segments` and `model`.
    """
    options = {"at": at, "beta": beta, "alpha": alpha, "mean": mean, "scale": scale, "noise": noise}
    writers = FAMILIES | {"at": several(label), "beta": several(number), "alpha": number}
    return _of_series("test", series, time, flags(options, writers))


# pytest would collect it from any module that imports it.
test.__test__ = False  # type: ignore[attr-defined]


def fit(
    series: Any,
    at: Any = None,
    *,
    time: Any = None,
    method: str = "ml",
    jump: str = "level",
    lags: int | None = None,
    mean: str | None = None,
    scale: str | None = None,
    noise: str | None = None,
) -> Answer:
    """Estimates a model, with a level for each segment that begins at a label of `at`.

    `method` is "ml" or "cls", `jump` is "level" or "intercept", and `lags` are those of the checks
    of the residuals. The answer has `estimates`, `model`, `bic` and `diagnostics`.
    """
    options = {
        "at": at,
        "method": method,
        "jump": jump,
        "lags": lags,
        "mean": mean,
        "scale": scale,
        "noise": noise,
    }
    writers = FAMILIES | {"at": several(label), "method": word, "jump": word, "lags": count}
    return _of_series("fit", series, time, flags(options, writers))


_STATED: dict[str, Writer] = FAMILIES | {
    "n": count,
    "sd": number,
    "at": several(count),
    "beta": several(number),
    "shift": several(number),
}


def power(
    *,
    n: int | None = None,
    shift: Numbers = None,
    beta: Numbers = None,
    at: Counts = None,
    power: float | None = None,
    share: float | None = None,
    alpha: float = 0.05,
    two_sided: bool = False,
    estimated_level: bool = False,
    mean: str | None = None,
    scale: str | None = None,
    sd: float | None = None,
    noise: str | None = None,
    information: float | None = None,
) -> Answer:
    """The power of `test`, the smallest shift that it finds, or the length that it needs.

    Give `n`, `shift` or both, and it solves for the rest. The model is stated with its values,
    as in mean="ar:0.5". The answer has `power`, `n`, `at` and `shifts`.
    """
    options = dict(locals())
    writers = (
        _STATED
        | dict.fromkeys(["power", "share", "alpha", "information"], number)
        | dict.fromkeys(["two_sided", "estimated_level"], switch)
    )
    body, text = checked(_native.answer, "power", flags(options, writers), None)
    return Answer(json.loads(body), text)


def simulate(
    n: int = 500,
    *,
    at: Counts = None,
    shift: Numbers = None,
    slope: Numbers = None,
    spread: Numbers = None,
    memory: Numbers = None,
    beta: Numbers = None,
    gamma0: Numbers = None,
    no_change: bool = False,
    level: float = 0.0,
    burn_in: int | None = None,
    mean: str | None = None,
    scale: str | None = None,
    sd: float | None = None,
    noise: str | None = None,
    seed: int = 0,
) -> Simulation:
    """A seeded series with planted changes; by default a shift of 1 in the middle.

    `at` has the index of each change, and `shift`, `slope`, `spread` or `memory` its size. The
    model is stated with its values, as in noise="student:5".
    """
    options = dict(locals())
    writers = (
        _STATED
        | dict.fromkeys(["slope", "spread", "memory", "gamma0"], several(number))
        | {"no_change": switch, "level": number, "burn_in": count, "seed": count}
    )
    body = json.loads(checked(_native.answer, "simulate", flags(options, writers), None)[0])
    return Simulation(
        np.array(body["values"], dtype=np.float64), body["changes"], body["other_changes"]
    )

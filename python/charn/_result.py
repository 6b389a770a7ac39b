"""What `detect` returns."""

from __future__ import annotations

import copy
import json
import os
import tempfile
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from charn import _native, _options, _views
from charn._messages import reworded
from charn._series import Library

T = TypeVar("T")

# The version of what is pickled. Every later release must read it.
_VERSION = 1


@dataclass(frozen=True)
class Change:
    """A shift in level. `index` is the row of the first value at the new level, in time order.

    Labels are the user's own. It is `firm` if the series' own slow movement would not explain it
    as well. `half_undone` is the row by which half of it has faded again, if it does. What a
    comparison method does not give is None.
    """

    index: int
    label: Any
    index_interval: tuple[int, int] | None
    label_interval: tuple[Any, Any] | None
    level_before: float
    level_after: float
    shift: float
    shift_interval: tuple[float, float] | None
    relative_shift: float | None
    p_value: float | None
    gradual: bool | None
    ramp: tuple[int, int] | None
    firm: bool | None = None
    half_undone: int | None = None


@dataclass(frozen=True)
class OtherChange:
    """A change of "slope", "spread" or "memory"."""

    kind: str
    index: int
    label: Any
    index_interval: tuple[int, int]
    label_interval: tuple[Any, Any]
    before: float
    after: float
    p_value: float


@dataclass(frozen=True)
class Segment:
    """The rows from `start` up to `end`, which have one level."""

    start: int
    end: int
    level: float


class Result:
    """What was found in one series. It prints as the command's text, and pickles."""

    def __init__(
        self,
        study: _native.Study,
        flags: _options.Flags,
        series: tuple[str, bytes, list[str] | None],
        labels: Any,
        library: Library | None,
    ) -> None:
        self._study, self._flags, self._series = study, flags, series
        self._labels, self._library = labels, library

    @cached_property
    def _said(self) -> dict[str, Any]:
        """All that the study says in numbers and words. It is written only when it is asked for."""
        study = self._study
        return {
            "json": study.json(),
            "text": study.text(),
            "csv": study.csv(),
            "rows": study.rows(),
            "order": study.order(),
        }

    @cached_property
    def _entry(self) -> dict[str, Any]:
        return dict(json.loads(self._said["json"])["series"][0])

    @cached_property
    def _drawn(self) -> _native.Study:
        """Plots need more than the numbers do, so the analysis runs again for the first one."""
        return _options.analysis(self._flags).detect(*self._series, True, None)

    def _given(self, index: int) -> int:
        order = self._said["order"]
        return index if order is None else int(order[index])

    def _label(self, index: int) -> Any:
        return index if self._labels is None else self._labels[self._given(index)]

    def _typed(self, kind: type[T], entry: dict[str, Any]) -> T:
        own = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in entry.items()
        }
        if "index" in own:
            ends = own["index_interval"]
            own["label"] = self._label(entry["index"])
            own["label_interval"] = ends and tuple(map(self._label, ends))
        own["half_undone"] = (entry.get("half_undone") or {}).get("index")
        # A result that an earlier release pickled lacks the newer fields.
        return kind(**{field.name: own.get(field.name) for field in fields(kind)})  # type: ignore[arg-type]

    @property
    def name(self) -> str:
        """The name of the series."""
        return self._series[0]

    @property
    def changes(self) -> list[Change]:
        """The shifts in level, in time order."""
        return [self._typed(Change, entry) for entry in self._entry["changes"]]

    @property
    def other_changes(self) -> list[OtherChange]:
        """The changes of slope, spread and memory, in time order."""
        return [self._typed(OtherChange, entry) for entry in self._entry["other_changes"]]

    @property
    def segments(self) -> list[Segment]:
        """The stretches between the shifts."""
        return [self._typed(Segment, entry) for entry in self._entry["segments"]]

    @property
    def p_value(self) -> float | None:
        """The p-value of "no change anywhere that was searched"."""
        return self._entry["p_value"]  # type: ignore[no-any-return]

    @property
    def detectable_shift(self) -> float | None:
        """The smallest shift that the series would show 4 times in 5, if any size is assured."""
        return self._entry["detectable_shift"]  # type: ignore[no-any-return]

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the result."""
        return [reworded(warning["message"]) for warning in self._entry["warnings"]]

    def to_dict(self) -> dict[str, Any]:
        """One entry of "series" in the command's JSON. Its labels are text."""
        return copy.deepcopy(self._entry)

    def to_frame(self) -> Any:
        """The table of `--format csv`, in the library of the series, or else in pandas.

        It has a row for each change, or one row without an index if there is none.
        """
        from charn import _frames

        columns = _options.analysis(self._flags).columns()
        rows = [[*row, *[""] * (len(columns) - len(row))] for row in self._said["rows"]]
        cells = _frames.by_column(columns, rows)
        library = self._library or _frames.any_library()
        labels = {}
        for label, index in _frames.LABELS.items():
            found = [self._label(int(cell)) if cell else None for cell in cells[index]]
            labels[label] = _frames.of_objects(found, self._label(0), library)
        return _frames.frame(cells, labels, library)

    def plot(self, ax: Any = None) -> Any:
        """Draws the series, its level and its changes on a matplotlib axis, and returns that."""
        values = np.frombuffer(self._series[1], "<f8")
        order = self._said["order"] or slice(None)
        labels = None if self._labels is None else [self._label(row) for row in range(len(values))]
        return _views.draw(ax, self, labels, values[order], self._drawn.level())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a report (.html), a plot (.svg), or the command's .json, .csv or .txt."""
        file = Path(path)
        kind = file.suffix.lower().removeprefix(".")
        if kind in ("html", "htm", "svg"):
            content = self._drawn.svg() if kind == "svg" else self._drawn.html()
        elif kind in ("json", "csv", "txt"):
            content = self._said["text" if kind == "txt" else kind]
        else:
            raise ValueError(f"the name {file.name} must end in .html, .svg, .json, .csv or .txt")
        file = file.resolve()
        if not file.parent.is_dir():
            raise FileNotFoundError(
                f"there is no folder {file.parent}; create it, or choose another"
            )
        with tempfile.TemporaryDirectory(prefix=".charn-", dir=file.parent) as folder:
            draft = Path(folder, file.name)
            draft.write_bytes(content.encode())
            draft.replace(file)

    def __repr__(self) -> str:
        return str(self._said["text"]).rstrip("\n")

    def _repr_html_(self) -> str:
        return _views.notebook(self._drawn.fragment())

    def __getstate__(self) -> dict[str, Any]:
        kept = ("_said", "_flags", "_series", "_labels", "_library")
        return {"version": _VERSION} | {name: getattr(self, name) for name in kept}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.pop("version") != _VERSION:
            raise ValueError("a newer charn pickled this result; upgrade to open it")
        self.__dict__.update(state)

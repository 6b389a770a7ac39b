"""`Monitor`."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from charn import _native
from charn._labels import seconds, text
from charn._messages import checked, warn
from charn._options import FILTERS, count, flags, number
from charn._series import as_series, one_float

# The version of what is pickled. Every later release must read it.
_VERSION = 1

# Labels that no alarm can name any more are dropped after every so many rows.
_SWEEP = 4096

# The largest value that the monitor takes.
_LARGEST = 1e100


@dataclass(frozen=True)
class Alarm:
    """A shift that began at the row `index`, and became clear at the row `alarm_index`."""

    index: int
    label: Any
    alarm_index: int
    alarm_label: Any
    level_before: float
    level_after: float
    shift: float
    _json: str = field(repr=False)
    _text: str = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """A line of the JSON of `charn monitor`."""
        return {"schema": 1, **json.loads(self._json)}

    def __str__(self) -> str:
        return self._text


class Monitor:
    """Watches a series as it arrives. Pickle it to stop and resume; it is for one thread.

    It learns from the first `history` rows. After those, `alpha` is the chance of a false alarm
    in any `horizon` rows. `min_shift` and `direction` are as for `detect`.
    """

    def __init__(
        self,
        *,
        history: int = 100,
        alpha: float = 0.05,
        horizon: int = 1000,
        min_shift: float | str | None = None,
        direction: Literal["up", "down"] | None = None,
        name: str = "value",
    ) -> None:
        options = {
            "history": history,
            "alpha": alpha,
            "horizon": horizon,
            "min_shift": min_shift,
            "direction": direction,
        }
        writers = FILTERS | {"history": count, "alpha": number, "horizon": count}
        self._watch = checked(_native.Watch, flags(options, writers))
        self._name = str(name)
        self._labels: dict[int, Any] = {}

    @property
    def rows(self) -> int:
        """The number of rows so far, missing ones included."""
        return self._watch.rows()

    @property
    def is_watching(self) -> bool:
        """Whether the history is complete."""
        return self._watch.is_watching()

    def push(self, value: float | None, time: Any = None) -> Alarm | None:
        """Takes the next value, with its label if it has one. Dates give the calendar.

        Raises ValueError if the value is infinite, or only some rows have dates.
        """
        value = value if type(value) is float else one_float(value)
        if time is None:
            news = self._watch.push(self._name, value, None, None)
        else:
            now, before = seconds(time), seconds(self._labels.get(self.rows - 1))
            news = self._watch.push(self._name, value, text(time), now)
            if now is not None and before is not None and now < before:
                warn(
                    [
                        "the time goes back, and rows are taken in the order in which they come; give each once, oldest first"
                    ]
                )
            self._remember(time)
        if news is None:
            return None
        warn(news[1])
        return None if news[0] is None else self._alarm(*news[0])

    def extend(self, series: Any, *, time: Any = None) -> list[Alarm]:
        """Takes the next values, of any kind that `detect` takes, and returns their alarms."""
        given = as_series(series, time)
        # A refusal in the middle would lose the alarms before it.
        if (np.abs(given.values) > _LARGEST).any():
            raise ValueError("a value is infinite or too large; rescale the series, or make it NaN")
        labels = [None] * len(given) if given.labels is None else given.labels
        return [alarm for alarm in map(self.push, given.values.tolist(), labels) if alarm]

    def _remember(self, label: Any) -> None:
        self._labels[self.rows - 1] = label
        if self.rows % _SWEEP == 0:
            rows = list(self._labels)
            self._labels = {row: self._labels[row] for row in [*self._watch.needed(rows), rows[-1]]}

    def _alarm(self, body: str, words: str) -> Alarm:
        fields = json.loads(body)
        began, raised = fields["index"], fields["alarm"]["index"]
        sizes = fields["level_before"], fields["level_after"], fields["shift"]
        return Alarm(
            began,
            self._labels.get(began, began),
            raised,
            self._labels.get(raised, raised),
            *sizes,
            body,
            words,
        )

    def __repr__(self) -> str:
        return f"<Monitor of {self._name}: {self.rows} rows, {'watching' if self.is_watching else 'learning'}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _VERSION,
            "watch": self._watch.state(),
            "name": self._name,
            "labels": dict(self._labels),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _VERSION:
            raise ValueError("a newer charn pickled this monitor; upgrade to open it")
        self._watch = _native.Watch.from_state(state["watch"])
        self._name, self._labels = state["name"], state["labels"]

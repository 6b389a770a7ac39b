"""The user's labels as the text that a CSV file would hold. The reader then gives them their meaning."""

from __future__ import annotations

import contextlib
import datetime
import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

EPOCH = datetime.datetime(1970, 1, 1)


def is_a(value: object, module: str, *names: str) -> bool:
    """Whether it is of one of these classes, without importing a module that the user has not."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in names))


def text(label: Any) -> str:
    if isinstance(label, np.datetime64):
        label = (
            str(label)
            if np.datetime_data(label.dtype)[0] in "YMD"
            else label.astype("M8[us]").item()
        )
    elif isinstance(label, datetime.timedelta | np.timedelta64):
        label = label / np.timedelta64(1, "s")
    elif is_a(label, "pandas", "Period") and "/" in str(label):
        label = label.start_time.date()
    return str(label)


def texts(labels: Sequence[Any]) -> list[str]:
    if is_a(labels, "pandas", "DatetimeIndex"):
        return list(map(str, labels.astype(str).tolist()))  # type: ignore[attr-defined]
    written = [str(label) if type(label) in (str, int) else text(label) for label in labels]
    if all(each.endswith(" 00:00:00") for each in written):
        return [each.removesuffix(" 00:00:00") for each in written]
    return written


def seconds(label: Any) -> float | None:
    """Seconds since 1970 on the label's own clock, if it is a date."""
    if isinstance(label, np.datetime64):
        label = label.astype("M8[us]").item()
    elif is_a(label, "pandas", "Period"):
        label = label.start_time
    elif isinstance(label, str) and label[4:5] == "-":
        with contextlib.suppress(ValueError):
            label = datetime.datetime.fromisoformat(label + "-01" * (len(label) == len("2024-12")))
    if type(label).__name__ == "NaTType":
        return math.nan
    if isinstance(label, datetime.datetime):
        return (label.replace(tzinfo=None) - EPOCH).total_seconds()
    if isinstance(label, datetime.date):
        return (label - EPOCH.date()).total_seconds()
    return None

"""From a list, an array or a series of any library to values and labels."""

from __future__ import annotations

import decimal
import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from charn._labels import is_a, texts

Library = Literal["pandas", "polars", "pyarrow"]
Floats = NDArray[np.float64]

_ONE_SERIES = "give one series, such as a column; for several, use detect_many"


@dataclass(frozen=True, eq=False)
class Series:
    """A series as `read` gives it. NaN marks a missing value, and `labels` is None without times."""

    name: str
    values: Floats
    labels: Any = None

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype)


def library(data: object) -> Library | None:
    if is_a(data, "pandas", "Series", "Index", "DataFrame"):
        return "pandas"
    if is_a(data, "polars", "Series", "DataFrame"):
        return "polars"
    return "pyarrow" if is_a(data, "pyarrow", "Array", "ChunkedArray", "Table") else None


def one_float(value: Any) -> float:
    if isinstance(value, numbers.Real | decimal.Decimal | np.bool_):
        return float(value)
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return math.nan
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        raise ValueError(f"the values have more than one dimension; {_ONE_SERIES}")  # noqa: TRY004
    raise TypeError(
        f"the values must be real numbers, and {value!r} is not one; convert them first"
    )


def floats(data: Any) -> Floats:
    """The values, with NaN for each missing one."""
    if not isinstance(data, np.ndarray):
        data = _as_array(data)
    if data.ndim == 2 and data.shape[1] == 1:
        data = data.reshape(-1)
    if data.ndim != 1:
        raise ValueError(f"the values have the shape {data.shape}; {_ONE_SERIES}")
    if data.dtype.kind == "O":
        return np.array([one_float(value) for value in data], dtype=np.float64)
    if data.dtype.kind not in "biuf":
        raise TypeError(f"the values must be real numbers, not {data.dtype}; convert them first")
    values: Floats = data.astype(np.float64, copy=False)
    return np.ma.filled(values, np.nan) if hasattr(values, "mask") else values


def _as_array(data: Any) -> NDArray[Any]:
    if isinstance(data, str | bytes) or hasattr(data, "__fspath__"):
        raise TypeError("this is a text or a path, and not a series; for a file, use charn.read")
    if isinstance(data, Mapping | set) or not (
        isinstance(data, Iterable) or hasattr(data, "__array__")
    ):
        raise TypeError(f"a {type(data).__name__} is not a series; give a list or an array")
    if library(data) == "pandas" and getattr(getattr(data, "dtype", None), "kind", "O") in "biuf":
        return np.asarray(data.to_numpy(dtype=np.float64, na_value=np.nan))
    if hasattr(data, "__array__"):
        return np.asarray(data)
    return np.array([one_float(value) for value in data], dtype=np.float64)


def label_list(time: Any) -> Any:
    """The labels as something that gives each by its place, with its own type."""
    if is_a(time, "pandas", "Series"):
        return __import__("pandas").Index(time)
    if is_a(time, "pandas", "Index"):
        return time
    if isinstance(time, str) or not isinstance(time, Iterable):
        raise TypeError(f"time must hold one label for each value, not {time!r}")
    if isinstance(time, np.ndarray):
        return time.copy()
    to_list = getattr(time, "to_pylist", None) or getattr(time, "to_list", None)
    return to_list() if to_list else list(time)


def own_index(data: Any) -> Any:
    """The index of a pandas object, unless it only counts the rows, or once did."""
    if not is_a(data, "pandas", "Series", "DataFrame"):
        return None
    index = data.index
    if is_a(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1):
        return None
    is_left_over = (
        index.name is None and index.dtype.kind in "iu" and not index.is_monotonic_increasing
    )
    return None if is_left_over else index


def as_series(data: Any, time: Any) -> Series:
    """`data` with the labels `time`, or else with its own."""
    if hasattr(type(data), "only_series"):
        data = data.only_series()
    elif is_a(data, "pandas", "DataFrame") and data.shape[1] == 1:
        data = data.iloc[:, 0]
    elif is_a(data, "xarray", "DataArray") and data.ndim == 1:
        data = data.to_series()
    own = data.labels if isinstance(data, Series) else own_index(data)
    values, labels = floats(data), own if time is None else label_list(time)
    if labels is not None and len(labels) != len(values):
        raise ValueError(
            f"there are {len(values)} values and {len(labels)} labels; give one for each"
        )
    if is_a(labels, "pandas", "DatetimeIndex", "PeriodIndex") and labels.hasnans:
        raise ValueError("a row has no time; give it one, or drop it")
    name = getattr(data, "name", None)
    return Series("value" if name is None or name == "" else str(name), values, labels)


def for_binding(series: Series) -> tuple[str, bytes, list[str] | None]:
    labels = None if series.labels is None else texts(series.labels)
    return series.name, series.values.astype("<f8", copy=False).tobytes(), labels

"""`detect_many`."""

from __future__ import annotations

from contextlib import closing
from typing import TYPE_CHECKING, Any

from charn import _engines, _frames, _local, _options
from charn._labels import is_a, seconds
from charn._local import Job
from charn._progress import Bar
from charn._series import library, own_index

if TYPE_CHECKING:
    from typing_extensions import Unpack

_TIME_NAMES = {"t", "time", "timestamp", "date", "datetime", "year"}


def detect_many(
    frame: Any,
    *,
    by: Any = None,
    time: Any = None,
    value: Any = None,
    adjust: bool = True,
    threads: int | None = None,
    progress: bool | None = None,
    **options: Unpack[_options.Options],
) -> Any:
    """Finds the changes in every series of a frame, and returns a frame of the same kind.

    The result has the `by` column and the columns of the command's CSV: a row for each change,
    and one for each series that has none. A series that cannot be analysed gets an `error`.

    Parameters
    ----------
    frame
        A pandas, polars or Arrow frame; or a Dask or Spark one, which stays lazy.
    by
        The column that names the series of a long frame. Without it, each column is a series.
    time
        The column of labels. With it, rows may come in any order. By default it is the one
        index or column of dates, a column with a name such as "year", or the index of a wide
        pandas frame. Dask and Spark need one.
    value
        The column of values, if several could be meant; or a list of a wide frame's columns.
    adjust
        Fill in `p_holm` and `p_bh`. On Dask and Spark that brings all results to one task.
    threads, progress
        For a frame in memory: the threads, by default one for each core; and whether to show
        a progress bar, by default in a terminal or a notebook.
    options
        As for `detect`.

    Raises
    ------
    TypeError
        It is not a frame, the values are not numbers, or an option is unknown or of the wrong type.
    ValueError
        A column is missing, or an option is out of range.
    """
    flags, own = _options.flags(options, _options.DETECT), library(frame)
    taken = _options.analysis(flags).columns()
    if isinstance(by, list):
        raise TypeError("by must be one column; join several keys into one first")
    if by in taken and by != "series":
        raise ValueError(f"by is {by!r}, which is a column of the result too; rename it")
    if is_a(frame, "pandas", "DataFrame"):
        frame, time = _with_index(frame, by, time)
    job = _job(frame, by, time, value, flags)
    if own is None:
        if job.time is None:
            raise ValueError(
                "the rows of a Dask or Spark frame have no order; name their column with time"
            )
        is_dask = is_a(frame, "dask.dataframe", "DataFrame")
        return (_engines.on_dask if is_dask else _engines.on_spark)(frame, job, adjust)
    with closing(Bar(progress)) as bar:
        result = _local.analyse(frame, own, job, _options.thread_count(threads), bar.of)
    return _frames.with_adjusted(result, own) if adjust else result


def _with_index(frame: Any, by: Any, time: Any) -> tuple[Any, Any]:
    """A pandas frame with the parts of its index that matter as columns, and its column of times."""
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, name)) for name in frame.columns], axis=1)
    named = [
        name
        for name in (by, time)
        if name is not None and name in frame.index.names and name not in frame
    ]
    frame = frame.reset_index(named) if named else frame
    index = own_index(frame)
    if time is not None or index is None:
        return frame, time
    if is_a(index, "pandas", "DatetimeIndex", "PeriodIndex") or (
        by is None and _obvious_time(frame, _schema(frame), by) is None
    ):
        return frame.reset_index(drop=True).assign(charn_time=index.to_flat_index()), "charn_time"
    return frame, None


def _schema(frame: Any) -> dict[Any, Any]:
    import narwhals as nw

    is_dask = is_a(frame, "dask.dataframe", "DataFrame")
    if not (
        is_dask
        or is_a(frame, "pyspark.sql", "DataFrame")
        or (library(frame) and hasattr(frame, "columns"))
    ):
        raise TypeError(
            f"a {type(frame).__name__} is not a frame of pandas, polars (collected), Arrow, Dask or Spark"
        )
    schema = nw.from_native(frame._meta if is_dask else frame).collect_schema()
    # Arrow keeps a pandas index under such a name.
    return {
        name: kind for name, kind in schema.items() if not str(name).startswith("__index_level_")
    }


def _obvious_time(frame: Any, schema: dict[Any, Any], by: Any) -> Any:
    """The one column that holds dates, or else is named as times are."""
    import narwhals as nw

    def has_dates(name: Any) -> bool:
        if library(frame) == "pandas" and len(frame) and not schema[name].is_numeric():
            return not isinstance(first := frame[name].iloc[0], str) and seconds(first) is not None
        return schema[name] in (nw.Date, nw.Datetime)

    others = [name for name in schema if name != by]
    found = list(filter(has_dates, others)) or [
        name for name in others if str(name).lower() in _TIME_NAMES
    ]
    if len(found) > 1:
        raise ValueError(f"the columns {found} could each be the labels; name one with time")
    return found[0] if found else None


def _job(frame: Any, by: Any, time: Any, value: Any, flags: _options.Flags) -> Job:
    import narwhals as nw

    schema = _schema(frame)
    time = _obvious_time(frame, schema, by) if time is None else time
    roles = [name for name in (by, time) if name is not None]
    numeric = [
        name
        for name, kind in schema.items()
        if name not in roles and (kind.is_numeric() or kind == nw.Boolean)
    ]
    values = numeric if value is None else value if isinstance(value, list) else [value]
    for name in [*roles, *values]:
        if name not in schema:
            raise ValueError(f"there is no column {name!r}; the columns are {list(schema)[:24]}")
    if len({*roles, *values}) < len(roles) + len(values):
        raise ValueError("a column is named twice among by, time and value; give each one role")
    if not values or (by is not None and len(values) > 1):
        raise ValueError(
            f"name one column of numbers with value, and the labels with time; the columns are {list(schema)[:24]}"
        )
    for name in values:
        if name not in numeric and schema[name] not in (nw.Object, nw.Unknown):
            raise TypeError(
                f"column {name!r} holds {schema[name]}, and not numbers; convert it first"
            )
    return Job(by, time, values, flags, has_order=library(frame) is not None)

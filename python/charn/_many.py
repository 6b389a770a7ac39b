"""`detect_many`."""

from __future__ import annotations

from contextlib import closing
from typing import TYPE_CHECKING, Any

from charn import _engines, _frames, _local, _options
from charn._labels import is_a
from charn._local import Job
from charn._progress import Bar
from charn._series import library, own_index

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
        The column of labels. With it, rows may come in any order. By default it is the index
        of a wide pandas frame, or the only column or index of dates. Dask and Spark need one.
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
    if (
        time is None
        and (index := own_index(frame)) is not None
        and (by is None or _has_dates(index))
    ):
        frame, time = (
            frame.reset_index(drop=True).assign(charn_time=index.to_flat_index()),
            "charn_time",
        )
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


def _has_dates(index: Any) -> bool:
    return is_a(index, "pandas", "DatetimeIndex", "PeriodIndex")


def _job(frame: Any, by: Any, time: Any, value: Any, flags: _options.Flags) -> Job:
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
    schema = dict(nw.from_native(frame._meta if is_dask else frame).collect_schema())
    dates = [name for name, kind in schema.items() if kind in (nw.Date, nw.Datetime) and name != by]
    time = dates[0] if time is None and len(dates) == 1 else time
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
    return Job(by, time, values, flags)

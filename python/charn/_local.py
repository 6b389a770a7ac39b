"""The series of a frame that is in memory. Dask and Spark call this for each of their parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from charn import _frames, _native, _options
from charn._labels import texts
from charn._series import Floats, Library, floats, label_list

Codes = NDArray[np.uint32]


@dataclass(frozen=True)
class Job:
    """What to do with a frame. Without `by`, each of `values` is a series.

    Only the rows of a frame in memory have an order.
    """

    by: Any
    time: Any
    values: Sequence[Any]
    flags: _options.Flags
    has_order: bool


@dataclass
class _Long:
    """What the binding takes: see `Long` in `crates/python/src/many.rs`."""

    values: bytes
    groups: bytes
    names: list[str]
    times: bytes | None
    labels: list[str]


def _coded(column: Any, library: Library) -> tuple[Codes, Any]:
    """The distinct values in order, and each row's place among them. A null comes after them all."""
    if library == "pandas":
        import pandas as pd

        codes, distinct = pd.factorize(column, sort=True)
        return np.where(codes < 0, len(distinct), codes).astype("<u4"), distinct
    if library == "pyarrow":
        import pyarrow.compute as pc

        column = column.cast(getattr(column.type, "value_type", column.type))
        distinct = column.unique().drop_null().sort()
        places = pc.index_in(column, distinct).fill_null(len(distinct))
        return places.to_numpy().astype("<u4"), label_list(distinct)
    present = column.drop_nulls().unique().sort()
    places = column.replace_strict(present, np.arange(len(present)), default=len(present))
    return places.to_numpy().astype("<u4"), label_list(present)


def _times(column: Any, library: Library, job: Job) -> tuple[Codes, list[str]]:
    """As `_coded`, with labels as text. Those that are text already are not in order by their letters."""
    codes, distinct = _coded(column, library)
    labels = texts(distinct)
    if not labels or not isinstance(distinct[0], str):
        return codes, labels
    if (order := _native.time_order(labels)) is not None:
        places = np.argsort([*order, len(order)]).astype("<u4")
        return places[codes], [labels[at] for at in order]
    if not job.has_order:
        raise ValueError(
            f"column {job.time!r} holds names, such as {labels[0]!r}, which tell no order; give dates or numbers"
        )
    labels.append("")
    return np.arange(len(codes), dtype="<u4"), [labels[code] for code in codes.tolist()]


def _numbers(frame: Any, name: Any) -> Floats:
    try:
        return floats(frame[name])
    except TypeError as error:
        raise TypeError(f"column {name!r}: {error}") from None


def analyse(
    frame: Any,
    library: Library,
    job: Job,
    threads: int | None,
    bar: Callable[[int], Callable[[int], None] | None] | None = None,
) -> Any:
    """The rows of every series in the order of their keys, with no adjusted p-values yet."""
    height = len(frame)
    width = len(job.values)
    if job.by is None:
        groups, names = (
            np.repeat(np.arange(width, dtype="<u4"), height),
            list(map(str, job.values)) * bool(height),
        )
    else:
        groups, keys = _coded(frame[job.by], library)
        names = texts(keys) + ["(blank)"] * bool(height and groups.max() == len(keys))
    values = np.concatenate([_numbers(frame, name) for name in job.values]).astype(
        "<f8", copy=False
    )
    long = _Long(values.tobytes(), groups.tobytes(), names, None, [])
    if job.time is not None:
        times, long.labels = _times(frame[job.time], library, job)
        long.times = times.tobytes() * width

    analysis = _options.analysis(job.flags)
    table = analysis.many(long, threads, bar(len(names)) if bar else None)
    cells = _frames.by_column(analysis.columns(), table["cells"])
    cells["p_holm"] = cells["p_bh"] = [""] * len(table["cells"])

    def taken(name: Any, source: int) -> Any:
        rows = [
            None if (row := each[source]) is None else row % height for each in table["sources"]
        ]
        return _frames.gathered(frame[name], rows, library)

    own = {} if job.by is None else {job.by: taken(job.by, 0)}
    if library == "pandas" and job.by is not None:
        own[job.by] = own[job.by].astype(frame[job.by].dtype)
    for source, (label, index) in enumerate(_frames.LABELS.items(), 1):
        if job.time is None:
            own[label] = _frames.typed(
                [int(cell) if cell else None for cell in cells[index]], "int", library
            )
        else:
            own[label] = taken(job.time, source)
    return _frames.frame(cells, own, library)

"""The command's CSV as a pandas, polars or Arrow frame."""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from charn import _native
from charn._messages import reworded
from charn._series import Library

Kind = Literal["int", "float", "str", "bool"]

# The columns that hold the user's own labels, each with the column of its row.
LABELS = {"label": "index", "label_low": "index_low", "label_high": "index_high"}

_INTEGERS = {*LABELS.values(), "n", "missing"}
_TEXTS = {"series", "warnings", "error", "kind"}

_READERS = {"int": int, "float": float, "str": str, "bool": "true".__eq__}


def kind(column: str) -> Kind:
    if column == "firm":
        return "bool"
    return "int" if column in _INTEGERS else "str" if column in _TEXTS else "float"


def any_library() -> Library:
    libraries: tuple[Library, ...] = ("pandas", "polars", "pyarrow")
    for library in libraries:
        if importlib.util.find_spec(library):
            return library
    raise ImportError("a frame needs pandas, polars or pyarrow; install one of them")


def by_column(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> dict[str, Sequence[str]]:
    return dict(zip(columns, zip(*rows, strict=True) if rows else [()] * len(columns), strict=True))


def typed(values: Sequence[Any], of: Kind, library: Library) -> Any:
    """A column in which None is missing."""
    module = importlib.import_module(library)
    if library == "pandas":
        names = {"int": "Int64", "float": "float64", "str": "string", "bool": "boolean"}
        return module.Series(values, dtype=names[of])
    if library == "polars":
        names = {"int": "Int64", "float": "Float64", "str": "String", "bool": "Boolean"}
        return module.Series(values, dtype=getattr(module, names[of]))
    names = {"int": "int64", "float": "float64", "str": "string", "bool": "bool_"}
    return module.array(values, getattr(module, names[of])())


def gathered(column: Any, rows: Sequence[int | None], library: Library) -> Any:
    """These rows of a column, with its type. A row that is None is missing."""
    if library == "polars":
        return column.gather(typed(rows, "int", library))
    if library == "pyarrow":
        return column.take(typed(rows, "int", library))
    import pandas as pd

    taken = pd.Series(column.take([row or 0 for row in rows])).reset_index(drop=True)
    if isinstance(taken.dtype, np.dtype) and taken.dtype.kind in "iu":
        taken = taken.convert_dtypes()
    return taken.where(np.array([row is not None for row in rows], dtype=bool))


def of_objects(labels: Sequence[Any], example: Any, library: Library) -> Any:
    """A column of labels that are like `example`, or None."""
    module, present = (
        importlib.import_module(library),
        [example, *(example if label is None else label for label in labels)],
    )
    column = module.array(present) if library == "pyarrow" else module.Series(present)
    return gathered(
        column, [None if label is None else row for row, label in enumerate(labels, 1)], library
    )


def frame(cells: Mapping[str, Sequence[str]], own: Mapping[str, Any], library: Library) -> Any:
    """The columns of `cells`, each replaced by the one in `own`. Others in `own` come first."""
    columns = {name: column for name, column in own.items() if name not in cells}
    for name, texts in cells.items():
        read: Any = reworded if name == "error" else _READERS[kind(name)]
        values = () if name in own else [read(text) if text else None for text in texts]
        columns[name] = own[name] if name in own else typed(values, kind(name), library)
    module = importlib.import_module(library)
    return module.table(columns) if library == "pyarrow" else module.DataFrame(columns)


def with_adjusted(result: Any, library: Library) -> Any:
    """The rows of all series, with the p-values that allow for their number."""
    import narwhals as nw

    table = nw.from_native(result, eager_only=True)
    # The rows of a series lie together, and share their p-value.
    names = table["series"].fill_null("").to_list()
    is_first = np.array(
        [row == 0 or name != names[row - 1] for row, name in enumerate(names)], dtype=bool
    )
    p_values = np.asarray(table["series_p_value"].to_numpy(), dtype="<f8")[is_first]
    for name, each in zip(("p_holm", "p_bh"), _native.adjusted(p_values.tobytes()), strict=True):
        values = [
            None if np.isnan(p) else p for p in np.array(each)[np.cumsum(is_first) - 1].tolist()
        ]
        column = nw.new_series(name, values, nw.Float64(), backend=library)
        table = table.with_columns(column)
    return table.to_native()

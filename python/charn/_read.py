"""`read`."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from charn import _native
from charn._labels import EPOCH
from charn._messages import checked, reworded, warn
from charn._options import count, flags, several, switch, word, word_or_number
from charn._series import Series

Names = str | int | Sequence[str | int] | None

_WRITERS = (
    dict.fromkeys(["column", "only", "time", "missing"], several(word_or_number))
    | dict.fromkeys(["by", "sheet", "table"], word_or_number)
    | dict.fromkeys(
        ["example", "frequency", "absent", "delimiter", "decimal", "date_order", "encoding"], word
    )
    | dict.fromkeys(["all_columns", "no_time", "header", "no_header"], switch)
    | {"skip": count}
)


class Table(Mapping[str, Series]):
    """The series of a file, by name. One with a single series can be given to `detect` as it is."""

    def __init__(self, series: Sequence[Series], summary: str) -> None:
        self._series, self._summary = {each.name: each for each in series}, summary

    def only_series(self) -> Series:
        """Its series, if it has just one."""
        if len(self) != 1:
            raise ValueError(
                f"the table has {len(self)} series; choose one, as in table[{next(iter(self))!r}]"
            )
        return next(iter(self.values()))

    def __getitem__(self, name: str) -> Series:
        return self._series[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._series)

    def __len__(self) -> int:
        return len(self._series)

    def __repr__(self) -> str:
        return self._summary


def _labels(column: _native._Column) -> list[Any] | None:
    texts, times = column["labels"], column["times"]
    if times is not None:
        return [EPOCH + datetime.timedelta(seconds=seconds) for seconds in times]
    if texts is not None and all(text.isdecimal() and str(int(text)) == text for text in texts):
        return list(map(int, texts))
    return texts


def read(
    path: str | os.PathLike[str] | None = None,
    *,
    example: str | None = None,
    column: Names = None,
    all_columns: bool = False,
    by: str | int | None = None,
    only: Names = None,
    time: Names = None,
    no_time: bool = False,
    sheet: str | int | None = None,
    table: str | None = None,
    frequency: str | None = None,
    absent: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    skip: int | None = None,
    header: bool | None = None,
) -> Table:
    """Reads a text table, a workbook, JSON or Parquet as the command does, with its input flags.

    `example` is "nile" or "macrodata". Labels are the file's own text, but whole numbers are
    `int`, and dates such as 01/02/2024 are `datetime`. Of several series, one that cannot be
    read is left out with a warning.

    Raises
    ------
    OSError
        The file cannot be opened.
    ValueError
        It is not a table, or it leaves open something that an option must settle.
    """
    options = dict(locals(), no_header=header is False)
    del options["path"]
    if (path is None) == (example is None):
        raise TypeError("give either a path or an example")
    given, source = flags(options, _WRITERS), f"example {example}"
    if path is not None:
        source = os.fsdecode(path)
        with open(source, "rb"):
            given += ("--", os.path.join(os.curdir, source) if source == "-" else source)
    columns, summary, doubts = checked(_native.read, given, source, from_file=True)
    errors = [f"{each['name']}: {each['error']}" for each in columns if each["error"]]
    if len(errors) == len(columns):
        raise ValueError(reworded(errors[0], from_file=True))
    warn(dict.fromkeys(doubts + errors), from_file=True)
    series = [
        Series(each["name"], np.frombuffer(each["values"], "<f8").copy(), _labels(each))
        for each in columns
        if not each["error"]
    ]
    return Table(series, summary)

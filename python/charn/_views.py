"""A result on a matplotlib axis, and in a notebook."""

from __future__ import annotations

import datetime
import numbers
from typing import TYPE_CHECKING, Any

import numpy as np

from charn._labels import is_a
from charn._series import Floats

if TYPE_CHECKING:
    from charn._result import Result

# The colours of the command's own plot.
_DATA, _LEVEL, _CHANGE, _OTHER = "#8b98a7", "#0b62b0", "#d1500a", "#9b3f9e"


def _places(ax: Any, labels: list[Any] | None, count: int) -> Any:
    """Where each row lies on the axis. Labels that are neither numbers nor dates name the ticks."""
    if labels is None:
        return np.arange(count)
    if is_a(labels[0], "pandas", "Period"):
        labels = [label.start_time for label in labels]
    if isinstance(labels[0], numbers.Real | datetime.date | np.datetime64):
        places = np.array(labels)
        if (places[1:] >= places[:-1]).all():
            return places
    ax.xaxis.get_major_locator().set_params(nbins=6, integer=True)
    ax.xaxis.set_major_formatter(lambda x, _: str(labels[int(x)]) if 0 <= x < count else "")
    return np.arange(count)


def draw(
    ax: Any,
    result: Result,
    labels: list[Any] | None,
    values: Floats,
    level: list[tuple[int, float]],
) -> Any:
    is_own = ax is None
    if is_own:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError(
                "plot needs matplotlib; install it, or use save('plot.svg')"
            ) from error
        ax = pyplot.subplots(figsize=(9, 3.5), layout="constrained")[1]
    x = _places(ax, labels, len(values))
    ax.plot(x, values, color=_DATA, linewidth=0.9, label="Data")
    if is_own and x.dtype.kind in "OM":
        from matplotlib.dates import ConciseDateFormatter

        zone = getattr(x[0], "tzinfo", None)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator(), zone))
    rows, heights = zip(*level, strict=True)
    ax.plot(x[np.minimum(rows, len(x) - 1)], heights, color=_LEVEL, linewidth=2, label="Level")
    named = set()
    for change in result.changes:
        style, key = ("--", "Change or drift") if change.firm is False else ("-", "Change")
        label = None if key in named else key
        ax.axvline(x[change.index], color=_CHANGE, linestyle=style, label=label)
        named.add(key)
        if change.index_interval:
            ax.axvspan(*x[list(change.index_interval)], color=_CHANGE, alpha=0.15, linewidth=0)
    kinds = set()
    for other in result.other_changes:
        style = {"slope": "--", "spread": ":"}.get(other.kind, "-.")
        name = None if other.kind in kinds else f"Change of {other.kind}"
        ax.axvline(x[other.index], color=_OTHER, linestyle=style, label=name)
        kinds.add(other.kind)
    ax.set_ylabel(result.name)
    ax.legend(frameon=False, ncols=6, loc="lower right", bbox_to_anchor=(1, 1))
    return ax


def notebook(fragment: str) -> str:
    """The plot has a white ground, so its table keeps one in a dark notebook too."""
    style = "max-width:860px;padding:12px 16px;background:#fff;color:#1c2530;color-scheme:light"
    rules = (
        ".charn svg{width:100%;height:auto}.charn table{border-collapse:collapse;color:inherit;margin-top:12px;font-size:13px}"
        ".charn tr{background:none!important}"
        ".charn th,.charn td{padding:4px 16px 4px 0;text-align:left;border-bottom:1px solid #e6e9ed}"
        ".charn .number{text-align:right}"
    )
    return f'<div class="charn" style="{style}"><style>{rules}</style>{fragment}</div>'

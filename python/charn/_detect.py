"""`detect`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from charn import _options
from charn._messages import checked, warn
from charn._result import Result
from charn._series import as_series, for_binding, library

if TYPE_CHECKING:
    from typing_extensions import Unpack


def detect(
    series: Any,
    *,
    time: Any = None,
    threads: int | None = None,
    **options: Unpack[_options.Options],
) -> Result:
    """Finds the shifts in the level of a series, and changes of its slope, spread and memory.

    Parameters
    ----------
    series
        A list, a numpy array, or a pandas, polars or Arrow series. NaN, None, NA and masked
        values are missing. The index of a pandas series labels the rows.
    time
        One label for each value, in place of an index. Dates give the calendar.
    threads
        The number of threads, which never changes the result. By default, one for each core.
    alpha
        The chance of reporting a shift in a series that has none. Default 0.05.
    look_for
        Only these kinds of change: "level", "slope", "spread", "memory" or "all".
    min_shift, direction
        List only shifts of this size, such as 2.5 or "10%"; and only "up" or "down".
    firm
        List only the shifts that the series' own slow movement would not explain as well.
    near, radius, known
        Search only around a label, or within a pair (first, last); allow for a known change.
        Give a list for several.
    history, min_gap, max_changes, changes
        The rows at the start that hold no change, the fewest between two changes, the most
        changes to list, and their exact number.
    trend, period, transform, mean, scale, noise
        Settle a part of the model, such as trend="none", period=12 or mean="ar:2".
    method, strategy, rule, zeta, circular, explain, all_changes, seed
        As the flags of `charn detect`.

    Raises
    ------
    TypeError
        The values are not real numbers, or an option is unknown or of the wrong type.
    ValueError
        The series is too short or holds an infinite value, or an option does not suit it.
    """
    flags, given = _options.flags(options, _options.DETECT), as_series(series, time)
    bound = for_binding(given)
    study = checked(_options.analysis(flags).detect, *bound, False, _options.thread_count(threads))
    warn(study.warnings())
    return Result(study, flags, bound, given.labels, library(series))

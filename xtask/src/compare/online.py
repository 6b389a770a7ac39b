"""Runs an online peer on series of little-endian doubles: online.py PEER HISTORY LENGTH FILE.

It prints the time for each value, and the row of each series' first alarm, or its length if there is none.
"""

from __future__ import annotations

import array
import importlib
import json
import random
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

ALPHA = 0.05
HORIZON = 1000
CALIBRATION_SERIES = 200
Update = Callable[[float], float]


def focus() -> Update:
    """Takes a value and gives the statistic, for an unknown level."""
    module = importlib.import_module("changepoint_online")
    detector = module.Focus(module.Gaussian())

    def update(value: float) -> float:
        detector.update(value)
        return float(detector.statistic())

    return update


def page_hinkley() -> Update:
    """At its defaults. Takes a value and gives 1 for an alarm."""
    detector = importlib.import_module("river.drift").PageHinkley()

    def update(value: float) -> float:
        detector.update(value)
        return float(detector.drift_detected)

    return update


def standardized(values: Sequence[float], history: int) -> list[float]:
    mean, sd = statistics.fmean(values[:history]), statistics.stdev(values[:history])
    return [(value - mean) / sd for value in values]


def focus_threshold(history: int) -> float:
    """What independent Gaussian noise exceeds with the chance ALPHA in a horizon."""
    draw, peaks = random.Random(1), []
    for _ in range(CALIBRATION_SERIES):
        noise = standardized([draw.gauss() for _ in range(history + HORIZON)], history)
        peaks.append(max(list(map(focus(), noise))[history:]))
    return sorted(peaks)[int((1 - ALPHA) * CALIBRATION_SERIES)]


def main(peer: str, history: int, length: int, file: Path) -> None:
    values = array.array("d", file.read_bytes())
    if sys.byteorder == "big":
        values.byteswap()
    make, threshold = (focus, focus_threshold(history)) if peer == "FOCuS" else (page_hinkley, 0.5)
    firsts, seconds, count = [], 0.0, 0
    for start in range(0, len(values), length):
        series, update = standardized(values[start : start + length], history), make()
        begun = time.perf_counter()
        alarms = (row for row, x in enumerate(series) if update(x) > threshold and row >= history)
        # A single series is there to be timed, so it runs to its end.
        first = next(alarms, length) if len(values) > length else min(alarms, default=length)
        seconds += time.perf_counter() - begun
        count += min(first + 1, length) if len(values) > length else length
        firsts.append(first)
    print(json.dumps({"seconds": seconds / count, "changes": firsts}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))

"""Times one peer on a file of little-endian doubles: peers.py PEER FILE."""

from __future__ import annotations

import array
import importlib
import json
import math
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

MOST_RUNS = 7
ENOUGH_SECONDS = 3.0
Detect = Callable[[int], Iterable[int]]


def detector(peer: str, values: array.array[float]) -> Detect:
    """The peer at its defaults, as a function of how many values it is to use."""
    series = importlib.import_module("numpy").array(values)
    if peer == "fastcpd":
        fastcpd = importlib.import_module("fastcpd")
        return lambda n: fastcpd.mean(series[:n], cp_only=True).cp_set
    if peer == "FPOP":
        fpop = importlib.import_module("skchange.detectors").FPOP
        return lambda n: fpop().fit(series[:n, None]).predict(series[:n, None])
    if peer.startswith("Rbeast:"):
        beast = importlib.import_module("Rbeast").beast
        period = int(peer.partition(":")[2])
        return lambda n: [
            at for at in beast(series[:n], period=period, quiet=1).trend.cp if not math.isnan(at)
        ]
    kernel = importlib.import_module("ruptures").KernelCPD
    # It has no default penalty, so it gets the BIC's. It ends its list with the length.
    return lambda n: kernel("linear").fit_predict(series[:n], pen=2 * math.log(n))[:-1]


def main(peer: str, file: Path) -> None:
    values = array.array("d", file.read_bytes())
    if sys.byteorder == "big":
        values.byteswap()
    detect = detector(peer, values)
    detect(1000)  # Compiling is not timed.
    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        changes = detect(len(values))
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "changes": [int(at) for at in changes]}))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))

"""Times the package on series of little-endian doubles: python.py SERIES CALLS FILE.

Dask and Spark read the shuffled rows from Parquet files, on all cores of this machine only. Their
start is not timed.
"""

from __future__ import annotations

import json
import os
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import charn

CORES = os.cpu_count() or 1
PARTITIONS = 4 * CORES


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def many(frame: Any) -> Any:
    return charn.detect_many(frame, by="id", time="t", value="y")


def on_dask(folder: str) -> float:
    import dask.dataframe as dd
    from dask.distributed import Client

    with Client(n_workers=CORES, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        frame = dd.read_parquet(folder)
        many(frame[frame["id"] < 20]).compute()
        return seconds(lambda: many(frame).compute())


def on_spark(folder: str) -> float:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master(f"local[{CORES}]").config("spark.ui.enabled", "false")
    with builder.config("spark.sql.shuffle.partitions", PARTITIONS).getOrCreate() as spark:
        frame = spark.read.parquet(folder)
        many(frame.where("id < 20")).toArrow()
        return seconds(lambda: many(frame).toArrow())


def main(count: int, calls: int, file: str) -> None:
    warnings.simplefilter("ignore")
    values = np.fromfile(file, "<f8").reshape(count, -1)
    some = values[:: count // calls]
    call = min(seconds(lambda: [charn.detect(each) for each in some]) for _ in range(5)) / calls
    ids, times = np.indices(values.shape).reshape(2, -1)
    frame = pd.DataFrame({"id": ids, "t": times, "y": values.ravel()})
    found = {"call": call, "many": seconds(lambda: many(frame))}
    with tempfile.TemporaryDirectory() as folder:
        shuffled = frame.sample(frac=1, random_state=1)
        for part in range(PARTITIONS):
            shuffled[part::PARTITIONS].to_parquet(f"{folder}/{part}.parquet", index=False)
        print(json.dumps(found | {"dask": on_dask(folder), "spark": on_spark(folder)}))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])

"""A real Dask cluster and a real Spark, both on this machine only. SERIES sets their load."""

import os
import sys
import time

import pytest

import charn

pytestmark = pytest.mark.engines

COUNT = int(os.environ.get("SERIES", "1500"))


def test_dask_gives_the_same_rows_even_if_a_worker_stops(long_frame, rows):
    import dask.dataframe as dd
    from distributed import Client, LocalCluster

    frame = long_frame(COUNT)
    expected = rows(charn.detect_many(frame, by="id"))
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        lazy = charn.detect_many(dd.from_pandas(frame, npartitions=12), by="id", time="t")
        assert isinstance(lazy, dd.DataFrame)
        future = client.compute(lazy)
        while not any("dask_part" in str(key) for key in client.who_has()):
            assert not future.done()
            time.sleep(0.01)
        client.run(
            os._exit, 1, workers=[next(iter(client.nthreads()))], wait=False, on_error="ignore"
        )
        assert rows(future.result()) == expected

        wide = long_frame(4).pivot(index="t", columns="id", values="y").reset_index()
        assert rows(charn.detect_many(dd.from_pandas(wide, npartitions=2)).compute()) == rows(
            charn.detect_many(wide)
        )


def test_spark_gives_the_same_rows(long_frame, rows, monkeypatch):
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    import pyarrow as pa
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.sql.shuffle.partitions", "4").config(
        "spark.sql.session.timeZone", "Asia/Tokyo"
    )
    with builder.getOrCreate() as spark:
        long = long_frame(COUNT)
        long["t"] = long["t"].dt.tz_localize("Asia/Tokyo")
        wide = long[long["id"] < "s00004"].pivot(index="t", columns="id", values="y").reset_index()
        for frame, options in [(long, {"by": "id"}), (wide, {})]:
            lazy = charn.detect_many(
                spark.createDataFrame(pa.table(frame)).repartition(5), **options
            )
            assert rows(lazy.toArrow().to_pandas()) == rows(charn.detect_many(frame, **options))

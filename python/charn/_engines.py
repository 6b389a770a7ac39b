"""`detect_many` on Dask and on Spark.

The engine brings the rows of each series together, and each of its tasks analyses some series on
one thread. Only the results are then gathered, in one more task, for Holm and BH.
"""

from __future__ import annotations

import dataclasses
from functools import partial
from typing import Any

from charn import _frames, _local, _options
from charn._local import Job

# Spark holds all the series of a bucket in memory at once. Each of its partitions has so many.
_BUCKETS = 4


def _dask_part(part: Any, job: Job) -> Any:
    return _local.analyse(part, "pandas", job, threads=1)


def _dask_last(results: Any, by: Any) -> Any:
    return _frames.with_adjusted(
        results.sort_values(by, kind="stable", ignore_index=True), "pandas"
    )


def on_dask(frame: Any, job: Job, adjust: bool) -> Any:
    if job.by is None:
        frame = frame.melt([job.time], list(job.values), "series", "charn_value")
        job = dataclasses.replace(job, by="series", values=["charn_value"])
    parts = frame[[job.by, job.time, *job.values]].shuffle(job.by, ignore_index=True)
    empty = _dask_part(parts._meta, job)
    results = parts.map_partitions(partial(_dask_part, job=job), meta=empty)
    if not adjust:
        return results
    return results.repartition(npartitions=1).map_partitions(
        partial(_dask_last, by=job.by), meta=empty
    )


def _in_zone(table: Any, names: list[str], zone: str) -> Any:
    import pyarrow as pa

    for name in names:
        kind = table[name].type
        if pa.types.is_timestamp(kind) and kind.tz:
            column = table[name].cast(pa.timestamp(kind.unit, zone))
            table = table.set_column(table.column_names.index(name), name, column)
    return table


def on_spark(frame: Any, job: Job, adjust: bool) -> Any:
    from pyspark.sql import functions as sql
    from pyspark.sql import types

    def column(name: str) -> Any:
        return sql.col("`" + name.replace("`", "``") + "`")

    numbers = [column(name).cast("double").alias(name) for name in job.values]
    if job.by is None:
        frame = frame.select(column(job.time), *numbers).unpivot(
            [column(job.time)], None, "series", "charn_value"
        )
        job = dataclasses.replace(job, by="series", values=["charn_value"])
    else:
        frame = frame.select(column(job.by), column(job.time), *numbers)

    plain = {
        "int": types.LongType(),
        "float": types.DoubleType(),
        "str": types.StringType(),
        "bool": types.BooleanType(),
    }
    own = dict.fromkeys(_frames.LABELS, frame.schema[job.time].dataType) | {
        job.by: frame.schema[job.by].dataType
    }
    names = dict.fromkeys([job.by, *_options.analysis(job.flags).columns()])
    schema = types.StructType(
        [types.StructField(name, own.get(name, plain[_frames.kind(name)])) for name in names]
    )
    settings = frame.sparkSession.conf
    zone, partitions = (
        settings.get("spark.sql.session.timeZone"),
        settings.get("spark.sql.shuffle.partitions"),
    )
    partitions = int(partitions) if partitions.isdigit() else 200

    # Spark keeps instants, and the calendar is that of the session's zone.
    def analyse(table: Any) -> Any:
        result = _local.analyse(_in_zone(table, [job.time], zone), "pyarrow", job, threads=1)
        return _in_zone(result, [job.by, *_frames.LABELS], "UTC")

    def last(results: Any) -> Any:
        ordered = _in_zone(results.sort_by(job.by), [job.by, *_frames.LABELS], "UTC")
        return _frames.with_adjusted(ordered, "pyarrow")

    # Spark would merge partitions that are small in bytes, however long they take.
    bucket = sql.pmod(sql.xxhash64(column(job.by)), sql.lit(_BUCKETS * partitions))
    buckets = frame.withColumn("charn_bucket", bucket).repartition(partitions, "charn_bucket")
    results = buckets.groupBy("charn_bucket").applyInArrow(analyse, schema)
    return results.groupBy().applyInArrow(last, schema) if adjust else results

"""Writes the binary files that the reader's tests open. It needs pandas, polars, pyarrow and xlwt."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import xlwt

HERE = Path(__file__).parent

years = pd.RangeIndex(1871, 1874, name="year")
pd.DataFrame({"flow": [1.049, None, 963]}, index=years).to_parquet(HERE / "pandas.parquet")

quarters = pd.period_range("1969Q4", periods=2, freq="Q")
pd.DataFrame({"flow": [1.5, 2.5]}, index=quarters).to_parquet(HERE / "periods.parquet")

instants = [datetime(2023, 10, 29, hour, 30, tzinfo=UTC) for hour in (0, 1)]
pl.DataFrame(
    {
        "day": [date(1871, 1, 1), date(1871, 1, 2)],
        "zoned": pl.Series(instants).dt.convert_time_zone("Europe/Berlin"),
        "elapsed": [timedelta(milliseconds=250), timedelta(hours=100)],
        "single": pl.Series([1.049, None], dtype=pl.Float32),
        "decimal": [Decimal("-1.25"), Decimal("3.00")],
        "unsigned": pl.Series([4_000_000_000, 1], dtype=pl.UInt32),
        "list": [[1], [2, 3]],
    }
).write_parquet(HERE / "polars.parquet")

nulls = pa.table({"x": pa.nulls(60_000_000, pa.int8())})
with pq.ParquetWriter(
    HERE / "empty_rows.parquet", nulls.schema, max_rows_per_page=60_000_000
) as out:
    for _ in range(5):
        out.write_table(nulls, row_group_size=60_000_000)

book = xlwt.Workbook()
sheet = book.add_sheet("data")
for column, name in enumerate(["site", "date", "flow", "double"]):
    sheet.write(0, column, name)
sheet.write_merge(1, 2, 0, 0, "north")
for row, flow in [(1, 1.049), (2, 963)]:
    sheet.write(row, 1, date(2020, 1, row), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    sheet.write(row, 2, flow)
    sheet.write(row, 3, xlwt.Formula(f"2*C{row + 1}"))
book.save(str(HERE / "xlwt.xls"))

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import charn


def test_the_rows_are_the_commands(long_frame, rows):
    frame = long_frame(12)
    found = charn.detect_many(frame, by="id", time="t", value="y", look_for="all")
    line = [
        sys.executable,
        "-m",
        "charn",
        "detect",
        "-",
        "--by=id",
        "--format=csv",
        "--look-for=all",
    ]
    text = frame.sort_values(["id", "t"]).to_csv(index=False)
    printed = subprocess.run(line, input=text, capture_output=True, text=True, check=False).stdout
    labels = ["label", "label_low", "label_high"]
    expected = pd.read_csv(io.StringIO(printed), parse_dates=labels)
    assert list(found.columns) == ["id", *expected.columns]
    assert rows(found.drop(columns=["id", "error"])) == rows(expected.drop(columns="error"))
    assert found["label"][0] == pd.Timestamp("2024-03-02 06:00")
    assert found["error"].notna().tolist() == [False] * (len(found) - 1) + [True]


@pytest.mark.parametrize("key", ["str", "category", "int"])
def test_every_library_gives_the_same_rows_in_any_order(long_frame, rows, key):
    frame = long_frame(9)
    frame["id"] = frame["id"].str[1:].astype(key)
    frame["t"] = frame["t"].dt.tz_localize("Asia/Tokyo")
    expected = rows(charn.detect_many(frame, by="id"))
    for convert in (pd.DataFrame, pl.from_pandas, pa.table):
        given = convert(frame[::-1].reset_index(drop=True))
        found = charn.detect_many(given, by="id", threads=1)
        assert type(found) is type(given)
        assert rows(found if convert is pd.DataFrame else found.to_pandas()) == expected


def test_each_column_of_a_wide_frame_is_a_series(stepped):
    frame = pd.DataFrame(
        {"b": stepped, "a": stepped[::-1], "note": "x", "none": np.nan}, index=range(1800, 2000)
    )
    found = charn.detect_many(frame)
    assert found["series"].tolist() == ["b", "a", "none"]
    assert found["label"][:2].tolist() == [1920, 1880] and "no values" in found["error"][2]


def test_rows_without_a_key_or_a_time_are_not_dropped(long_frame):
    frame = long_frame(3).sort_values("id", ignore_index=True)
    frame.loc[0, "t"], frame.loc[frame["id"] == "s00001", "id"] = None, None
    for given in (frame, pl.from_pandas(frame), pa.table(frame)):
        found = charn.detect_many(given, by="id")
        found = found if given is frame else found.to_pandas()
        assert found["n"].tolist() == [60, 3, 60] and "no time" in found["error"][0]
        assert len(charn.detect_many(given[:0], by="id")) == 0


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"by": "shop"}, ValueError, "no column 'shop'"),
        ({"by": "id", "value": "id"}, ValueError, "twice"),
        ({"value": "id"}, TypeError, "not numbers"),
        ({"by": "id", "alpha": 3}, ValueError, "alpha is 3"),
    ],
)
def test_refusals(long_frame, options, error, words):
    with pytest.raises(error, match=words):
        charn.detect_many(long_frame(2), **options)


def test_progress_is_shown_on_request(long_frame, capsys):
    charn.detect_many(long_frame(600), by="id", progress=True, threads=1)
    assert "of 600 series" in capsys.readouterr().err


def test_the_times_are_found_wherever_they_are(stepped):
    days = pd.date_range("2024-03-10", periods=200)
    frame = pd.DataFrame({"when": days, "y": stepped})
    resorted = frame[::-1].reset_index(drop=True).sort_values("when")
    assert charn.detect(resorted[["y"]]).changes[0].shift > 7
    shuffled = frame.sample(frac=1, random_state=1)
    for given, time in [
        (resorted, None),
        (shuffled.assign(when=shuffled["when"].dt.date), None),
        (shuffled.assign(when=shuffled["when"].dt.strftime("%d %b %Y")), "when"),
        (shuffled.set_index("when"), "when"),
        (frame.assign(when=[f"w{row}" for row in range(200)]), "when"),
        (pd.DataFrame({"year": range(1800, 2000), "y": stepped}), None),
    ]:
        found = charn.detect_many(given, time=time)
        assert (
            found["index"].tolist() == [120]
            and found["shift"][0] > 7
            and found["warnings"].isna().all()
        )


def test_an_empty_key_and_an_empty_wide_frame(stepped):
    frame = pd.DataFrame({"id": [""] * 200 + ["a"] * 200, "y": np.r_[stepped, stepped]})
    assert charn.detect_many(frame, by="id")["id"].tolist() == ["", "a"]
    assert len(charn.detect_many(pd.DataFrame({"year": [1], "y": [1.0]})[:0])) == 0

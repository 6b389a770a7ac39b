import datetime
import multiprocessing
import os
import pickle
import signal
import threading
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import charn


def test_the_nile_changes_in_1899_and_prints_as_the_command_does(nile):
    result = charn.detect(nile)
    assert [(change.index, change.label) for change in result.changes] == [(28, 1899)]
    assert str(result).startswith(
        "1 change found in volume: the level fell from 1098 to 850 at 1899"
    )
    assert charn.detect(charn.read(example="nile")).to_dict() == result.to_dict()


@pytest.mark.filterwarnings("ignore::charn.CharnWarning")
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        (
            {"alpha": 0.01, "look_for": ["level", "slope"], "explain": True},
            "--alpha 0.01 --look-for level,slope --explain",
        ),
        (
            {"near": (1895, 1905), "known": [1950], "mean": "ar:1"},
            "--near 1895..1905 --known 1950 --mean ar:1",
        ),
        ({"rule": "paper", "min_shift": "10%"}, "--rule paper --min-shift 10%"),
        ({"method": "wbs", "seed": 3}, "--method wbs --seed 3"),
    ],
)
def test_the_dict_is_the_commands_json(nile, command, options, flags):
    assert (
        charn.detect(nile, **options).to_dict()
        == command("detect", "-", *flags.split(), table=nile)["series"][0]
    )


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-01-01", periods=200, freq="D"),
        pd.date_range("2024-10-25", periods=200, freq="h", tz="Europe/Paris"),
        pd.period_range("1990-01", periods=200, freq="M"),
        pd.Index([f"run {row}" for row in range(200)]),
    ],
)
def test_labels_come_back_as_they_were_given(stepped, command, index):
    series = pd.Series(stepped, index.rename("time"), name="y")
    result = charn.detect(series)
    assert repr(result.changes[0].label) == repr(index[120])
    assert result.to_frame()["label"].tolist() == [index[120]]
    assert result.to_dict() == command("detect", "-", "--time", "time", table=series)["series"][0]
    assert len(result.plot().lines) == 3


def test_rows_are_put_in_time_order(stepped):
    days = [datetime.date(2024, 1, 1) + datetime.timedelta(row) for row in range(200)]
    change = charn.detect(stepped[::-1], time=pl.Series(days[::-1])).changes[0]
    assert (change.index, change.label) == (120, days[120])


def test_every_kind_of_series_gives_the_same_answer(stepped):
    whole = np.round(stepped * 10).astype(int)
    gaps = [None if row == 7 else int(value) for row, value in enumerate(whole)]
    expected = charn.detect(np.array(gaps, dtype=float)).to_dict()
    assert expected["missing"] == 1
    for series in [
        gaps,
        iter(gaps),
        [pd.NA if value is None else Decimal(value) for value in gaps],
        np.ma.array(whole.astype(">i2"), mask=np.arange(200) == 7),
        np.array(gaps[::-1], dtype=np.float32).repeat(2)[::-2],
        pd.Series(gaps, dtype="Int64"),
        pd.Series(gaps, dtype="int64[pyarrow]"),
        pl.Series(gaps),
        pa.array(gaps),
        pa.chunked_array([gaps[:50], gaps[50:]]),
    ]:
        assert charn.detect(series).to_dict() == expected, type(series)


@pytest.mark.parametrize(
    ("series", "options", "error", "words"),
    [
        (["1", "2"], {}, TypeError, "real numbers"),
        (np.ones(50, complex), {}, TypeError, "real numbers"),
        ("flow.csv", {}, TypeError, "charn.read"),
        (np.ones((50, 2)), {}, ValueError, "detect_many"),
        ([], {}, ValueError, "no values"),
        ([1.0, np.inf], {}, ValueError, "infinite"),
        (range(50), {"time": [1]}, ValueError, "1 labels"),
        (range(50), {"mingap": 3}, TypeError, "did you mean min_gap"),
        (range(50), {"alpha": "low"}, TypeError, "alpha must be a number"),
        (range(50), {"alpha": 2}, ValueError, "^alpha is 2"),
        (range(50), {"min_gap": 40}, ValueError, "min_gap=40"),
        (range(50), {"trend": "wavy"}, ValueError, "for trend: give auto"),
        (range(50), {"zeta": 0.1}, ValueError, "add rule='paper'"),
    ],
)
def test_refusals_use_pythons_words(series, options, error, words):
    with pytest.raises(error, match=words) as caught:
        charn.detect(series, **options)
    assert "--" not in str(caught.value)


def test_warnings_point_at_the_caller(stepped):
    with pytest.warns(charn.CharnWarning, match="rule='paper'") as caught:
        charn.detect(stepped, rule="paper")
    assert caught[0].filename == __file__


def test_a_result_pickles_saves_and_shows(nile, tmp_path):
    first = charn.detect(nile)
    result = pickle.loads(pickle.dumps(first))
    assert (str(result), result.changes) == (str(first), first.changes)
    assert "<svg" in result._repr_html_() and "<td>1899</td>" in result._repr_html_()
    for name, start in [("a.html", "<!DOCTYPE"), ("a.svg", "<svg"), ("a.csv", "series,index")]:
        result.save(tmp_path / name)
        assert (tmp_path / name).read_text().startswith(start)
    with pytest.raises(ValueError, match="must end in"):
        result.save(tmp_path / "a.png")


def test_a_frame_is_of_the_series_own_library(stepped):
    assert charn.detect(pl.Series(stepped)).to_frame()["label"].equals(pl.Series([120]))
    assert charn.detect(pa.array(stepped[:100])).to_frame()["index"].to_pylist() == [None]


def places(values):
    return [change.index for change in charn.detect(values).changes]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_it_works_after_a_fork(stepped):
    assert places(stepped) == [120]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(places, [stepped] * 2).get(60) == [[120]] * 2


def test_ctrl_c_stops_long_work_while_other_threads_run():
    """The timer could not fire if the call kept the interpreter's lock. The work would take minutes."""
    walks = pd.DataFrame(np.random.default_rng(1).normal(size=(2000, 3000)).cumsum(axis=0))
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        charn.detect_many(walks, threads=1)


def test_a_weak_step_is_not_firm_and_the_option_leaves_it_out():
    """The steps are those planted: one of nine standard deviations, and one of a third."""
    rows = np.arange(1200)
    values = np.random.default_rng(4).normal(size=1200) + 9 * (rows >= 100) - 0.33 * (rows >= 650)
    result = charn.detect(pd.Series(values))
    assert [change.firm for change in result.changes] == [True, False]
    assert result.to_frame()["firm"].tolist() == [True, False]
    assert [change.index for change in charn.detect(values, firm=True).changes] == [100]

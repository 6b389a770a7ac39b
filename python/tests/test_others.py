import doctest
import pickle
from pathlib import Path

import pandas as pd
import pytest

import charn

HERE = Path(__file__).parent


def test_answers_are_the_commands_json(nile, command):
    assert (
        charn.test(nile, 1899).to_dict()
        == command("test", "-", "--at=1899", table=nile)["series"][0]
    )
    assert (
        charn.fit(nile, mean="ar:1").to_dict()
        == command("fit", "-", "--mean=ar:1", table=nile)["series"][0]
    )
    assert charn.power(n=100, at=[30, 60], beta=[0.2, 0.25, -0.5]) == command(
        "power", "--n=100", "--at=30,60", "--beta=0.2,0.25,-0.5"
    )
    assert (
        list(charn.simulate(50, shift=-2, seed=4))
        == command("simulate", "--n=50", "--shift=-2", "--seed=4")["values"]
    )
    assert pickle.loads(pickle.dumps(charn.test(nile, 1899))).rejected


def test_read_takes_the_input_flags(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("day;a;b\n01/02/2024;1,5;-9\n02/01/2024;2,5;4\n")
    with pytest.raises(ValueError, match="date_order='dmy'"):
        charn.read(file, column="a")
    table = charn.read(file, all_columns=True, date_order="mdy", missing=-9)
    assert table["a"].values.tolist() == [1.5, 2.5] and pd.isna(table["b"].values[0])
    assert table["a"].labels == [pd.Timestamp("2024-01-02"), pd.Timestamp("2024-02-01")]
    with pytest.raises(FileNotFoundError):
        charn.read(tmp_path / "none.csv")


def test_a_monitor_resumes_from_a_pickle_and_agrees_with_the_command(stepped, command):
    series = pd.Series(
        stepped, pd.date_range("2024-01-01", periods=200, freq="h", tz="UTC"), name="y"
    )
    monitor = charn.Monitor(name="y")
    assert monitor.extend(series[:122]) == []
    [alarm] = pickle.loads(pickle.dumps(monitor)).extend(series[122:])
    assert (alarm.label, alarm.alarm_label) == (series.index[120], series.index[123])
    assert alarm.to_dict() == command("monitor", "-", table=series)
    with pytest.warns(charn.CharnWarning, match="goes back"):
        monitor.push(0.0, "2023-01-01")
    with pytest.raises(ValueError, match="^history is 2"):
        charn.Monitor(history=2)


def test_pickles_of_version_1_open():
    """The file holds a result for the Nile, and a monitor two rows into a jump from 0 to 9. It must never be made again."""
    result, monitor = pickle.loads((HERE / "version-1.pickle").read_bytes())
    assert result.changes[0].label == 1899 and "<svg" in result._repr_html_()
    assert [alarm.index for alarm in monitor.extend([9.0, 9.1, 8.9])] == [120]


@pytest.mark.filterwarnings("ignore")
def test_sktime_accepts_the_detector():
    from sktime.utils.estimator_checks import check_estimator

    from charn.sktime import CharnDetector

    assert check_estimator(CharnDetector, raise_exceptions=True, verbose=False)


def test_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (HERE.parents[1] / "docs/python.md").read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    ).run(examples)
    assert failed == 0 and tried > 15

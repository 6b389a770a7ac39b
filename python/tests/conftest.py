"""Expected values are what was planted, or what the command gives for the same series."""

import json
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

matplotlib.use("agg")


@pytest.fixture
def command(tmp_path):
    def run(*words, table=None):
        text = None if table is None else table.to_csv()
        line = [sys.executable, "-m", "charn", *words, "--format", "json"]
        done = subprocess.run(line, input=text, capture_output=True, text=True, check=True)
        return json.loads(done.stdout)

    return run


@pytest.fixture
def nile():
    return pd.read_csv(Path(__file__).parents[2] / "crates/cli/data/nile.csv", index_col=0)[
        "volume"
    ]


@pytest.fixture
def stepped():
    """It rises by 8 at row 120."""
    return np.random.default_rng(1).normal(size=200) + 8 * (np.arange(200) >= 120)


@pytest.fixture
def long_frame():
    """Shuffled series of 60 hours. Every third rises by 8 at row 30, and the last is too short."""

    def make(count):
        random, rows = np.random.default_rng(2), np.tile(np.arange(60), count)
        ids = np.repeat(np.arange(count), 60)
        frame = pd.DataFrame(
            {
                "id": [f"s{each:05}" for each in ids],
                "t": pd.Timestamp("2024-03-01") + pd.to_timedelta(rows, "h"),
                "y": random.normal(size=len(rows)) + 8 * ((ids % 3 == 0) & (rows >= 30)),
            }
        )
        return frame.iloc[:-57].sample(frac=1, random_state=3, ignore_index=True)

    return make


@pytest.fixture
def rows():
    """A pandas frame as plain rows, whatever its types."""
    return lambda frame: frame.astype(object).where(frame.notna(), None).to_dict("records")

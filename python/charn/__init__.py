"""Finds weak shifts in the mean of a time series, with false alarms at the stated rate.

`detect` analyses one series, `detect_many` a frame of them, and `Monitor` one that is still
arriving. `test`, `power`, `fit` and `simulate` are the commands of those names, and `read` takes
files as people save them.
"""

from charn import _native
from charn._commands import Answer, Simulation, fit, power, simulate, test
from charn._detect import detect
from charn._many import detect_many
from charn._messages import CharnWarning
from charn._monitor import Alarm, Monitor
from charn._read import Table, read
from charn._result import Change, OtherChange, Result, Segment
from charn._series import Series

__version__: str = _native.VERSION

__all__ = [
    "Alarm",
    "Answer",
    "Change",
    "CharnWarning",
    "Monitor",
    "OtherChange",
    "Result",
    "Segment",
    "Series",
    "Simulation",
    "Table",
    "detect",
    "detect_many",
    "fit",
    "power",
    "read",
    "simulate",
    "test",
]

# Pickles and tracebacks then name the package, and not a module that may move.
for _name in __all__:
    globals()[_name].__module__ = __name__

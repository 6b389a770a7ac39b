"""charn as a detector of sktime."""

from __future__ import annotations

from typing import Any, ClassVar

import pandas as pd
from sktime.detection.base import BaseDetector

from charn._detect import detect

__all__ = ["CharnDetector"]


class CharnDetector(BaseDetector):
    """Finds shifts in the level of one series. It learns from the series that it is asked about.

    Parameters
    ----------
    alpha : float, default=0.05
        The chance of reporting a shift in a series that has none.
    options : dict, optional
        Other options of `charn.detect`.

    Examples
    --------
    >>> import pandas as pd
    >>> from charn import simulate
    >>> from charn.sktime import CharnDetector
    >>> series = pd.Series(simulate(200, shift=9).values)
    >>> CharnDetector().fit_predict(series)["ilocs"].tolist()
    [100]
    """

    _tags: ClassVar[dict[str, Any]] = {
        "authors": "The charn developers",
        "task": "change_point_detection",
        "learning_type": "unsupervised",
        "capability:multivariate": False,
        "capability:missing_values": True,
        "fit_is_empty": True,
        "X_inner_mtype": "pd.Series",
    }

    def __init__(self, alpha: float = 0.05, options: dict[str, Any] | None = None) -> None:
        self.alpha = alpha
        self.options = options
        super().__init__()

    def _predict(self, X: Any) -> Any:
        options: dict[str, Any] = {"alpha": self.alpha} | (self.options or {})
        rows = [change.index for change in detect(X, **options).changes]
        return pd.DataFrame({"ilocs": pd.Series(rows, dtype="int64")})

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        """The settings that sktime's checks try."""
        return [{}, {"alpha": 0.01, "options": {"trend": "none"}}]

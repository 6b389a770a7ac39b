"""The command's messages in Python's words: `--min-gap 5` is `min_gap=5`."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")

_WORDS = "auto|none|linear|log|up|down|paper|calibrated|s[123]|ma\\d+|kernel|gaussian|piecewise|zero|point|comma|dmy|mdy|scusum|rcusum|wbs|not|id"
_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
_FLAG = re.compile(
    rf"'?(?<![\w\"-])--(?P<name>[a-z][a-z0-9-]*)(?: <[^>]*>'?|'"
    rf"|[ =](?:(?P<text>{_NUMBER}\.\.=?{_NUMBER}|\d\d\d\d-[\d.-]*\d|(?:{_WORDS})\b)|(?P<number>{_NUMBER})|(?P<any>[A-Z]{{2,}})\b))?"
)

# Remedies that are flags of the reader, for series that were not read from a file.
_IN_MEMORY = {
    "--missing": "if it is one, make it NaN",
    "--by": "if these are several series, use detect_many",
    "--absent": "if an absent time means a value of 0, add its row",
    "--no-time": "give the values alone to keep their order",
}


class CharnWarning(UserWarning):
    """Something to know before trusting a result. Its text suggests a remedy."""


def _keyword(flag: re.Match[str]) -> str:
    name = flag["name"].replace("-", "_")
    if flag["text"]:
        return f"{name}={flag['text']!r}"
    if flag["number"]:
        return f"{name}={flag['number']}"
    return f"{name}=..." if flag["any"] else name


def reworded(message: str, *, from_file: bool = False) -> str:
    """The message with keywords in place of flags."""
    cause, _, remedy = message.rpartition("; ")
    for flag, instead in () if from_file else _IN_MEMORY.items():
        if cause and flag in remedy:
            message = f"{cause}; {instead}"
    message = message.replace("charn power --n 400 --shift 0.3", "charn.power(n=400, shift=0.3)")
    message = message.replace("charn detect --", "charn.detect with --").replace(
        ", as --help lists", ""
    )
    message = message.replace(
        "the following required arguments were not provided:", "it also needs"
    )
    return _FLAG.sub(_keyword, message)


def checked(call: Callable[..., T], *arguments: object, from_file: bool = False) -> T:
    """Calls the binding, whose refusals name flags."""
    try:
        return call(*arguments)
    except ValueError as error:
        raise ValueError(reworded(str(error), from_file=from_file)) from None


def warn(messages: Iterable[str], *, from_file: bool = False) -> None:
    """Issues each message as a warning about the user's own line."""
    for message in messages:
        level, package = 1, os.path.dirname(__file__)
        while os.path.dirname(sys._getframe(level - 1).f_code.co_filename) == package:
            level += 1
        warnings.warn(reworded(message, from_file=from_file), CharnWarning, stacklevel=level)

"""Turns keywords into flags. Only the command knows which flags there are, and it checks their values."""

import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrays
from ._result import Result


def spell(keywords: Mapping[str, Any], scratch: Path) -> dict[str, list[str]]:
    """Returns the items of each flag. Arrays of data become files in the scratch folder."""
    flags = {}
    for keyword, value in keywords.items():
        name = _name(keyword)
        if name in ("help", "json"):
            raise ValueError(f"{keyword} is no keyword; python -m fpsolve COMMAND --help lists the flags")
        if name in _arrays.WRITERS and not (value is None or isinstance(value, (str, os.PathLike, Result))):
            value = _arrays.write(name, value, keywords, scratch)
        if value is not None:
            flags[name] = items(name, value)
    return flags


def _name(keyword: str) -> str:
    return keyword.rstrip("_").replace("_", "-")


def items(name: str, value: Any) -> list[str]:
    """Returns a value, or each item of a list, as it would be typed."""
    if isinstance(value, str):
        return [value]
    if isinstance(value, (bool, np.bool_)):
        return [str(value).lower()]
    if isinstance(value, numbers.Integral):
        return [str(int(value))]
    if isinstance(value, numbers.Real):
        return [repr(float(value))]
    if isinstance(value, os.PathLike):
        return [os.path.abspath(value)]  # so that it is never taken for a formula
    if isinstance(value, Result):
        if value.folder is None:
            raise ValueError(f"{name} is a result without a folder: give its run out=DIR")
        return items(name, value.folder)
    if isinstance(value, Mapping):
        return [f"{key.rstrip('_')}={_listed(name, item)}" for key, item in value.items()]
    if isinstance(value, np.ndarray):
        return items(name, value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [text for item in value for text in items(name, item)]
    raise ValueError(f"{name} is a {type(value).__name__}: it must be a number, a formula as text, or a list of those")


def _listed(name: str, value: Any) -> str:
    """Writes the values of an axis of a sweep. One that is itself a list keeps its brackets."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return items(name, value)[0]
    return ",".join(f"[{','.join(items(name, item))}]" if np.ndim(item) else items(name, item)[0] for item in value)

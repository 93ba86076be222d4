"""Writes arrays as the data files that the command reads."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[np.float64]]


def _numbers(name: str, value: Any) -> NDArray[np.float64]:
    try:
        if not np.iscomplexobj(value):
            return np.ma.filled(np.ma.asarray(value, dtype=float), np.nan)  # type: ignore
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a formula as text, a path, or arrays of real numbers")


def _density(value: Any, keywords: Mapping[str, Any]) -> Columns:
    if isinstance(value, (tuple, list)) and len(value) == 2 and all(np.ndim(part) == 1 for part in value):
        return _pair(*value)
    array = _numbers("initial", value)
    if array.ndim == 2 and 2 in array.shape:
        return _pair(*(array.T if array.shape[1] == 2 else array))
    if array.ndim != 1:
        raise ValueError(f"initial has the shape {array.shape}: give (x, f), a histogram, or one array of samples")
    if np.shape(keywords.get("x", 0)) == array.shape and np.all(array >= 0):
        raise ValueError("initial is as long as x, and one array stands for samples: for a density give (x, f)")
    return {"samples": array}


def _pair(first: Any, second: Any) -> Columns:
    if len(first) == len(second):
        return {"x": _numbers("initial", first), "f": _numbers("initial", second)}
    heights, edges = sorted((first, second), key=len)
    if len(edges) != len(heights) + 1:
        raise ValueError(f"initial has arrays of {len(first)} and {len(second)} numbers: x and f need equally many, "
                         "and a histogram one more edge than bins")
    kind = "count" if np.asarray(heights).dtype.kind in "iu" else "density"  # as numpy.histogram returns them
    edges = _numbers("initial", edges)
    return {"left": edges[:-1], "right": edges[1:], kind: _numbers("initial", heights)}


def _points(value: Any, keywords: Mapping[str, Any]) -> Columns:
    array = np.atleast_2d(_numbers("start", value))
    if array.ndim != 2:
        raise ValueError(f"start has the shape {array.shape}: it must have one point in each row")
    return {f"x{j + 1}": column for j, column in enumerate(array.T)}


WRITERS = {"initial": _density, "start": _points}


def write(name: str, value: Any, keywords: Mapping[str, Any], scratch: Path) -> Path:
    """Returns the file that holds a flag's arrays."""
    columns, path = WRITERS[name](value, keywords), scratch / name
    for column, numbers in columns.items():
        for i in np.flatnonzero(~np.isfinite(numbers))[:1]:
            raise ValueError(f"{name} has {column}[{i}] = {numbers[i]}: it must be finite")
    np.savetxt(path, np.transpose(list(columns.values())), "%.17e", ",", header=",".join(columns), comments="")
    return path

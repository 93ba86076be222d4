"""Reads result folders."""

import csv
import json
import math
import os
from pathlib import Path
from typing import Any, Union

import numpy as np

from ._result import Record, Result, Table, from_json

StrPath = Union[str, "os.PathLike[str]"]

_SCHEMA = 1
_MANIFEST = "# Written by fpsolve with: "
_CELLS = ["t", "x_left", "x_right", "f"]
# The other tables repeat the summary.
_TABLES = ["density", "history", "particles", "histograms", "curves", "frames", "swarm-curves", "swarm-frames",
           "condensates", "frame-condensates"]


def load(folder: StrPath) -> Result:
    """Opens a result folder of any release, or the finished points of a sweep that was killed."""
    path = Path(folder).expanduser()
    summary = _locate(path, "summary.json")
    if summary.is_file():
        result = _with_tables(_read_summary(summary), path)
    elif (path / "journal.jsonl").is_file():
        result = _read_journal(path / "journal.jsonl")
    else:
        raise ValueError(f"{path} holds no result: it has no summary.json")
    result.folder = path.resolve()
    return result


def _locate(folder: Path, name: str) -> Path:
    """Finds a file even if a crash has cut off the moving of a new result into its place."""
    committed = folder / ".fpsolve-committed" / name
    return committed if committed.exists() else folder / name


def _read_summary(path: Path) -> dict[str, Any]:
    try:
        summary = json.loads(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None
    if not isinstance(summary, dict) or "command" not in summary:
        raise ValueError(f"cannot read {path}: it is not the summary of a result")
    if summary.get("schema") != _SCHEMA:
        raise ValueError(f"cannot read {path}: its schema is {summary.get('schema')}, and this version reads {_SCHEMA}")
    return summary


def _read_journal(path: Path) -> Result:
    rows = {}
    for line in path.read_bytes().splitlines():
        try:
            row = json.loads(line)
        except ValueError:  # the line that was being written
            continue
        rows[row["point"]] = row
    return Result(from_json({"command": "sweep", "partial": True, "rows": [rows[point] for point in sorted(rows)]}))


def _with_tables(summary: dict[str, Any], folder: Path) -> Result:
    """Returns a summary with the tables that the folder's case file lists, which leaves out a user's own files."""
    case = _locate(folder, "case.toml")
    first = case.read_text(encoding="utf-8-sig", errors="replace").partition("\n")[0] if case.is_file() else ""
    paths = {name: _locate(folder, name + ".csv") for name in _TABLES}
    if first.startswith(_MANIFEST):
        tables = {name: _read_table(path) for name, path in paths.items() if path.name in first.split()}
    else:
        tables = {name: _read_table(path) for name, path in paths.items() if path.is_file()}
    density = {"density": tables.pop("density")} if "density" in tables else {}
    return Result({**from_json(summary), **density, "tables": Record(tables)})


def _read_table(path: Path) -> Table:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            lines = csv.reader(file)
            names = [name.strip() for name in next(lines, [""])]
            if not {"t", "run"} & set(names) or not all(name.isidentifier() for name in names):
                raise ValueError("its first line must name the columns, with commas between them, as fpsolve wrote it")
            rows = []
            for cells in (cells for cells in lines if "".join(cells).strip()):
                if len(cells) != len(names):
                    raise ValueError(f"line {lines.line_num} has {len(cells)} cells, not {len(names)}")
                rows.append([float(cell) if cell.strip() else math.nan for cell in cells])
    except (OSError, ValueError, csv.Error) as error:
        raise ValueError(f"cannot read {path}: {error}") from None
    if path.stem.endswith(("density", "frames", "histograms")) and rows:
        for name in sorted(set(_CELLS) - set(names)):
            raise ValueError(f"cannot read {path}: it has no column {name}")
        return _densities(path, dict(zip(names, np.array(rows).T)))
    return Table([Record(dict(zip(names, row))) for row in rows])


def _densities(path: Path, columns: dict[str, Any]) -> Table:
    """Makes one row of the cells of each time, and of each run or coordinate."""
    keys = [name for name in columns if name in ("t", "run", "coordinate")]
    starts = np.flatnonzero(np.any([np.diff(columns[key]) != 0 for key in keys], axis=0)) + 1
    rows = []
    for cells in np.split(np.arange(len(columns["t"])), starts):
        left, right = columns["x_left"][cells], columns["x_right"][cells]
        row = {key: float(columns[key][cells[0]]) for key in keys}
        if not np.array_equal(left[1:], right[:-1]):
            raise ValueError(f"cannot read {path}: its cells at t = {row['t']} are out of order, or some are missing")
        rows.append(Record(dict(row, edges=np.append(left[0], right), x=(left + right) / 2, f=columns["f"][cells])))
    return Table(rows)

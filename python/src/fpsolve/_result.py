"""Results as Python objects. They go by the shape of the JSON, so a new key needs nothing here."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union, overload

import numpy as np

# Where these are null there is no such thing. Any other null is a number that is infinite or undefined.
_OPTIONAL = {"blowup", "lump", "failure", "study", "converged"}


class Record(Mapping[str, Any]):
    """Named values, each of which is both ``record["name"]`` and ``record.name``."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        values = self.__dict__.get("_values", {})  # there are none while it is being unpickled
        for key in (name, name.rstrip("_").replace("_", "-")):
            if key in values:
                return values[key]
        raise AttributeError(f"there is no {name}, only {', '.join(values)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        with np.printoptions(threshold=6, edgeitems=2):
            return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self.items())})"


class Result(Record):
    """The keys of a command's JSON, and the ``density`` and further ``tables`` of its folder.

    ``folder`` is where it is stored, or None.
    """

    folder: Optional[Path] = None


class Table:
    """Rows of named values: ``table["V"]`` and ``table.V`` are a column, and ``table[-1]`` is a row.

    A column is a NumPy array, with a second axis if each row has a list. Lists of unequal lengths stay a list.
    """

    def __init__(self, rows: Sequence[Record]) -> None:
        self._rows = list(rows)
        names = dict.fromkeys(name for row in rows for name in row)
        self._columns = Record({name: _stack([row.get(name, math.nan) for row in rows]) for name in names})

    def keys(self) -> list[str]:
        """Returns the names of the columns, so that ``dict(table)`` has them all."""
        return list(self._columns)

    @overload
    def __getitem__(self, key: int) -> Record: ...

    @overload
    def __getitem__(self, key: slice) -> "Table": ...

    @overload
    def __getitem__(self, key: str) -> Any: ...

    def __getitem__(self, key: Union[int, slice, str]) -> Any:
        if isinstance(key, str):
            return self._columns[key]
        return Table(self._rows[key]) if isinstance(key, slice) else self._rows[key]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._columns, name)

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[Record]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"Table({len(self)} rows of {', '.join(self.keys()) or 'nothing'})"


def _stack(items: list[Any]) -> Any:
    kinds = set(map(type, items))
    if kinds == {int} and max(items) > 2**53:  # seeds, which a float would round
        return np.array(items)
    if kinds <= {int, float}:
        return np.array(items, dtype=float)
    if kinds in ({str}, {bool}) or kinds == {np.ndarray} and len({item.shape for item in items}) == 1:
        return np.array(items)
    return items


def from_json(value: Any, key: str = "") -> Any:
    """Converts decoded JSON that stands under a key."""
    if value is None:
        return None if key in _OPTIONAL else math.nan
    if isinstance(value, dict):
        return Record({name: from_json(item, name) for name, item in value.items()})
    if not isinstance(value, list):
        return value
    items = [from_json(item, key) for item in value]
    if key in _OPTIONAL or key == "warnings" or any(isinstance(item, str) for item in items):
        return items
    return Table(items) if items and all(isinstance(item, Record) for item in items) else _stack(items)

import shutil
from pathlib import Path

import numpy as np
import pytest

import fpsolve

RELEASED = Path(__file__).resolve().parents[2] / "cmd/fpsolve/testdata/schema1"


def test_a_released_solution():
    r = fpsolve.load(RELEASED / "solve")
    series = np.genfromtxt(RELEASED / "solve/series.csv", delimiter=",", names=True)
    cells = np.genfromtxt(RELEASED / "solve/density.csv", delimiter=",", names=True)
    for name in series.dtype.names:
        np.testing.assert_array_equal(r.series[name], series[name])
    np.testing.assert_array_equal(np.concatenate([row.f for row in r.density]), cells["f"])
    assert r.folder == RELEASED / "solve"


def test_a_released_sweep_that_was_killed():
    r = fpsolve.load(RELEASED / "sweep")
    assert r.partial and r.rows[0].regime == "subcritical" and r.rows.V[0] == 0.10182917695820846


def test_a_write_that_a_crash_cut_off():
    fpsolve.steady(mass=1, out="old")
    fpsolve.steady(mass=2, out="new")
    shutil.move("new", "old/.fpsolve-committed")
    r = fpsolve.load("old")
    assert r.settings.mass == 2 and np.sum(r.density[0].f * np.diff(r.density[0].edges)) == pytest.approx(2)


@pytest.mark.parametrize("name, text, message", [
    ("summary.json", "{", "cannot read .*summary.json"),
    ("summary.json", "[]", "not the summary"),
    ("summary.json", '{"schema": 2, "command": "solve"}', "its schema is 2"),
    ("density.csv", "t;x_left;x_right;f\n", "with commas"),
    ("density.csv", "t,x_left,x_right,f\n0,0,1\n", "line 2 has 3 cells"),
    ("density.csv", "t,x_left,x_right,f\n0,0,1,1\n0,2,3,1\n", "some are missing"),
])
def test_damage_is_named(name, text, message):
    shutil.copytree(RELEASED / "solve", "run")
    Path("run", name).write_text(text)
    with pytest.raises(ValueError, match=message):
        fpsolve.load("run")


def test_no_result():
    with pytest.raises(ValueError, match="absent holds no result"):
        fpsolve.load("absent")

import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import fpsolve


@pytest.mark.parametrize("keywords, message", [
    ({"mass": -1}, "^--mass is -1"),
    ({"mas": 1}, "--mass"),
    ({"x": [0, float("nan")]}, "^--x is"),
    ({"walls": ("reflect", "sticky")}, '^--walls is "reflect,sticky"'),
    ({"objective": lambda x: x}, "objective is a function"),
    ({"plot": "png"}, "needs --out"),
    ({"help": True}, "no keyword"),
])
def test_bad_input(keywords, message):
    with pytest.raises(ValueError, match=message):
        fpsolve.solve(**keywords)


def test_a_missed_tolerance_carries_the_result():
    with pytest.raises(fpsolve.ToleranceError) as caught:
        fpsolve.solve(beta=0, tol=1e-15, time=0.01, initial="normal(0, 0.3)")
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.converged is False and result.series.V[0] == pytest.approx(0.09) and len(result.density) == 2


def test_a_failed_point_is_another_error():
    with pytest.raises(fpsolve.RunError, match="1 of 2 points") as caught:
        fpsolve.sweep(of="steady", vary="mass=-1,1")
    assert type(caught.value) is fpsolve.RunError and caught.value.result.rows.status.tolist() == ["invalid", "ok"]


def test_a_warning_points_to_the_call():
    with pytest.warns(fpsolve.RunWarning, match="^--gamma has no effect") as caught:
        fpsolve.solve(gamma=2)
    assert caught[0].filename == __file__


def wait_for(path):
    for _ in range(6000):
        if Path(path).exists():
            return
        time.sleep(0.01)
    pytest.fail(f"{path} did not appear")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_the_child_stops_with_python(name):
    """Only Python gets the signal, as from a notebook. The run would take days."""
    code = "import fpsolve; fpsolve.sweep(of='particles', vary='seed=1,2', time=1e7, threads=1, out='run')"
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    with subprocess.Popen([sys.executable, "-c", restore + code], stderr=subprocess.PIPE, text=True) as python:
        try:
            wait_for("run/journal.jsonl")
        finally:
            python.send_signal(getattr(signal, name))
        assert ("KeyboardInterrupt" in python.communicate()[1]) == (name == "SIGINT")
    if name == "SIGKILL":
        wait_for("run/summary.json")
    assert "interrupted" in fpsolve.load("run").failure

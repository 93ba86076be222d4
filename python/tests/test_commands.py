import math
import pickle
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import fpsolve


def gaussian(x, mean, variance):
    return np.exp(-(x - mean) ** 2 / (2 * variance)) / np.sqrt(2 * np.pi * variance)


def test_the_papers_case():
    r = fpsolve.solve(mass=12, at=[0.1, 1], x=np.linspace(-1, 1, 201))
    assert isinstance(r.blowup.time, float) and r.blowup.time == pytest.approx(0.20393, abs=3e-5)
    assert r.series["t"].tolist() == [0, 0.1, 1] and r.series["V"][0] == pytest.approx(36)
    assert np.flatnonzero(np.isnan(r.profiles[-1].f)).tolist() == [100]  # infinite at the condensate
    last = r.density[-1]
    assert np.sum(last.f * np.diff(last.edges)) + r.series[-1].condensate == pytest.approx(12, abs=1e-9)
    assert r.folder is None and not list(Path().iterdir())


def test_ornstein_uhlenbeck_at_more_points_than_a_command_line_holds():
    x = np.linspace(-2, 2, 120_001) + 1e-7 * math.pi
    r = fpsolve.solve(beta=0, lambda_=2, sigma=1, initial="normal(1, 0.2)", at=np.array([0.5]), time=0.5, x=x,
                      domain=("-pi", "pi"), observe=["x", "max(x, -9)^2"], tol=1e-3)
    mean, variance = math.exp(-1), 0.25 - 0.21 * math.exp(-2)
    assert np.array_equal(r.profiles[-1].x, x)
    assert r.profiles[-1].f == pytest.approx(gaussian(x, mean, variance), abs=1e-3)
    assert r.series.observed[-1] == pytest.approx([mean, mean**2 + variance], rel=1e-3)
    assert r.blowup is None and r.failure is None and r.converged is True and r.warnings == []
    assert r.settings.lambda_ == 2 and r.settings["domain"][1] == math.pi


def test_steady():
    r = fpsolve.steady(beta=0, sigma2=2)
    assert r.V == pytest.approx(1) and math.isnan(r.critical_mass)
    assert r.density[0].f == pytest.approx(gaussian(r.density[0].x, 0, 1), abs=1e-4)


def test_particles_keep_every_digit_of_a_seed():
    seed = np.int64(2**62 + 1)
    r = fpsolve.particles(beta=0, particles=2e4, seed=seed, at=[1])
    assert r.settings.seed == seed
    assert r.series.V[-1] == pytest.approx(0.125 + 2.875 * math.exp(-2), rel=0.03)


def test_compare_warns_without_agreement():
    with pytest.warns(fpsolve.RunWarning) as caught:
        r = fpsolve.compare(particles=100, time=0.1, rtol=1e-3)
    assert r.verdict != "agree" and "no agreement" in str(caught[-1].message)
    assert "V" in r.checks["name"] and set(r.tables.particles.run) == {1, 2, 3, 4}


def test_optimize():
    start = np.random.default_rng(1).uniform(-2, 2, (200, 2))
    r = fpsolve.optimize(objective="(x1-1)^2 + (x2+0.5)^2", start=start, domain=[(-2, 2), (-2, 2)], runs=2,
                         max_evaluations=10**6, memory=np.True_)
    assert r.best.x == pytest.approx([1, -0.5], abs=1e-3) and r.runs.x.shape == (2, 2)


def test_marginals():
    r = fpsolve.marginals(objective="sphere", dim=2, beta=0, gamma=1, time=0.5, at=[0.5], tol=1e-3)
    assert r.blowup == [None, None] and r.density.coordinate.tolist() == [1, 1, 2, 2]
    assert r.series.V.shape == (2, 2) and r.series.V[0] == pytest.approx([3, 3])


def test_sweep():
    r = fpsolve.sweep(of="steady", beta=0, vary={"lambda_": np.array([1, 4]), "domain": [(-9, 9), (-20, 20)]})
    assert r.rows["V"] == pytest.approx(0.125 / r.rows["lambda"])
    assert sorted(r.rows.domain[:, 1]) == [9, 9, 20, 20] and set(r.rows.status) == {"ok"}


def test_reproduce_lists_the_experiments():
    assert "blowup" in fpsolve.reproduce().experiments["name"]


def test_a_result_serves_as_case_as_initial_data_and_for_figures():
    first = fpsolve.solve(beta=0, time=0.5, initial="normal(0, 0.5)", out=Path("1"))
    later = fpsolve.solve(first, initial=first)
    assert later.series.V[-1] == pytest.approx(0.125 + 0.125 * math.exp(-2), rel=1e-3)
    assert fpsolve.plot(first, plot="html") == [Path("1/result.html").resolve()]
    with pytest.raises(ValueError, match="without a folder"):
        fpsolve.solve(initial=later)


def test_a_case_file_keeps_its_own_folder():
    Path("case.toml").write_text('mass = 2\nout = "mine"\n')
    assert fpsolve.steady("case.toml").settings.mass == fpsolve.load("mine").settings.mass == 2


def test_results_can_be_pickled_and_made_a_dict():
    r = pickle.loads(pickle.dumps(fpsolve.solve(at=[0.5])))
    assert dict(r.series)["t"].tolist() == [row.t for row in r.series] == [0, 0.5, 1]
    assert r.series[1:].t.tolist() == [0.5, 1] and "3 rows of t, mass" in repr(r)
    with pytest.raises(AttributeError, match="there is no v, only t, mass"):
        r.series.v


def test_the_module_is_the_command():
    done = subprocess.run([sys.executable, "-m", "fpsolve", "--version"], capture_output=True, text=True, check=True)
    assert done.stdout == f"fpsolve {version('fpsolve')}\n"

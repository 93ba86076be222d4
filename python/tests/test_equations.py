import math

import numpy as np
import pytest

import fpsolve


def test_constants_and_absorbing_walls():
    r = fpsolve.solve(drift="pull", param={"pull": np.float64(0.5)}, sigma2=1, walls=("absorb", "absorb"),
                      domain=(-1, 1), initial="delta(0)", time=15)
    assert r.series.absorbed_right[-1] == pytest.approx(1 / (1 + math.exp(-1)), abs=1e-4)  # the gambler's ruin
    assert r.series.outflow_left.shape == r.series.t.shape


def test_a_sweep_of_a_constant():
    r = fpsolve.sweep(of="steady", drift="-k_1*k_2*x", param={"k_2": 2}, vary={"k_1": np.array([0.5, 4])})
    assert r.rows.V == pytest.approx(0.125 / (2 * r.rows.k_1))


def test_radial_arrays():
    radii = np.linspace(0, 8, 400)
    r = fpsolve.solve(radial=3, beta=0, sigma2=2, domain=(0, 8), initial=(radii, np.exp(-radii**2 / 2)), x=[0, 1])
    assert r.profiles[-1].f == pytest.approx([1, math.exp(-0.5)], rel=1e-3)  # that density is steady


def test_condensates_are_a_table():
    r = fpsolve.solve(drift="x-x^3", alpha=3, mass=8, time=0.1, tol=1e-2)
    assert r.series[-1].condensates.x == pytest.approx([-1, 1])
    assert r.tables.condensates.x == pytest.approx([-1, 1])
    masses = np.array([row.condensates.mass for row in r.series])
    assert masses[:, 0] == pytest.approx(r.series.condensate / 2, abs=1e-3) and masses[-1, 1] > 0.5


def test_breaks_and_stops():
    r = fpsolve.solve(drift="t<0.5", sigma2=0.01, initial="normal(0,0.2)", breaks=[-1, 0.25], stops=np.array([0.5]))
    assert r.series.V[-1] == pytest.approx(0.3, rel=1e-3)


def test_a_gamma_that_grows():
    r = fpsolve.solve(objective="sphere", shift=0.5, gamma="8*t", beta=0, sigma2=0.125, initial="normal(1.1, 0.25)")
    assert r.series.center == pytest.approx(0.5 + 0.6 * np.exp(-r.series.t), abs=2e-4)  # the density stays Gaussian
    assert r.settings.gamma == "8*t" and r.lump is None

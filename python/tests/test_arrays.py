import numpy as np
import pytest

import fpsolve

X, F = np.array([-1, 0, 2]), np.array([0, 3, 0])


def mass_and_mean(initial):
    row = fpsolve.solve(initial=initial, observe="x", beta=0, time=1e-3, tol=1e-3).series[0]
    return row.mass, row.observed[0] / row.mass


@pytest.mark.parametrize("initial", [(X, F), [X.tolist(), F.tolist()], np.array([X, F]), np.array([X, F]).T])
def test_points_of_a_triangle(initial):
    assert mass_and_mean(initial) == pytest.approx((4.5, 1 / 3), rel=1e-3)


def test_histograms():
    samples, edges = [-0.5, 0.5, 1, 1.5], [-1, 0, 2]
    assert mass_and_mean(np.histogram(samples, edges)) == pytest.approx((4, 0.625), rel=1e-3)
    assert mass_and_mean(np.histogram(samples, edges, density=True)[::-1]) == pytest.approx((1, 0.625), rel=1e-3)


def test_samples():
    samples = np.random.default_rng(1).normal(0.5, 0.3, 1000).astype(np.float32)
    assert mass_and_mean(samples) == pytest.approx((1, samples.mean()), rel=1e-3)


@pytest.mark.parametrize("keywords, message", [
    ({"initial": (X, [1, 2, 3, 4, 5])}, "arrays of 3 and 5 numbers"),
    ({"initial": (X, [1, np.nan, 1])}, r"f\[1\] = nan"),
    ({"initial": (X, np.ma.masked_equal(F, 3))}, r"f\[1\] = nan"),
    ({"initial": (X, -F)}, r"^(--)?initial.*negative"),
    ({"initial": (X, F * 1j)}, "real numbers"),
    ({"initial": np.ones((3, 3))}, r"shape \(3, 3\)"),
    ({"initial": np.ones(20), "x": np.linspace(0, 1, 20)}, r"for a density give \(x, f\)"),
    ({"initial": np.exp}, "a formula as text"),
    ({"initial": []}, "initial"),
])
def test_bad_arrays(keywords, message):
    with pytest.raises(ValueError, match=message):
        fpsolve.solve(**keywords)

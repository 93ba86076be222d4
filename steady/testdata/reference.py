"""Writes reference.json: python3 reference.py > reference.json (needs mpmath; takes a few minutes).

Each case fixes ln(offset), or ln C for a linear model, and integrates the closed form in ln|y| with 40 digits.
It shares no formula with the Go code beyond the closed form itself.
"""
import json
import random

from mpmath import mp, mpf, exp, expm1, inf, log

mp.dps = 40


def case(name, x, lam=1, sigma2=0.25, alpha=2.25, beta=1, eta=0, domain=(0, 0), center=0):
    al, be, et = mpf(alpha), mpf(beta), mpf(eta)
    p, linear = 2 - 2 * et, alpha == 0 or beta == 0
    a = mpf(lam) / (mpf(sigma2) * (1 - et)) * (1 + be if alpha == 0 else 1)
    sides = (inf, inf) if domain == (0, 0) else (mpf(center) - domain[0], mpf(domain[1]) - center)

    def g(y, x):
        phi = a * y**p
        return exp(x - phi) if linear else (be * expm1(al * (phi + exp(x)))) ** (-1 / al)

    def half(k, x, far):
        if far == 0:
            return mpf(0)
        top = min(log(far), log(120 / a) / p)
        knee = top if linear or x == -inf else min(top, (min(x, x + log(al), 0) - log(a)) / p)
        bottom = knee - 64
        marks = {bottom, top, knee} | {top - mpf(j) / 2 for j in range(8)}
        for j in range(40):
            marks |= {top - 2**j, knee + 2**j / 2, knee - 2**j / 2}
        marks = sorted(t for t in marks if bottom <= t <= top)

        def f(t):
            return exp((k + 1 - 2 * et) * t) * g(exp(t), x)

        scale = max(f(t) for t in marks)
        rate = k + 1 - 2 * et - (p / al if x == -inf else 0)  # below the bottom f is a pure power
        with mp.workdps(28):
            body = mp.quad(lambda t: f(t) / scale, marks, method="gauss-legendre")
        return scale * body + f(bottom) / rate

    def moment(k, x, r=inf):
        left, right = (min(side, r) for side in sides)
        return 2 * half(k, x, left) if left == right else half(k, x, left) + half(k, x, right)

    x = mpf(x)
    mass, width = moment(0, x), float(a ** (-1 / p))
    y = min(float(max(sides)), width) * 0.37
    out = dict(Name=name, Problem=dict(Lambda=lam, Sigma2=sigma2, Alpha=alpha, Beta=beta, Eta=eta, Mass=float(mass),
                                       Domain=domain, Center=center),
               V=float(moment(2, x)), Radius=y, Density=float(mpf(y) ** (-2 * et) * g(mpf(y), x)),
               MassWithin=float(moment(0, x, y)), LogC=float(x if linear else -log(be) / al - exp(x)))
    if not linear and x != -inf:
        step = mpf("1e-9")
        out.update(LogOffset=float(x), Sensitivity=float(step / log(mass / moment(0, x + step))))
    if not linear and al * (1 - 2 * et) > p:
        out.update(CriticalMass=float(moment(0, -inf)),
                   CriticalWithin=[float(moment(0, -inf, r * width)) for r in (1e-40, 1e-3, 0.4)])
    return out


def cases():
    yield case("paper, critical", -inf)
    yield case("next float above alpha_c", -inf, alpha=2.0000000000000004)
    yield case("just above alpha_c with eta", -inf, alpha=7 / 3 + 1e-10, eta=0.125)
    yield case("offset below float64", -1000, alpha=2.01)
    for alpha in (2, 2 + 1e-9, 2 - 1e-9, 2 - 1e-5):
        for x in (-30, -1e6):
            yield case(f"alpha {alpha!r}, log offset {x}", x, alpha=alpha)
    yield case("at alpha_c with eta", -2e5, alpha=3, eta=0.25, domain=(-1, 4), center=0.5)
    for x in (-36, -38, -39, -75, 2.7):
        yield case(f"log offset {x}", x, alpha=1.9)
    for alpha in (1e-12, 1e-6, 1e-2):
        yield case(f"tiny alpha {alpha}", float(log(log(1.5) / alpha + 3)), alpha=alpha, beta=2)
    for alpha in (10, 100, 1e4):
        yield case(f"large alpha {alpha}", -9, alpha=alpha)
        yield case(f"large alpha {alpha}, light", 1, alpha=alpha, eta=0.3)
    yield case("eta near a half", -20, alpha=5, eta=0.499999)
    yield case("eta near a half, critical", -inf, alpha=600, eta=0.499)
    yield case("huge beta, small alpha", -90, alpha=0.1, beta=1e40)
    yield case("huge beta", -90, alpha=0.3, beta=1e40)
    yield case("tiny beta", 4, alpha=1, beta=1e-30)
    yield case("beta 0", 13, beta=0, eta=0.2, sigma2=100, domain=(-1, 2), center=2)
    yield case("alpha 0", -13, alpha=0, beta=7, eta=0.4, sigma2=1e-6)
    yield case("on a wall", -inf, alpha=3, domain=(0, 1))
    yield case("a hair from a wall", -60, alpha=2.1, domain=(-1e-12, 1))
    yield case("tiny box", -50, alpha=1.5, domain=(-1e-9, 3e-9))
    yield case("tiny units", -5, sigma2=0.25e-60, beta=1e-67, domain=(-1e-30, 3e-30))
    yield case("huge units", -5, lam=1e-9, sigma2=1e51, beta=1e67)
    rng = random.Random(1)

    def decade(low, high):
        return float(f"{10 ** rng.uniform(low, high):.3g}")

    for i in range(40):
        walls = rng.choice([(0, 0), (-decade(-2, 1), decade(-2, 1))])
        x = rng.choice([rng.uniform(-3, 2.5), rng.uniform(-25, 0)])
        yield case(f"random {i}", round(x, 2), decade(-1, 1), decade(-6, 2), decade(-0.7, 1), decade(-2, 2),
                   rng.choice([0, round(rng.uniform(0, 0.49), 2)]), walls)


print("[\n" + ",\n".join(json.dumps(c) for c in cases()) + "\n]")

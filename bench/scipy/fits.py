"""Does one of the benchmark's fits with SciPy, as a script of one's own would.

Usage: fits.py CASE global|local CHECK.json, where CHECK.json is what `fit check --json` printed for that case.
"""
import csv
import json
import sys
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import optimize

from physics import Array, Constants, Cubic, cell_potential, empty_lattice, secant

Rows = list[dict[str, str]]
UNSOLVED = 1e3


@dataclass
class Fit:
    residuals: Callable[[Array], Array]
    squares: bool
    bounds: list[tuple[float, float]]
    start: list[float]  # what somebody who knows the system would try


def columns(rows: Rows, *headers: str) -> list[Array]:
    return [np.array([float(row[header]) for row in rows]) for header in headers]


def promoter(c: Constants, rows: Rows) -> Fit:
    oil = "methylcyclohexane"
    T, P = columns(rows, "T [K]", "P [MPa]")
    P = P * 1e6
    eos = Cubic(c, "pr", ["methane", oil])
    eos.set_temperature(np.tile(T, 2), c[f"kij.methane.{oil}.k0"])
    liquid = np.arange(2 * len(T)) < len(T)
    small, medium = (cell_potential(c, "methane", cage, c["kihara.methane.sigma"], c["kihara.methane.epsilon"])(T)
                     for cage in ("sH.512", "sH.435663"))

    def residuals(x: Array) -> Array:
        large = cell_potential(c, oil, "sH.51268", x[0], x[1])(T)
        gas = np.where(liquid, 0.1, 1.0)  # methane's fraction in the liquids, then in the vapours

        def drive(ln_P: Array) -> Array:
            nonlocal gas
            pressure = np.exp(np.where(np.abs(ln_P - np.log(P)) < 2.5, ln_P, np.nan))  # give up on the hopeless
            for _ in range(8):
                fractions = np.array([gas, 1 - gas])
                phi = np.exp(eos.ln_phi(np.tile(pressure, 2), fractions, liquid))
                K = phi[:, liquid] / phi[:, ~liquid]
                dissolved = (1 - K[1]) / (K[0] - K[1])
                before, gas = gas, np.concatenate([dissolved, K[0] * dissolved])
                if not (np.abs(gas - before) > 1e-9).any():
                    break
            f = (fractions * phi)[:, liquid] * pressure
            filled = (3 * np.log1p(small * f[0]) + 2 * np.log1p(medium * f[0]) + np.log1p(large * f[1])) / 34
            return np.asarray(filled - empty_lattice(c, "sH", T, pressure))

        return np.exp(secant(drive, np.log(P), 0.01, 1)) / P - 1

    return Fit(residuals, False, [(2, 4.5), (100, 1000)], [3.1077, 411.75])


def methane(c: Constants, rows: Rows) -> Fit:
    T, P = columns([r for r in rows if r["phases"] == "Lw-H-V" and float(r["P [MPa]"]) <= 100], "T [K]", "P [MPa]")
    P = P * 1e6
    eos, pure = Cubic(c, "srk", ["methane"]), np.ones((1, len(T)))

    def residuals(x: Array) -> Array:
        small, large = (cell_potential(c, "methane", cage, x[0], x[1]) for cage in ("sI.512", "sI.51262"))

        def drive(t: Array) -> Array:
            eos.set_temperature(t)
            f = P * np.exp(eos.ln_phi(P, pure, False)[0])
            filled = (2 * np.log1p(small(t) * f) + 6 * np.log1p(large(t) * f)) / 46
            return np.asarray(filled - empty_lattice(c, "sI", t, P))

        return secant(drive, T, 0.1, 30) - T

    return Fit(residuals, False, [(2.8, 3.6), (120, 200)], [3.165, 154.54])


def kij(c: Constants, rows: Rows) -> Fit:
    T, P, x, y = columns([r for r in rows if r["x methane"]], "T [K]", "P [MPa]", "x methane", "y methane")
    eos, n, h = Cubic(c, "pr", ["methane", "neopentane"]), len(T), 1e-7
    T4, P4, liquid = np.tile(T, 4), np.tile(P * 1e6, 4), np.arange(4 * n) < 2 * n
    measured = np.array([x, y])

    def residuals(k: Array) -> Array:
        eos.set_temperature(T4, k[0] + k[1] * T4)
        u = np.log(measured / (1 - measured)) + [[-0.5], [0.5]]  # apart, away from the trivial solution
        for _ in range(30):  # Newton's method on both phases, with each moved once for the derivatives
            light = 1 / (1 + np.exp(-np.concatenate([u[0], u[0] + h, u[1], u[1] + h])))
            fractions = np.array([light, 1 - light])
            f = (np.log(fractions) + eos.ln_phi(P4, fractions, liquid)).reshape(2, 4, n)
            gap, a, b = f[:, 0] - f[:, 2], (f[:, 1] - f[:, 0]) / h, (f[:, 2] - f[:, 3]) / h
            step = np.array([gap[1] * b[0] - gap[0] * b[1], gap[0] * a[1] - gap[1] * a[0]])
            step /= a[0] * b[1] - a[1] * b[0]
            u = u + np.clip(step, -0.5, 0.5)
            if not (np.abs(step) > 1e-8).any():
                break
        solved = (np.abs(step) <= 1e-8).all(0) & (u[1] - u[0] > 1e-3)
        deviation = np.where(solved, 1 / (1 + np.exp(-u)), np.nan) - measured
        return np.ravel([deviation / measured, deviation / (1 - measured)])

    return Fit(residuals, False, [(-0.2, 0.2), (-5e-4, 5e-4)], [0.01, 1e-5])


def nrtl(c: Constants, rows: Rows) -> Fit:
    T, P, x1, y1 = columns(rows, "T [K]", "P [kPa]", "x ethanol", "y ethanol")
    x2, alpha = 1 - x1, c["nrtl.ethanol.water.alpha"]
    ideal1, ideal2 = (x * np.exp(c[f"antoine.{name}.A"] - c[f"antoine.{name}.B"] / (T + c[f"antoine.{name}.C"]))
                      for x, name in ((x1, "ethanol"), (x2, "water")))

    def residuals(b: Array) -> Array:
        t12, t21 = b[0] / T, b[1] / T
        g12, g21 = np.exp(-alpha * t12), np.exp(-alpha * t21)
        s1, s2 = (x1 + x2 * g21)**2, (x2 + x1 * g12)**2
        p1 = ideal1 * np.exp(x2 * x2 * (t21 * g21 * g21 / s1 + t12 * g12 / s2))
        p2 = ideal2 * np.exp(x1 * x1 * (t12 * g12 * g12 / s2 + t21 * g21 / s1))
        deviation = p1 / (p1 + p2) - y1
        return np.concatenate([(p1 + p2) / (P * 1e3) - 1, deviation / y1, deviation / (1 - y1)])

    return Fit(residuals, True, [(-1000, 2000), (-1000, 2000)], [100, 100])


def solve(fit: Fit, search: bool) -> float:
    def residuals(x: Array) -> Array:
        return np.nan_to_num(fit.residuals(x), nan=UNSOLVED, posinf=UNSOLVED, neginf=UNSOLVED)

    def objective(x: Array) -> float:
        return float((np.abs(residuals(x))**(2 if fit.squares else 1)).sum())

    start = optimize.differential_evolution(objective, fit.bounds, seed=1, polish=False).x if search else fit.start
    if fit.squares:
        return objective(optimize.least_squares(residuals, start, bounds=tuple(zip(*fit.bounds))).x)
    return objective(optimize.minimize(objective, start, method="Nelder-Mead", bounds=fit.bounds).x)


def main() -> None:
    case, mode, check_file = sys.argv[1:]
    with open(check_file) as file:
        check = json.load(file)
    with open(next(iter(check["data"].values()))["file"], newline="") as file:
        rows = list(csv.DictReader(file))
    np.seterr(all="ignore")
    constants = {path: entry["value"] for path, entry in check["parameters"].items()}
    fit = {"promoter": promoter, "kij": kij, "nrtl": nrtl, "methane": methane}[case](constants, rows)
    print(json.dumps({"objective": solve(fit, mode == "global")}))


if __name__ == "__main__":
    main()

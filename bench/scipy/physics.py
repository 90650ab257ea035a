"""The product's equations in NumPy, vectorised over the measured points. Everything is SI but Å."""
from typing import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Constants = dict[str, float]

BOLTZMANN = 1.380649e-23
R = BOLTZMANN * 6.02214076e23
ICE_POINT = 273.15
NODES, WEIGHTS = (np.asarray(a, dtype=np.float64) for a in np.polynomial.legendre.leggauss(64))  # type: ignore


class Cubic:
    """Peng-Robinson or SRK at one temperature for each point; arrays are [component, point]."""

    def __init__(self, c: Constants, fluid: str, names: Sequence[str]) -> None:
        self.Tc, self.Pc, omega = (np.array([[c[f"component.{n}.{key}"]] for n in names])
                                   for key in ("Tc", "Pc", "omega"))
        if fluid == "pr":
            self.d1, self.d2, self.omega_a, omega_b = 1 + 2**0.5, 1 - 2**0.5, 0.45724, 0.07780
            self.m = 0.37464 + omega * (1.54226 - 0.26992 * omega)
        else:
            self.d1, self.d2, self.omega_a, omega_b = 1, 0, 1 / (9 * (2**(1 / 3) - 1)), (2**(1 / 3) - 1) / 3
            self.m = 0.480 + omega * (1.574 - 0.176 * omega)
        self.b = omega_b * R * self.Tc / self.Pc

    def set_temperature(self, T: Array, kij: Array | float = 0.0) -> None:
        self.RT, self.kij = R * T, kij
        self.root_a = R * self.Tc * np.sqrt(self.omega_a / self.Pc) * (1 + self.m * (1 - np.sqrt(T / self.Tc)))

    def ln_phi(self, P: Array, x: Array, liquid: NDArray[np.bool_] | bool) -> Array:
        """For one or two components."""
        share = x * self.root_a
        a_row = self.root_a * (share.sum(0) - self.kij * share[::-1])
        a, b = (x * a_row).sum(0), (x * self.b).sum(0)
        q, B = a / (b * self.RT), b * P / self.RT
        u, w = self.d1 + self.d2, self.d1 * self.d2
        Z = cubic_root((u - 1) * B - 1, q * B + (w - u) * B * B - u * B, -B * B * (q + w * (1 + B)), B, liquid)
        attraction = np.log((Z + self.d1 * B) / (Z + self.d2 * B)) / (self.d1 - self.d2)
        size = self.b / b
        return np.asarray(size * (Z - 1) - np.log(Z - B) - q * (2 * a_row / a - size) * attraction)


def cubic_root(c2: Array, c1: Array, c0: Array, B: Array, liquid: NDArray[np.bool_] | bool) -> Array:
    p, r = (c2 * c2 - 3 * c1) / 9, (c2 * (2 * c2 * c2 - 9 * c1) + 27 * c0) / 54
    excess = r * r - p * p * p
    angle = np.arccos(-r / np.sqrt(p * p * p)) / 3
    high, low = (2 * np.sqrt(p) * np.cos(angle + turn) - c2 / 3 for turn in (0, 2 * np.pi / 3))
    s = -np.copysign(np.cbrt(np.abs(r) + np.sqrt(excess)), r)
    return np.where(excess < 0, np.where(liquid & (low > B), low, high), s + p / s - c2 / 3)


def cell_potential(c: Constants, guest: str, cage: str, sigma: float, epsilon: float) -> Callable[[Array], Array]:
    """Returns the Langmuir constant in 1/Pa as a function of T."""
    radius, z, core = c[f"cage.{cage}.radius"], c[f"cage.{cage}.coordination"], c[f"kihara.{guest}.a"]
    r, k = (NODES + 1) * (radius - core) / 2, core / radius

    def delta(n: int) -> Array:
        return np.asarray(((1 - r / radius - k)**-n - (1 + r / radius - k)**-n) / n)

    w = 2 * z * epsilon * radius / r * ((sigma / radius)**12 * (delta(10) + k * delta(11))
                                        - (sigma / radius)**6 * (delta(4) + k * delta(5)))
    weights = 4e-30 * np.pi / BOLTZMANN * WEIGHTS * r * r * (radius - core) / 2
    return lambda T: np.asarray(np.exp(np.outer(-1 / T, w)) @ weights / T)


def empty_lattice(c: Constants, structure: str, T: Array, P: Array) -> Array:
    """The chemical potential of the empty lattice over that of water or ice, divided by RT."""
    def over(phase: str) -> Array:
        dh, dv, dcp, slope = (c[f"lattice.{structure}.{key}{phase}"] for key in ("dh0", "dv", "dcp0", "dcp-slope"))
        T0 = ICE_POINT
        integral = ((dh - dcp * T0 + slope * T0 * T0 / 2) * (1 / T0 - 1 / T)
                    + (dcp - slope * T0) * np.log(T / T0) + slope * (T - T0) / 2)
        return np.asarray((c[f"lattice.{structure}.dmu0"] / T0 - integral + dv * P / T) / R)
    return np.maximum(over(""), over("-ice")) if T.min() < ICE_POINT else over("")


def secant(f: Callable[[Array], Array], x: Array, step: float, longest: float) -> Array:
    """Solves f = 0 at every point at once; NaN where that does not converge."""
    before, x = f(x), x + step
    steps = np.full_like(x, step)
    for _ in range(15):
        now = f(x)
        steps = np.clip(np.where(now == before, 0, -now * steps / (now - before)), -longest, longest)
        x, before = x + steps, now
        if not (np.abs(steps) > 1e-8).any():
            break
    return np.where((np.abs(steps) <= 1e-8) & (np.abs(before) < 1e-6), x, np.nan)

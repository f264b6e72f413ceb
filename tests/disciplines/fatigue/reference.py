"""The methods again, in plain floats (mm, N, MPa), sharing no code with the product. `expected` gives step values."""

import tomllib
from itertools import pairwise
from math import hypot, inf, log10, pi, sqrt
from pathlib import Path
from statistics import NormalDist

from scipy.optimize import brentq, minimize_scalar

PILKEY = tomllib.loads(
    (Path(__file__).parents[3] / "reportgen/disciplines/fatigue/data/pilkey.toml").read_text(encoding="utf-8")
)
KINDS = ("bending", "axial", "torsion")
DEFAULTS = {
    "shigley": ("goodman", "log-log", "neuber", "full"),
    "shigley-11": ("goodman", "log-log", "neuber", "full"),
    "equivalent-stress": ("soderberg", "lin-log", "peterson", "none"),
    "reduced-strength": ("goodman", "log-log", "neuber", "none"),
}
SURFACE = {  # a and b of the 10th edition, then of the 11th
    "polished": (1, 0, 1, 0),
    "ground": (1.58, -0.085, 1.38, -0.067),
    "machined": (4.51, -0.265, 3.04, -0.217),
    "cold-drawn": (4.51, -0.265, 3.04, -0.217),
    "hot-rolled": (57.7, -0.718, 38.6, -0.65),
    "forged": (272, -0.995, 54.9, -0.758),
}
DEGREES = (20, *range(50, 601, 50))
WARM = (1, 1.01, 1.02, 1.025, 1.02, 1, 0.975)
HOT = {False: (0.943, 0.9, 0.843, 0.768, 0.672, 0.549), True: (0.927, 0.922, 0.84, 0.766, 0.67, 0.546)}


def poly(coefficients, x):
    return sum(c * x**power for power, c in enumerate(coefficients))


def over(a, b):
    return a / b if b > 0 else inf


def rainflow(samples, closed):
    """ASTM E1049, 5.4.4: (low, high, count)."""
    if closed:
        top = samples.index(max(samples))
        samples = samples[top:] + samples[: top + 1]
    levels = [samples[0], *(b for a, b in pairwise(samples) if a != b)]
    turns = [b for a, b, c in zip(levels, levels[1:], levels[2:], strict=False) if (b - a) * (c - b) < 0]
    stack, cycles = [], []
    for point in [levels[0], *turns, levels[-1]]:
        stack.append(point)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            cycles.append((*sorted(stack[-3:-1]), 0.5 if len(stack) == 3 else 1))
            stack = stack[1:] if len(stack) == 3 else [*stack[:-3], point]
    return cycles + [(*sorted(pair), 0.5) for pair in pairwise(stack)]


def moduli(c):
    """Load over nominal stress."""
    if "d" in c:
        area, polar = pi * (c["d"] ** 2 - c.get("bore", 0) ** 2) / 4, pi * (c["d"] ** 4 - c.get("bore", 0) ** 4) / 32
        return {"axial": area, "bending": polar / c["d"], "torsion": 2 * polar / c["d"]}
    w, t, hole = c["w"], c["t"], c.get("hole", 0)
    short, long = sorted((w, t))
    flatwise, edgewise = (w - hole) * t**2 / 6, t * (w**3 - hole**3) / (6 * w)
    bending = flatwise if c.get("bent") == "flatwise" else edgewise
    if c.get("rotating"):
        bending = 1 / hypot(1 / flatwise, 1 / edgewise)
    return {"axial": (w - hole) * t, "bending": bending, "torsion": long * short**2 / (3 + 1.8 * short / long)}


def concentration(c, kind):
    notch = c.get("notch")
    if "w" in c and c.get("rotating"):
        kind = "axial"
    if notch in ("shoulder", "groove"):
        h = (c["outer"] - c.get("d", c.get("w"))) / 2
        ratio, fit = h / c["r"], PILKEY["round" if "d" in c else "flat"][notch][kind]
        rows = next(branch["c"] for branch in fit["branches"] if ratio <= branch["h_over_r"][1])
        return max(1, poly([poly(row, sqrt(ratio)) for row in rows], 2 * h / c["outer"]))
    if notch == "hole" and "d" in c:
        u, v = c["hole"] / c["d"], c.get("bore", 0) / c["d"]
        rows = {
            "axial": [[3], [0.427, -6.77, 22.698, -16.67], [11.357, 15.665, -60.929, 41.501]],
            "bending": [[3], [-6.25, -0.585, 3.115], [41, -1.071, -6.746], [-45, 1.389, 13.889]],
            "torsion": [[4], [-6.055, 3.184, -3.461], [32.764, -30.121, 39.887], [-38.33 + 51.542 * sqrt(v), -27.483]],
        }[kind]
        return poly([poly(row, v) for row in rows], u)
    if notch == "hole":
        u, s = c["hole"] / c["w"], c["hole"] / c["t"]
        if kind == "axial":
            return poly([3, -3.13, 3.66, -1.53], u)
        flatwise = (1.79 + 0.25 / (0.39 + s) + 0.81 / (1 + s**2) - 0.26 / (1 + s**3)) * poly([1, -1.04, 1.22], u)
        return flatwise if c.get("bent") == "flatwise" else max(2 * u, 1)
    estimates = {None: (1, 1, 1), "keyseat": (2.14, None, 3), "sled-keyseat": (1.7,), "ring-groove": (5, 5, 3)}
    return estimates[notch][KINDS.index(kind)]


def greatest_over_larger_radii(c, kind, notch_factor):
    """Over each branch of the fit, which has at most one peak."""
    h = (c["outer"] - c.get("d", c.get("w"))) / 2
    fit = PILKEY["round" if "d" in c else "flat"][c["notch"]]["axial" if "w" in c and c.get("rotating") else kind]
    found = [notch_factor(c["r"])]
    for branch in fit["branches"]:
        blunt, sharp = (h / end for end in branch["h_over_r"])
        sharp, blunt = max(sharp * (1 + 1e-12), c["r"]), blunt * (1 - 1e-12)
        if sharp < blunt:
            peak = minimize_scalar(lambda r: -notch_factor(r), bounds=(sharp, blunt), options={"xatol": 1e-9})
            found += [notch_factor(sharp), notch_factor(blunt), -peak.fun]
    return max(found)


def swing_between(first, second):
    """Of two blocks: every load from its least to its greatest, if that reaches outside the blocks' own cycles."""
    kinds = [kind for kind in KINDS if kind in first or kind in second]
    cycles = {kind: (first.get(kind, (0, 0)), second.get(kind, (0, 0))) for kind in kinds}
    swing = {kind: (min(a[0], b[0]), max(a[1], b[1])) for kind, (a, b) in cycles.items()}
    return swing if any(swing[kind] not in cycles[kind] for kind in kinds) else None


class Reference:
    def __init__(self, c):
        self.c, self.out = c, {}
        method = self.method = c.get("name", "shigley")
        options = zip(("criterion", "sn", "sensitivity", "notch_mean"), DEFAULTS[method], strict=True)
        self.criterion, self.sn, self.sensitivity, self.notch_mean = (c.get(*option) for option in options)
        self.shigley, self.life = method.startswith("shigley"), c.get("life", inf)
        self.Sut, self.Sy, self.kd = c["ultimate"], c.get("yield"), 1
        table = zip(DEGREES, WARM + HOT[method == "equivalent-stress"], strict=True)
        for (t0, k0), (t1, k1) in pairwise(table):
            if t0 < c.get("temperature", 20) <= t1:
                self.kd = k0 + (k1 - k0) * (c["temperature"] - t0) / (t1 - t0)
        if self.shigley:
            self.Sut, self.Sy = self.Sut * self.kd, self.Sy and self.Sy * min(self.kd, 1)
            self.kd = self.kd if "endurance" in c else 1
        self.levels = [({**c["loads"], **loads}, count) for loads, count in c.get("blocks", [({}, 1)])]
        if c.get("rotating"):
            for loads, _ in self.levels:
                if "bending" in loads:
                    peak = max(map(abs, loads["bending"]))
                    loads["bending"] = -peak, peak
        self.pass_cycles = sum(count for _, count in self.levels)
        self.written = list(self.levels)
        if "blocks" in c and not c.get("counted") and (swing := swing_between(*(loads for loads, _ in self.levels))):
            self.levels.append((swing, 1))
        if "history" in c:
            kind, samples, residue = c["history"]
            cycles = rainflow(samples, residue == "closed")
            self.written = self.levels = [({**c["loads"], kind: (low, high)}, count) for low, high, count in cycles]
            gate = max(high - low for low, high, _ in cycles) / 10
            self.pass_cycles = sum(count for low, high, count in cycles if high - low >= gate)
        stresses = [self.nominal(loads) for loads, _ in self.levels]
        self.kinds = [kind for kind in KINDS if any(any(level[kind]) for level in stresses)]
        self.alternating = [kind for kind in KINDS if any(level[kind][0] for level in stresses)]
        self.shear = self.kinds == ["torsion"]
        self.Kf = dict.fromkeys(KINDS, 1) | {kind: self.notch_factor(kind) for kind in self.kinds}
        self.Su = self.Sut * (0.67 if self.shear else 1)
        self.Sty = self.Sy and self.Sy * ((0.6 if method == "equivalent-stress" else 0.577) if self.shear else 1)
        self.limits()

    def nominal(self, loads, scale=1):
        stresses = dict.fromkeys(KINDS, (0, 0))
        for kind, (low, high) in loads.items():
            modulus = moduli(self.c)[kind] / scale
            stresses[kind] = (high - low) / 2 / modulus, (high + low) / 2 / modulus
        return stresses

    def notch_factor(self, kind):
        c = self.c

        def at_radius(r):
            return 1 + self.notch_sensitivity(kind, r) * (concentration(c | {"r": r}, kind) - 1)

        if c.get("notch") in ("shoulder", "groove"):
            Kf = greatest_over_larger_radii(c, kind, at_radius)
        else:
            Kf = at_radius({"keyseat": 0.02 * c.get("d", 0), "hole": c.get("hole", 0) / 2}.get(c.get("notch")))
        self.out |= {f"Kt_{kind}": concentration(c, kind), f"Kf_{kind}": Kf}
        return Kf

    def notch_sensitivity(self, kind, r):
        c, q, twisted = self.c, 1, kind == "torsion"
        if r and self.sensitivity == "peterson":
            a = c.get("notch_constant") or 0.0254 * (2070 / self.Sut) ** 1.8
            a = {"annealed": 0.25, "quenched": 0.064, "aluminium": 0.51}.get(a, a)
            q = 1 / (1 + a * (0.6 if twisted else 1) / r)
        if r and self.sensitivity == "neuber" and self.Sut <= (1500 if twisted else 1700):
            cubic = [0.958, -1.83e-3, 1.43e-6, -4.11e-10] if twisted else [1.24, -2.25e-3, 1.6e-6, -4.11e-10]
            q = 1 / (1 + poly(cubic, max(self.Sut, 340)) / sqrt(r))
        return q

    def size_factor(self):
        c = self.c
        if "d" in c:
            de = c["d"] * (0.37 if c.get("rotating") is False and "torsion" not in self.alternating else 1)
        else:
            de = (0.81 if self.method == "reduced-strength" else 0.808) * sqrt(c["w"] * c["t"])
        if self.method == "reduced-strength":
            return 1 if de < 8 else 1.189 * de**-0.097 if de <= 250 else 0.6
        de = max(de, 2.79)
        if de > 51:
            return min(1.51 * de**-0.157, 1 if self.shigley else 0.75) if de <= 254 else 0.6
        return 1.24 * de**-0.107 if self.shigley else (de / 7.62) ** -0.1133

    def limits(self):
        c, Sut, kb = self.c, self.Sut, self.size_factor()
        specimen = c.get("endurance", min(Sut / 2, 700))
        a, b = SURFACE[c["finish"]][2:] if self.method == "shigley-11" else SURFACE[c["finish"]][:2]
        ka, ke = min(1, a * Sut**b), 1 - 0.08 * NormalDist().inv_cdf(c.get("reliability", 0.5))
        common, self.weights = ka * self.kd * ke * c.get("other", 1) * specimen, dict.fromkeys(KINDS, 1)
        self.lines = {}
        if self.shigley:
            kb = min(kb, 1) if "axial" in self.alternating else kb
            alone = len(self.kinds) == 1
            kc = {"axial": 0.85, "bending": 1, "torsion": 0.59}[self.kinds[0]] if alone else 1
            self.Se = common * kc * (1 if self.alternating == ["axial"] or self.kinds == ["axial"] else kb)
            f = (Sut + 345) / Sut * 2000 ** (-log10((Sut + 345) / specimen) / log10(2e6)) if Sut >= 483 else 0.9
            if self.method == "shigley-11":
                f = poly([1.06, -4.1e-4, 1.5e-7], min(Sut, 1400)) if Sut >= 500 else 0.9
            self.S3 = min(f, 0.9) * self.Su
            self.weights = self.Kf if alone else {
                kind: self.Kf[kind] * weight for kind, weight in zip(KINDS, (1, 1 / 0.85, sqrt(3)), strict=True)
            }  # fmt: skip
        else:
            lines = self.lines
            for kind in self.kinds:
                if self.method == "equivalent-stress":
                    kc = (1, 1 if Sut > 1520 else 0.923, 0.577)[KINDS.index(kind)]
                    start = kc * self.kd * ke * 0.9 * Sut
                else:
                    kc, start = (1, 0.92, 0.58)[KINDS.index(kind)], (0.9, 0.75, 0.72)[KINDS.index(kind)] * Sut
                limit = common * kc * (1 if kind == "axial" else kb) / self.Kf[kind]
                lines[kind] = start / (self.Kf[kind] if c.get("brittle") else 1), limit
                self.out |= {f"Se_{kind}": limit, f"S_1e3_{kind}": lines[kind][0]}
            self.S3, self.Se = lines[self.kinds[0]]
        self.out |= {"ka": ka, "ke": ke, "Sse" if self.shear else "Se": self.Se, "S_1e3": self.S3}

    def weights_at(self, life):
        reference = self.strength(self.S3, self.Se, life)
        return self.weights | {kind: reference / self.strength(*line, life) for kind, line in self.lines.items()}

    def strength(self, S3, Se, life=None):
        share = (log10(min(life or self.life, 1e6)) - 3) / 3
        return S3 * (Se / S3) ** share if self.sn == "log-log" else S3 + (Se - S3) * share

    def single_load_lines(self):
        """Of each alternating load: its strengths at 10³ and 10⁶ cycles, and the factor on its nominal stress."""
        lines = dict.fromkeys(KINDS, (self.S3, self.Se)) | self.lines
        if self.shigley and len(self.kinds) > 1:
            lines |= {"axial": (self.S3, 0.85 * self.Se), "torsion": (0.67 * self.S3, 0.59 * self.Se)}
        return {kind: (*lines[kind], self.Kf[kind] if self.shigley else 1) for kind in self.alternating}

    def extended_life(self, loads):
        stress, lives = self.stress_at_own_life(loads), []
        if 0 < stress <= self.Se:
            correction = stress / self.point(loads, life=1e6)[0]
            for kind, (S3, Se, factor) in self.single_load_lines().items():
                lives.append(self.cycles(correction * factor * self.nominal(loads)[kind][0], (S3, Se)))
        return min([self.cycles(stress), *lives])

    def cycles(self, stress, line=None):
        S3, Se = line or (self.S3, self.Se)
        if stress > S3 or stress == 0:
            return 0 if stress else inf
        share = log10(stress / S3) / log10(Se / S3) if self.sn == "log-log" else (stress - S3) / (Se - S3)
        return 10 ** (3 + 3 * share) if share < 90 else inf

    def point(self, loads, scale=1, life=None):
        """Amplitude, mean, the two stresses of the static checks, and the point at which the root first yields."""
        stresses, shear = self.nominal(loads, scale), 1 if self.shear else sqrt(3)

        def combined(factors, part, worse=False):
            b, x, t = (factors[kind] * stresses[kind][part] for kind in KINDS)
            return abs(b) + (abs(x) if worse else x), abs(t)

        def mises(pair):
            return hypot(pair[0], shear * pair[1])

        share = 1
        alternating, steady = mises(combined(self.Kf, 0)), mises(combined(self.Kf, 1, True))
        may_relax = self.notch_mean == "residual" and (self.shigley or self.criterion != "swt")
        if may_relax and alternating + steady > self.Sty:
            share = max(0, (self.Sty - alternating) / steady) if steady else 0
        Kfm = {kind: 1 if self.notch_mean == "none" else share * self.Kf[kind] for kind in KINDS}
        Kfm = self.Kf if self.c.get("brittle") else Kfm

        def mean_stress(factors):
            weights = dict.fromkeys(KINDS, 1)
            if self.criterion == "swt":
                for kind, (_, limit) in self.lines.items():
                    weights[kind] = max(1, self.Se / limit / (sqrt(3) if kind == "torsion" else 1))
                if self.shigley and len(self.kinds) > 1 and "axial" in self.alternating:
                    weights["axial"] = 1 / 0.85
            b, x, t = (weights[kind] * factors[kind] * stresses[kind][1] for kind in KINDS)
            fibre = abs(b) + x
            if b and x < 0:
                gross = 1 - self.c.get("hole", 0) / self.c["w"] if "w" in self.c else 1
                fibre = abs(b) + min(factors["axial"], factors["bending"]) * gross * stresses["axial"][1]
            return mises((max(fibre, -x), t)) if t else fibre

        amplitude, first_yield = hypot(*combined(self.weights_at(life or self.life), 0)), None
        if share < 1 and alternating and not self.c.get("brittle"):
            back = self.Sty / (alternating + steady)
            first_yield = back * amplitude, back * mean_stress(self.Kf)

        def static(on_amplitude, on_mean):
            swing, hold = combined(on_amplitude, 0), combined(on_mean, 1, True)
            return mises(swing) + mises(hold), mises((swing[0] + hold[0], swing[1] + hold[1]))

        langer, peak = static(self.Kf if self.shigley else Kfm, Kfm)
        if self.notch_mean == "residual" and not self.c.get("brittle"):
            net = static(*[dict.fromkeys(KINDS, 1)] * 2)[1]
            if not self.shigley:
                langer, peak = (max(min(stress, self.Sty), net) for stress in static(self.Kf, self.Kf))
            langer = max(langer, net)
        return amplitude, mean_stress(Kfm), langer, peak, first_yield

    def factor(self, loads):
        a, m, _, _, first_yield = self.point(loads)
        points = [(a, m), first_yield] if first_yield else [(a, m)]
        return min(self.factors(*point)[self.criterion] for point in points)

    def stress_at_own_life(self, loads, scale=1):
        def stress(decades):
            return self.reversed_stress(*self.point(loads, scale, 10**decades)[:2])

        def spare(decades):
            return self.strength(self.S3, self.Se, 10**decades) - stress(decades)

        if len(self.lines) < 2 or spare(6) >= 0:
            return stress(6)
        return stress(3) if spare(3) <= 0 else stress(brentq(spare, 3, 6))

    def factors(self, a, m):
        p, m, limit = a / self.strength(self.S3, self.Se), max(m, 0), self.strength(self.S3, self.Se)
        found = {
            "goodman": over(1, p + m / self.Su),
            "gerber": over(2, p + hypot(p, 2 * m / self.Su)),
            "morrow": over(1, p + m / (self.Su + 345)),
            "swt": over(limit, sqrt((a + m) * a)),
        }
        if self.Sy:
            found |= {"soderberg": over(1, p + m / self.Sty), "asme": over(1, hypot(p, m / self.Sty))}
        return found

    def reversed_stress(self, a, m):
        m, Sy = max(m, 0), self.Sty or inf
        if a == 0 and self.notch_mean == "residual" and not self.c.get("brittle"):
            return 0
        left = {
            "soderberg": 1 - m / Sy,
            "goodman": 1 - m / self.Su,
            "gerber": 1 - (m / self.Su) ** 2,
            "asme": sqrt(max(0, 1 - (m / Sy) ** 2)),
            "morrow": 1 - m / (self.Su + 345),
        }
        return sqrt((a + m) * a) if self.criterion == "swt" else over(a, left[self.criterion])

    def spectrum_life(self, miner, scale=1, extended=False):
        stresses = [(self.stress_at_own_life(loads, scale), count) for loads, count in self.levels]
        k, damage = min((3 / log10(S3 / Se) for S3, Se, _ in self.single_load_lines().values()), default=1), 0
        for stress, count in stresses:
            if stress > self.Se:
                damage += over(count, self.cycles(stress))
            elif extended or miner == "elementary" or (miner == "haibach" and max(stresses)[0] > self.Se):
                damage += count / 1e6 * (stress / self.Se) ** (k if miner == "elementary" else 2 * k - 1)
        return over(self.c.get("damage", 1) * self.pass_cycles, damage)


def expected(c):
    part = Reference(c)
    out, points = part.out, [part.point(loads) for loads, _ in part.written]
    if part.Sy:
        out["n_yield"] = over(part.Sty, max(point[2] for point in points))
    if "blocks" in c or "history" in c:
        miner = c.get("miner", "haibach")
        out["N"] = part.spectrum_life(miner)
        out["N_extended"] = part.spectrum_life(miner, extended=True)
        out["n"] = min(part.factor(loads) for loads, _ in part.levels)
        if miner == "elementary" and part.alternating:
            out["n"] = 0
        if part.life < inf:
            low, high = 1e-4, 1e4
            for _ in range(45):
                middle = sqrt(low * high)
                low, high = (middle, high) if part.spectrum_life(miner, middle) >= part.life else (low, middle)
            out["n"] = low
        return out
    (a, m, _, peak, _), loads = points[0], part.levels[0][0]
    stress = part.stress_at_own_life(loads)
    out |= {f"n_{name}": factor for name, factor in part.factors(a, m).items()}
    out |= {"sigma_a": a, "sigma_m": m, "n": part.factor(loads), "sigma_rev": part.reversed_stress(a, m)}
    out |= {"N": part.cycles(stress) if stress > part.Se else inf, "N_extended": part.extended_life(loads)}
    return out | ({"n_yield_peak": over(part.Sty, peak)} if part.Sy else {})

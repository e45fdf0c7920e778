"""More simulators of the kind in candidates.py. Pendulum has been tuned on; the others are held out."""

import numpy as np
from simulation import Task, rule, sigmoid


def pendulum() -> Task:
    """Gymnasium's Pendulum-v1 with three torques, started near the top. The value jumps where a fall begins."""

    def reset(rng, n):
        return dict(angle=rng.uniform(-0.9, 0.9, n), spin=rng.uniform(-1, 1, n))

    def step(rng, s, a):
        spin = np.clip(s["spin"] + 0.05 * (15 * np.sin(s["angle"]) + 6.0 * (a - 1)), -8, 8)
        angle = (s["angle"] + 0.05 * spin + np.pi) % (2 * np.pi) - np.pi
        return dict(angle=angle, spin=spin), -(s["angle"] ** 2) - 0.1 * s["spin"] ** 2, np.zeros(len(a), bool)

    def hold(s):
        return 2 * (s["angle"] + 0.25 * s["spin"] < 0)

    def swing(s):
        missing_energy = 15 - 0.5 * s["spin"] ** 2 - 15 * np.cos(s["angle"])
        return np.where(abs(s["angle"]) < 0.5, hold(s), 2 * (s["spin"] * missing_energy > 0))

    candidates = dict(
        swing=rule(swing, 3),
        shaky=rule(swing, 3, 0.3),
        sloppy=rule(swing, 3, 0.8),
        brake=rule(hold, 3, 0.2),
        idle=rule(lambda s: np.ones(len(s["angle"])), 3, 0.3),
    )
    return Task("pendulum", 0.96, ["back", "rest", "forth"], 100, 350, reset, step, rule(swing, 3, 0.55), candidates)


def battery() -> Task:
    """An hour of a battery that trades power. Prices follow the hour and spike, and deep cycles wear the cells."""

    def reset(rng, n):
        return dict(
            charge=rng.uniform(0.2, 0.8, n),
            hour=rng.integers(0, 24, n),
            price=50 * np.exp(rng.normal(0, 0.3, n)),
            health=rng.uniform(0.8, 1, n),
            wind=rng.gamma(2, 3, n),
            zone=rng.integers(0, 3, n),
        )

    def step(rng, s, a):
        n, hour = len(a), (s["hour"] + 1) % 24
        charge = np.clip(s["charge"] + 0.2 * (a - 1), 0, 1)
        bought = (charge - s["charge"]) * s["health"] * 10
        usual = np.log(50) + 0.4 * np.sin((hour - 12) * np.pi / 12) - 0.03 * (s["wind"] - 6)
        shock = rng.normal(0, 0.12, n) + 0.9 * (rng.random(n) < 0.02)
        new = dict(
            charge=charge,
            hour=hour,
            price=np.exp(0.5 * np.log(s["price"]) + 0.5 * usual + shock),
            health=np.maximum(0.5, s["health"] - 0.002 * abs(bought) * (1 + 2 * (charge < 0.15))),
            wind=0.8 * s["wind"] + 0.2 * rng.gamma(2, 3, n),
        )
        return new, -s["price"] * np.where(bought > 0, bought, 0.9 * bought) - 2 * abs(bought), np.zeros(n, bool)

    def band(low, high, noise=0.0):
        return rule(lambda s: np.select([s["price"] < low, s["price"] > high], [2, 0], 1), 3, noise)

    def clock(s):
        return np.select([(s["hour"] >= 4) & (s["hour"] < 9), (s["hour"] >= 16) & (s["hour"] < 21)], [2, 0], 1)

    candidates = dict(
        narrow=band(48, 54), wide=band(38, 70), eager=band(60, 62), clock=rule(clock, 3), softwide=band(38, 70, 0.3)
    )
    labels = dict(zone=["coast", "hills", "city"])
    actions = ["sell", "hold", "buy"]
    return Task("battery", 0.97, actions, 72, 500, reset, step, band(44, 58, 0.5), candidates, labels)


def fishery() -> Task:
    """A season of a fishery. A stock that falls too low shrinks further by itself, and may collapse."""

    def reset(rng, n):
        return dict(
            stock=rng.uniform(300, 900, n),
            young=rng.uniform(50, 200, n),
            warmth=rng.normal(0, 1, n),
            fuel=np.exp(rng.normal(0, 0.3, n)),
            port=rng.integers(0, 5, n),
        )

    def step(rng, s, a):
        n, effort = len(a), np.array([0, 0.1, 0.2, 0.35])[a]
        catch = effort * s["stock"] * rng.uniform(0.8, 1.2, n)
        stock = 0.9 * (s["stock"] - catch) + s["young"]
        spawning = 0.6 * stock * np.maximum(0, 1 - stock / 1300) * sigmoid((stock - 220) / 40)
        new = dict(
            stock=stock,
            young=spawning * np.exp(rng.normal(-0.1 * s["warmth"], 0.25)),
            warmth=0.7 * s["warmth"] + rng.normal(0, 0.7, n),
            fuel=s["fuel"] ** 0.8 * np.exp(rng.normal(0, 0.18, n)),
        )
        return new, catch - 150 * effort * s["fuel"], rng.random(n) < 0.005 + 0.5 * sigmoid((130 - stock) / 20)

    def quota(levels, noise=0.0):
        return rule(lambda s: np.digitize(s["stock"], levels), 4, noise)

    candidates = dict(
        careful=quota([700, 850, 1000]),
        yielding=quota([450, 550, 700]),
        greedy=quota([100, 200, 300], 0.1),
        flat=rule(lambda s: np.ones(len(s["stock"])), 4),
        thrifty=rule(lambda s: np.where(s["fuel"] < 1, 3, 1), 4, 0.2),
    )
    labels = dict(port=[f"p{i}" for i in range(5)])
    actions = ["closed", "light", "usual", "heavy"]
    return Task("fishery", 0.95, actions, 60, 700, reset, step, quota([300, 500, 800], 0.5), candidates, labels)

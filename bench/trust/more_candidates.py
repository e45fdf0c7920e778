"""More simulators of the kind in candidates.py. The boiler and the tutor are held out: nothing is tuned on them."""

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


def acrobot():
    """Sutton and Barto's two links of unit mass and length, with Gymnasium's six columns. Only the start is random."""

    def seen(upper, lower, turn, swing):
        return dict(
            cos1=np.cos(upper),
            sin1=np.sin(upper),
            cos2=np.cos(lower),
            sin2=np.sin(lower),
            shoulder_spin=turn.clip(-4 * np.pi, 4 * np.pi),
            elbow_spin=swing.clip(-9 * np.pi, 9 * np.pi),
        )

    def reset(rng, n):
        return seen(*rng.uniform(-0.1, 0.1, (4, n)))

    def slope(x, torque):
        upper, lower, turn, swing = x
        inertia, shared = 3.5 + np.cos(lower), 1.25 + 0.5 * np.cos(lower)
        pull = 4.9 * np.sin(upper + lower)
        drag = 14.7 * np.sin(upper) + pull - 0.5 * np.sin(lower) * swing * (swing + 2 * turn)
        push = (torque + shared / inertia * drag - 0.5 * turn**2 * np.sin(lower) - pull) / (1.25 - shared**2 / inertia)
        return np.array([turn, swing, -(shared * push + drag) / inertia, push])

    def step(rng, s, a):
        x = np.array(
            [np.arctan2(s["sin1"], s["cos1"]), np.arctan2(s["sin2"], s["cos2"]), s["shoulder_spin"], s["elbow_spin"]]
        )
        slopes = [0]
        for share in (0, 0.1, 0.1, 0.2):  # one Runge-Kutta step of 0.2 s
            slopes.append(slope(x + share * slopes[-1], a - 1))
        x = x + 0.2 / 6 * (slopes[1] + 2 * slopes[2] + 2 * slopes[3] + slopes[4])
        ended = -np.cos(x[0]) - np.cos(x[0] + x[1]) > 1
        return seen(*x), ended - 1.0, ended

    def pump(noise):
        return rule(lambda s: 2 * (s["elbow_spin"] > 0), 3, noise)

    return Task(
        "acrobot",
        0.98,
        ["left", "none", "right"],
        500,
        150,
        reset,
        step,
        pump(0.45),
        dict(
            pump=pump(0), softpump=pump(0.2), lazy=pump(0.7), counter=rule(lambda s: 2 * (s["shoulder_spin"] <= 0), 3)
        ),
    )


def boiler() -> Task:
    """An hour of a house. Heat costs money, and a cold or hot room costs comfort while someone is home."""

    def reset(rng, n):
        return dict(
            room=rng.normal(19, 2, n),
            walls=rng.normal(17, 1.5, n),
            outside=rng.normal(5, 5, n),
            tariff=np.exp(rng.normal(0, 0.25, n)),
            home=rng.integers(0, 2, n),
            model=rng.integers(0, 4, n),
        )

    def step(rng, s, a):
        n, loss = len(a), 0.25 * (s["room"] - s["walls"]) + 0.03 * (s["room"] - s["outside"])
        room = s["room"] + np.array([0, 1.0, 2.2])[a] - loss + rng.normal(0, 0.25, n)
        new = dict(
            room=room,
            walls=s["walls"] + 0.1 * (s["room"] - s["walls"]) - 0.02 * (s["walls"] - s["outside"]),
            outside=5 + 0.95 * (s["outside"] - 5) + rng.normal(0, 1.5, n),
            tariff=s["tariff"] ** 0.7 * np.exp(rng.normal(0, 0.18, n)),
            home=np.where(rng.random(n) < 0.1, 1 - s["home"], s["home"]),
        )
        return new, -np.array([0, 1, 2.6])[a] * s["tariff"] - 0.8 * s["home"] * abs(room - 20.5), np.zeros(n, bool)

    def aim(home, away, noise=0.0):
        return rule(lambda s: np.digitize(np.where(s["home"] == 1, home, away) - s["room"], [0, 1.5]), 3, noise)

    candidates = dict(
        steady=aim(21, 21), setback=aim(21, 17), warm=aim(23, 22), frugal=aim(18.5, 17), loose=aim(21, 18, 0.25)
    )
    labels = dict(home=["away", "home"], model=["a", "b", "c", "d"])
    return Task("boiler", 0.95, ["off", "low", "high"], 72, 500, reset, step, aim(21, 19, 0.5), candidates, labels)


def tutor() -> Task:
    """An exercise of a pupil. One that is a little too hard teaches most, and failures and boredom make pupils quit."""

    def reset(rng, n):
        return dict(
            skill=rng.normal(-0.5, 0.7, n),
            mood=rng.normal(0, 0.5, n),
            streak=np.zeros(n, int),
            age=rng.integers(10, 18, n),
            device=rng.integers(0, 3, n),
        )

    def step(rng, s, a):
        n, stretch = len(a), np.array([-1.5, -0.3, 0.9, 2.0])[a] - s["skill"]
        solved = rng.random(n) < sigmoid(0.8 - 1.2 * stretch)
        gain = 0.12 * np.exp(-((stretch - 0.6) ** 2)) * (1 + solved) * sigmoid(2 - s["skill"])
        mood = 0.8 * s["mood"] + np.where(solved, 0.2, -0.4) - 0.3 * (stretch < -1) + rng.normal(0, 0.15, n)
        new = dict(skill=s["skill"] + gain, mood=mood, streak=np.where(solved, s["streak"] + 1, 0))
        return new, 10 * gain, rng.random(n) < sigmoid(-3.2 - 1.1 * mood - 0.05 * np.minimum(s["streak"], 8))

    def pitch(lead, noise=0.0):
        return rule(lambda s: np.digitize(s["skill"] + lead(s), [-0.9, 0.3, 1.45]), 4, noise)

    candidates = dict(
        level=pitch(lambda s: 0),
        ahead=pitch(lambda s: 0.6),
        gentle=pitch(lambda s: -0.7),
        moody=pitch(lambda s: 0.4 + 0.7 * s["mood"]),
        fixed=rule(lambda s: np.ones(len(s["age"])), 4, 0.2),
    )
    labels = dict(device=["phone", "tablet", "laptop"])
    actions = ["easy", "fair", "hard", "steep"]
    return Task("tutor", 0.95, actions, 50, 2500, reset, step, pitch(lambda s: 0.2, 0.5), candidates, labels)

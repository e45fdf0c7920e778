"""A simulator with a behavior and some candidates. It gives a step table, and true values by Monte Carlo.

A state is a dict of arrays, one for each raw column, and nothing is hidden. A policy maps it to [row, action]
probabilities. A time limit is not an end: true values run on past it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd


def rule(choose, count, noise=0.0):
    """The policy that takes the action choose(state), or a uniform one with probability `noise`."""
    return lambda s: np.eye(count)[np.asarray(choose(s), int)] * (1 - noise) + noise / count


def sigmoid(x):
    return 1 / (1 + np.exp(-x))


@dataclass
class Task:
    name: str
    gamma: float
    actions: list
    limit: int  # the log cuts episodes off after this many rows
    episodes: int
    reset: Callable  # (rng, n) -> state
    step: Callable  # (rng, state, action) -> changed columns, reward, terminated
    behavior: Callable
    candidates: dict
    labels: dict = field(default_factory=dict)  # the names of each categorical column's codes
    uncovered: tuple = ()  # candidates that the log cannot judge, by design

    @property
    def columns(self):
        return list(self.reset(np.random.default_rng(0), 1))

    def roll(self, policy, rng, episodes, steps):
        s, alive = self.reset(rng, episodes), np.arange(episodes)
        for t in range(steps):
            p = policy(s)
            a = (rng.random((len(p), 1)) > p.cumsum(1)[:, :-1]).sum(1)
            changed, reward, ended = self.step(rng, s, a)
            yield t, alive, s, a, p, reward, ended
            s = s | changed
            if ended.any():
                s, alive = {key: value[~ended] for key, value in s.items()}, alive[~ended]
            if not len(alive):
                return

    def log(self, seed, episodes=None):
        parts = [
            dict(
                episode=alive,
                step=np.full(len(a), t),
                **s,
                action=a,
                reward=reward,
                terminated=ended,
                truncated=~ended & (t == self.limit - 1),
                behavior_prob=p[np.arange(len(a)), a],
            )
            for t, alive, s, a, p, reward, ended in self.roll(
                self.behavior, np.random.default_rng([1, seed]), episodes or self.episodes, self.limit
            )
        ]
        table = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
        for name, policy in self.candidates.items():
            table |= {f"{name}_{action}": p for action, p in zip(self.actions, policy(table).T, strict=True)}
        for key, names in (self.labels | {"action": self.actions}).items():
            table[key] = np.array(names)[table[key]]
        return pd.DataFrame(table).sort_values(["episode", "step"], ignore_index=True)

    def truth(self, episodes=40_000):
        """The value and its standard error, for each candidate and the behavior."""
        rows = []
        for name, policy in (self.candidates | {"behavior": self.behavior}).items():
            total, steps = np.zeros(episodes), int(np.log(1e-4) / np.log(self.gamma))
            for t, alive, _, _, _, reward, _ in self.roll(policy, np.random.default_rng(2), episodes, steps):
                total[alive] += self.gamma**t * reward
            rows.append(dict(task=self.name, policy=name, value=total.mean(), error=total.std() / episodes**0.5))
        return pd.DataFrame(rows)

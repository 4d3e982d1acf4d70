"""SciPy's differential evolution on an objective that the parent process evaluates, over JSON lines.

Reads a run's settings, then writes lists of points and reads their values. An empty list ends the run.
"""

import json
import sys

import numpy as np
from scipy.optimize import differential_evolution


class BudgetSpent(Exception):
    pass


def solve(dimension, bound, budget, seed, options):
    left = budget

    def objective(x):
        nonlocal left
        points = np.atleast_2d(x.T)[:left]
        print(json.dumps(points.tolist()), flush=True)
        values = json.loads(sys.stdin.readline())
        left -= len(points)
        if left == 0:
            raise BudgetSpent
        return np.array(values) if x.ndim == 2 else values[0]

    try:
        differential_evolution(objective, [(-bound, bound)] * dimension, seed=seed, tol=0, **options)
    except BudgetSpent:
        pass
    print("[]", flush=True)


for line in iter(sys.stdin.readline, ""):
    solve(**json.loads(line))

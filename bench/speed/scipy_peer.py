"""Times SciPy's differential evolution on a shifted Rastrigin. Takes its settings as JSON, and prints JSON."""

import json
import sys
import time

import numpy as np
import scipy
from scipy.optimize import differential_evolution

GENERATIONS = 60

settings = json.loads(sys.argv[1])
shift = np.array(settings["shift"])
evaluations = 0


def rastrigin(x: np.ndarray) -> np.ndarray:
    global evaluations
    evaluations += x.size // shift.size
    z = x.T - shift
    return np.sum(z * z - 10 * np.cos(2 * np.pi * z) + 10, axis=-1)


bounds = [(-settings["bound"], settings["bound"])] * shift.size
batching = {"vectorized": True, "updating": "deferred"} if settings["vectorized"] else {}
start = time.perf_counter()
differential_evolution(rastrigin, bounds, maxiter=GENERATIONS, tol=0, polish=False, seed=1, **batching)
print(json.dumps({"evaluations": evaluations, "seconds": time.perf_counter() - start, "version": scipy.__version__}))

"""Times one call of SciPy's curve_fit on each fit, started beside the answer. Reads JSON, and prints seconds as JSON."""

import json
import sys
import time
import warnings

import numpy as np
from scipy.optimize import curve_fit

START_OFFSET = 0.01
CALLS = 21
FUNCTIONS = {**vars(np), "atan": np.arctan}


def seconds_for(problem: dict, answer: dict) -> float:
    left, right = problem["model"].replace("^", "**").split("=")
    scope = {**FUNCTIONS, **{name: np.array(column, dtype=float) for name, column in problem["data"].items()}}
    observed = eval(left, scope)
    model = eval(f"lambda _, {', '.join(answer)}: {right}", scope)
    start = [value * (1 + START_OFFSET) for value in answer.values()]
    times = []
    for _ in range(CALLS):
        before = time.process_time()
        curve_fit(model, observed, observed, start, maxfev=100_000)
        times.append(time.process_time() - before)
    return float(np.median(times))


warnings.simplefilter("ignore")
print(json.dumps([seconds_for(entry["problem"], entry["parameters"]) for entry in json.load(sys.stdin)]))

"""Reads a matrix form as JSON, solves it with SciPy's milp, and prints the value and the CPU seconds of that call."""
import json
import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix


def ends(values, missing):
    return np.array([missing if value is None else value for value in values], dtype=float)


for line in sys.stdin:
    form = json.loads(line)
    rows = form["rows"]
    shape = (len(rows["lower"]), len(form["cost"]))
    matrix = csr_matrix((rows["values"], rows["columns"], rows["starts"]), shape=shape)
    constraints = LinearConstraint(matrix, ends(rows["lower"], -np.inf), ends(rows["upper"], np.inf))
    bounds = Bounds(ends(form["lower"], -np.inf), ends(form["upper"], np.inf))
    before = time.process_time()
    found = milp(form["cost"], integrality=form["integer"], bounds=bounds, constraints=constraints, options={"time_limit": 30})
    seconds = time.process_time() - before
    print(json.dumps({"value": None if found.fun is None else found.fun + form["offset"], "seconds": seconds}))

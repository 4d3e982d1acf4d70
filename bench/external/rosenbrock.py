"""Times `minimize` with no budget on the service whose URL is the argument. python.ts runs it."""

import sys
import time

import ipog


def rosenbrock(x):
    return (1 - x[0]) ** 2 + 100 * (x[1] - x[0] ** 2) ** 2


with ipog.Client(sys.argv[1]) as client:
    for seed in range(1, 4):
        tells = []
        began = time.perf_counter()
        result = client.minimize(rosenbrock, [(-5, 5), (-5, 5)], seed=seed, on_progress=tells.append)
        seconds = time.perf_counter() - began
        print(
            f"seed {seed}: {seconds:.1f} s, {result.evaluations} calls in {len(tells)} round trips,",
            f"{result.verdict.value} at {result.best.value:.1e}",
        )

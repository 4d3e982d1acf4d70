"""Drives the service of test_client.py through `scipy.optimize.minimize`."""

import os
import pickle
import unittest
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning, minimize, rosen, rosen_der

import ipog

BOX = [(-2, 2), (-2, 2)]


def distance(x, centre):
    return np.sum((2 * x - centre) ** 2)


class ScipyTest(unittest.TestCase):
    def setUp(self):
        self.client = ipog.Client(os.environ["IPOG_URL"], api_key="k1")
        self.addCleanup(self.client.close)

    def solve(self, fun=rosen, x0=(-1.2, 1), bounds=BOX, options={}, **arguments):
        options = {"seed": 1, "maxfev": 300, **options}
        return minimize(fun, x0, bounds=bounds, method=self.client.scipy_method, options=options, **arguments)

    def test_the_objective_gets_an_array_and_its_args(self):
        goal = {"target": 1e-13}
        answer = self.solve(distance, args=(np.array([1.0, -3.0]),), bounds=Bounds(-2, 2), tol=1e-3, options=goal)
        self.assertIsInstance(answer, OptimizeResult)
        np.testing.assert_allclose(answer.x, [0.5, -1.5], atol=1e-6)
        self.assertEqual((answer.success, answer.status), (True, 0))
        self.assertEqual((answer.fun, answer.nfev), (answer.ipog.best.value, answer.ipog.evaluations))
        self.assertNotIn("TraceRow", repr(answer))
        self.assertEqual(pickle.loads(pickle.dumps(answer)).ipog, answer.ipog)

    def test_x0_is_moved_inside_and_tried_first(self):
        seen = []
        answer = self.solve(lambda x: seen.append(x.tolist()) or rosen(x), x0=[9, 0.25], options={"maxfev": 3})
        self.assertEqual((answer.success, answer.status), (False, 1))
        self.assertEqual((seen[0], len(seen)), ([2, 0.25], 3))

    def test_a_gradient_or_an_array_of_one_changes_nothing(self):
        expected = self.solve()
        np.testing.assert_allclose(expected.x, [1, 1], atol=1e-4)
        self.assertEqual(self.solve(lambda x: (rosen(x), rosen_der(x)), jac=True).ipog, expected.ipog)
        self.assertEqual(self.solve(lambda x: np.array([rosen(x)])).ipog, expected.ipog)

    def test_integers_and_a_pool_of_processes(self):
        with ProcessPoolExecutor(1) as pool:
            options = {"integrality": [True, False], "workers": pool.map}
            answer = self.solve(distance, x0=[0.4, 0], args=(2.6,), options=options)
        np.testing.assert_allclose(answer.x, [1, 1.3], atol=1e-5)

    def test_both_kinds_of_callback_see_the_best_point_and_may_stop(self):
        points = []
        limited = self.solve(callback=points.append, options={"maxiter": 4})
        self.assertEqual((len(points), limited.nit, limited.status, limited.success), (4, 4, 2, False))
        np.testing.assert_array_equal(points[-1], limited.x)

        def stop_below_one(intermediate_result):
            if intermediate_result.fun < 1:
                raise StopIteration

        stopped = self.solve(callback=stop_below_one)
        self.assertEqual((stopped.status, stopped.success), (99, False))
        self.assertTrue(1e-9 < stopped.fun < 1)
        self.assertEqual(self.solve(options={"idempotency_key": stopped.idempotency_key}).ipog, self.solve().ipog)

    def test_it_goes_on_after_ctrl_c(self):
        values = []

        def interrupted(x):
            if len(values) == 20:
                raise KeyboardInterrupt
            values.append(rosen(x))
            return values[-1]

        with self.assertRaises(KeyboardInterrupt) as raised:
            self.solve(interrupted)
        stopped = ipog.interruption_of(raised.exception)
        self.assertEqual(stopped.result.best.value, min(values))
        self.assertEqual(self.solve(options={"idempotency_key": stopped.idempotency_key}).ipog, self.solve().ipog)

    def test_it_names_what_it_cannot_take(self):
        for bounds, cause in [
            (None, r"x\[0\] lacks one"),
            ([(0, 1), (0, None)], r"x\[1\] lacks one"),
            (Bounds([0, 0], [1, np.inf]), r"x\[1\] lacks one"),
            ([(0, 1)] * 3, "x0 has 2 elements"),
        ]:
            with self.assertRaisesRegex(ValueError, cause):
                self.solve(bounds=bounds)
        with self.assertRaisesRegex(ValueError, "one number, but returned 2"):
            self.solve(lambda x: x)
        with self.assertRaisesRegex(NotImplementedError, "constraints"):
            self.solve(constraints={"type": "ineq", "fun": sum})
        with self.assertWarnsRegex(OptimizeWarning, "Unknown solver options: xatol"):
            self.solve(options={"xatol": 1, "maxfev": 2})

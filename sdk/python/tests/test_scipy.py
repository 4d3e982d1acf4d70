"""Drives the service of test_client.py through `scipy.optimize.minimize`."""

import math
import os
import pickle
import unittest
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, OptimizeWarning, minimize, rosen, rosen_der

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

    def test_each_form_of_constraint(self):
        for constraints, expected in [
            ({"type": "ineq", "fun": lambda x, most: most - x, "args": (0.25,)}, [0.25, 0.25]),
            ([{"type": "eq", "fun": lambda x: x[0] - 3 * x[1]}], [0.6, 0.2]),
            (NonlinearConstraint(lambda x: x @ x, 2, 3), [1, 1]),
            ([LinearConstraint([[1, -3], [1e-7, 0]], [0, -np.inf], [0, 3e-8])], [0.3, 0.1]),
        ]:
            answer = self.solve(distance, args=(1,), constraints=constraints, options={"maxfev": 80})
            np.testing.assert_allclose(answer.x, expected, atol=1e-4)
            self.assertLessEqual(answer.maxcv, 1e-6)

    def test_success_follows_the_verdict(self):
        converged = self.solve(distance, x0=[0], bounds=[(-2, 2)], args=(1,), options={"maxfev": 10_000})
        self.assertEqual((converged.success, converged.ipog.verdict), (True, "converged"))
        self.assertLess(converged.nfev, 10_000)
        impossible = self.solve(constraints={"type": "ineq", "fun": lambda x: x[0] - 3}, options={"maxfev": 40})
        self.assertEqual((impossible.success, impossible.status), (False, 3))

    def test_without_bounds_it_searches_far_around_x0(self):
        answer = self.solve(lambda x: math.exp(x[0]) - 2 * x[0] + (x[1] - 300) ** 2, bounds=None, options={"maxfev": 150})
        np.testing.assert_allclose(answer.x, [math.log(2), 300], atol=1e-4)
        runaway = self.solve(lambda x: x[0] - x[1], bounds=[(0, 1), (0, None)], options={"maxfev": 100})
        self.assertEqual((runaway.success, runaway.status), (False, 4))

    def test_it_names_what_it_cannot_take(self):
        with self.assertRaisesRegex(ValueError, "x0 has 2 elements"):
            self.solve(bounds=[(0, 1)] * 3)
        with self.assertRaisesRegex(ValueError, "one number, but returned 2"):
            self.solve(lambda x: x)
        with self.assertRaisesRegex(ValueError, "'eq' or 'ineq'"):
            self.solve(constraints={"type": "less", "fun": sum})
        with self.assertWarnsRegex(OptimizeWarning, "Unknown solver options: xatol"):
            self.solve(options={"xatol": 1, "maxfev": 2})

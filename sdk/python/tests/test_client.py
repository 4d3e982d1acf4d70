"""Drives a real service at IPOG_URL, whose keys are ann:k1,bob:k2. `npm run test:package` starts one."""

import asyncio
import math
import os
import pickle
import signal
import socket
import unittest
from array import array
from concurrent.futures import ThreadPoolExecutor
from typing import List, Union

import httpx
import pandas

import ipog

URL = os.environ["IPOG_URL"]
BOX = [(-5, 5), (-5, 5)]
RASTRIGIN = ipog.OptimizeRequest(ipog.Cec2013Problem("cec2013", 12, 10), seed=1, max_evaluations=20_000)


def holed_bowl(x):
    return math.nan if x[0] < -3 else (x[0] - 1) ** 2 + (x[1] + 2) ** 2


class LosesFirstAnswer(httpx.HTTPTransport):
    calls = 0

    def handle_request(self, request):
        response = super().handle_request(request)
        self.calls += 1
        if self.calls == 1:
            response.close()
            raise httpx.ReadError("lost")
        return response


class ClientTest(unittest.TestCase):
    def setUp(self):
        self.client = ipog.Client(URL, api_key="k1")
        self.addCleanup(self.client.close)

    def test_an_infinite_bound_is_no_bound(self):
        variables = [{"name": "x", "size": 2, "lower": [1, -math.inf], "upper": math.inf}]
        problem = {"kind": "expression", "expression": "x[0] + abs(x[1] + 7)", "variables": variables}
        self.assertEqual(self.client.optimize({"problem": problem}).best.x, [1, -7])

    def test_a_service_that_is_down_is_named(self):
        with socket.socket() as closed:
            closed.bind(("127.0.0.1", 0))
            url = "http://127.0.0.1:%d" % closed.getsockname()[1]
            with ipog.Client(url, retries=0) as client, self.assertRaisesRegex(httpx.ConnectError, f"{url}.*ipog serve"):
                client.get_health()

    def test_a_fit_takes_tuples_and_arrays(self):
        problem = ipog.ExpressionProblem(
            kind="expression",
            expression="sum((a*t[i] - y[i])^2 for i in 0..len(t)-1)",
            variables=[ipog.Variable("a", 0, 10)],
            data={"t": (1, 2, 3), "y": array("d", [2.5, 5, 7.5])},
        )
        result = self.client.optimize(ipog.OptimizeRequest(problem, max_evaluations=500))
        self.assertIsInstance(result.trace[0], ipog.TraceRow)
        self.assertAlmostEqual(result.best.variables["a"], 2.5)

    def test_minimize_takes_constraints_choices_and_batches(self):
        calls = []

        def train(rate, batch, method):
            calls.append((rate, batch, method))
            return abs(math.log10(rate) + 2) + (method != "adam"), [32 - batch]

        variables = [
            {"name": "rate", "lower": 1e-5, "upper": 1, "scale": "log"},
            {"name": "batch", "values": [16, 32, 64]},
            {"name": "method", "choices": ["sgd", "adam"]},
        ]
        settings = {"constraints": ["rate*batch <= 8"], "measured_constraints": 1, "batch_size": 4}
        best = self.client.minimize(train, variables, by_name=True, seed=1, max_evaluations=40, **settings).best
        self.assertTrue(all(rate * batch <= 8 and isinstance(batch, int) for rate, batch, _ in calls))
        self.assertEqual((best.feasible, best.variables["method"], len(calls)), (True, "adam", 40))

    def test_a_request_may_be_a_dict_and_its_data_a_frame(self):
        problem = {
            "kind": "expression",
            "expression": "sum((a*t[i] - y[i])^2 for i in 0..len(t)-1)",
            "variables": (ipog.Variable("a", 0, 10),),
            "data": pandas.DataFrame({"t": [1, 2, 3], "y": [2.5, 5, 7.5]}),
        }
        result = self.client.optimize({"problem": problem, "maxEvaluations": 500})
        self.assertAlmostEqual(result.best.variables["a"], 2.5)

    def test_a_text_stays_a_text_and_a_whole_number_becomes_a_float(self):
        decode = ipog.generated.client.decode
        for hint in (Union[float, List[float], List[List[float]], str], Union[str, List[str], List[List[float]]]):
            decoded = [decode(hint, value) for value in ("16", "adam", [[1, 2]])]
            self.assertEqual(repr(decoded), "['16', 'adam', [[1.0, 2.0]]]")

    def test_a_body_does_not_wait_for_its_head_to_be_acknowledged(self):
        responses = []
        with ipog.Client(URL, http_client=httpx.Client(event_hooks={"response": [responses.append]})) as client:
            client.get_health()
            connection = responses[0].extensions["network_stream"].get_extra_info("socket")
            self.assertTrue(connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))

    def test_a_request_a_job_and_asyncio_give_one_result(self):
        async def solve():
            async with ipog.AsyncClient(URL, api_key="k1") as client:
                return await client.optimize(RASTRIGIN)

        seen = []
        job = self.client.wait_for_job(self.client.create_job(RASTRIGIN).id, on_progress=seen.append)
        self.assertIs(seen[-1].status, ipog.JobStatus.COMPLETED)
        self.assertEqual(job.result, self.client.optimize(RASTRIGIN))
        self.assertEqual(job.result, asyncio.run(solve()))
        self.assertEqual([event.event for event in self.client.stream_job_events(job.id)], ["done"])

    def test_a_job_is_repeated_from_its_request(self):
        request = ipog.OptimizeRequest(
            RASTRIGIN.problem,
            algorithm=ipog.AlgorithmName.CMA_ES,
            max_evaluations=300,
            start=self.client.optimize(RASTRIGIN).archive,
            options=ipog.CmaEsOptions(initial_step=0.1),
        )
        job = self.client.wait_for_job(self.client.create_job(request).id)
        settled = self.client.get_job_request(job.id)
        self.assertEqual(settled.options, request.options)
        self.assertEqual(self.client.optimize(settled), job.result)

    def test_a_study_is_waited_for(self):
        request = ipog.StudyRequest([RASTRIGIN.problem], [ipog.AlgorithmName.MVMO], runs=2, max_evaluations=500)
        self.assertEqual(self.client.wait_for_study(self.client.create_study(request).id).rows[0].runs, 2)

    def test_a_refusal_has_the_details(self):
        problem = ipog.ExpressionProblem("expression", "x + z", [ipog.Variable("x", 0, 1)])
        with self.assertRaisesRegex(ipog.IpogError, "Unknown name") as raised:
            self.client.optimize(ipog.OptimizeRequest(problem))
        error = pickle.loads(pickle.dumps(raised.exception))
        self.assertEqual((error.code, error.status), (ipog.ErrorCode.INVALID_EXPRESSION, 422))
        self.assertEqual((error.errors[0].pointer, error.errors[0].position), ("/problem/expression", 4))

    def test_a_lost_answer_makes_no_second_job(self):
        transport = LosesFirstAnswer()
        with ipog.Client(URL, api_key="k2", http_client=httpx.Client(transport=transport)) as bob:
            job = bob.create_job(RASTRIGIN)
            self.assertEqual(transport.calls, 2)
            self.assertEqual([listed.id for listed in bob.list_jobs().jobs], [job.id])

    def test_minimize_goes_on_after_an_exception_and_repeats_no_point(self):
        calls = []

        def fragile(x):
            calls.append(x)
            if len(calls) == 40:
                raise OSError("out of licences")
            return holed_bowl(x)

        settings = {"seed": 5, "max_evaluations": 150}
        with self.assertRaises(OSError):
            self.client.minimize(fragile, BOX, idempotency_key="fragile", **settings)
        result = self.client.minimize(fragile, BOX, idempotency_key="fragile", **settings)
        self.assertEqual(len(calls), result.evaluations + 1)
        self.assertLess(result.best.value, 1e-6)
        self.assertEqual(result.best.variables, {"x": result.best.x})
        with ThreadPoolExecutor(3) as pool:
            self.assertEqual(self.client.minimize(holed_bowl, BOX, workers=pool.map, **settings), result)

    def test_minimize_needs_one_call_a_batch_and_two_where_tell_gives_no_trials(self):
        def run(knows_ask):
            paths = []

            def send(request):
                paths.append(request.url.path.rsplit("/", 1)[1])
                if not knows_ask:
                    request.url = request.url.copy_remove_param("ask")

            with ipog.Client(URL, api_key="k1", http_client=httpx.Client(event_hooks={"request": [send]})) as client:
                return client.minimize(holed_bowl, BOX, seed=1, max_evaluations=60), paths.count("ask"), paths.count("tell")

        result, asks, tells = run(True)
        self.assertEqual(asks, 1)
        self.assertEqual(run(False), (result, tells, tells))

    def test_minimize_takes_integers_and_a_sense(self):
        bounds = [ipog.Variable("n", 0, 9, integer=True)]
        result = self.client.minimize(lambda x: -abs(x[0] - 6.2), bounds, sense="maximize", max_evaluations=60, seed=1)
        self.assertEqual(result.best.variables, {"n": 6})
        self.assertIsInstance(result.best.x[0], float)

    def test_minimize_by_name_gives_integers_as_int(self):
        def cost(layers, rate):
            return abs(len(range(layers)) - 6.2) + (rate - 0.5) ** 2

        bounds = [ipog.Variable("layers", 0, 9, integer=True), {"name": "rate", "lower": 0, "upper": 1}]
        best = self.client.minimize(cost, bounds, by_name=True, max_evaluations=200, seed=1).best
        self.assertEqual(cost(**best.variables), best.value)
        self.assertAlmostEqual(best.value, 0.2)

    def test_ctrl_c_leaves_the_best_point_and_a_key_to_go_on(self):
        values = []

        def interrupted(x):
            if len(values) == 25:
                signal.raise_signal(signal.SIGINT)
            values.append(holed_bowl(x))
            return values[-1]

        # A process that was started in the background ignores the signal.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        settings = {"seed": 5, "max_evaluations": 100}
        with self.assertRaises(KeyboardInterrupt) as raised:
            self.client.minimize(interrupted, BOX, **settings)
        stopped = ipog.interruption_of(pickle.loads(pickle.dumps(raised.exception)))
        self.assertEqual(stopped.result.evaluations, 25)
        self.assertEqual(stopped.result.best.value, min(filter(math.isfinite, values)))
        self.assertIn(stopped.idempotency_key, raised.exception.__notes__[0])
        result = self.client.minimize(holed_bowl, BOX, idempotency_key=stopped.idempotency_key, **settings)
        self.assertEqual(result, self.client.minimize(holed_bowl, BOX, **settings))

    def test_a_service_that_is_gone_does_not_hide_the_objectives_exception(self):
        gone = []

        def refuse(request):
            if gone:
                raise httpx.ConnectError("gone")

        def fragile(x):
            if len(seen) == 10:
                gone.append(True)
                raise OSError("out of licences")
            seen.append(x)
            return holed_bowl(x)

        seen = []
        http_client = httpx.Client(event_hooks={"request": [refuse]})
        with ipog.Client(URL, api_key="k1", retries=0, http_client=http_client) as client:
            with self.assertRaisesRegex(OSError, "licences") as raised:
                client.minimize(fragile, BOX, algorithm="cma-es", seed=1)
        self.assertIn(ipog.interruption_of(raised.exception).result.best.x, seen)

    def test_a_lost_connection_is_tried_again_and_a_timeout_is_not(self):
        for error, tries in ((httpx.ConnectError, 2), (httpx.ReadTimeout, 1)):
            sent = []

            def fail(request):
                sent.append(request)
                raise error("no answer")

            http_client = httpx.Client(transport=httpx.MockTransport(fail))
            with ipog.Client(URL, retries=1, http_client=http_client) as client, self.assertRaises(Exception):
                client.get_health()
            self.assertEqual(len(sent), tries)

    def test_minimize_names_what_is_wrong(self):
        with self.assertRaises(ipog.IpogError) as raised:
            self.client.minimize(lambda x: None, BOX, max_evaluations=5)
        self.assertEqual(raised.exception.code, "no-finite-value")
        with self.assertRaisesRegex(TypeError, "one pair"):
            self.client.minimize(holed_bowl, [-5, 5])
        with self.assertRaisesRegex(ValueError, "finite"):
            self.client.minimize(holed_bowl, [(0, math.inf)])
        with self.assertRaisesRegex(TypeError, "must return a number.*returned list"):
            self.client.minimize(lambda x: x, BOX)
        with self.assertRaisesRegex(RuntimeError, "StopIteration"):
            self.client.minimize(lambda x: next(iter([])), BOX)

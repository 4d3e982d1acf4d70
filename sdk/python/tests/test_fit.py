"""`client.fit`, against the service that test_client.py describes."""

import math
import os
import unittest

import numpy
import pandas

import ipog


class FitTest(unittest.TestCase):
    def setUp(self):
        self.client = ipog.Client(os.environ["IPOG_URL"], api_key="k1")
        self.addCleanup(self.client.close)

    def test_a_frame_may_have_gaps_and_other_columns(self):
        frame = pandas.DataFrame(
            {
                "x": pandas.array([0, 1, 2, None, 4, 5], dtype="Int64"),
                "y": [1, 3, math.nan, 7, 9, 11],
                "when": pandas.date_range("2024-01-01", periods=6),
                "note": list("abcdef"),
            }
        )
        fit = self.client.fit("y = a + b*x", frame, predict=pandas.DataFrame({"x": [10]}), seed=1).fit
        self.assertEqual(fit.dropped_rows, [2, 3])
        self.assertAlmostEqual(fit.parameters[1].value, 2)
        self.assertAlmostEqual(fit.predictions[0].value, 21)

    def test_a_dict_takes_arrays_constants_and_the_problems_fields(self):
        data = {"x": numpy.arange(4), "y": (0.1, 1.9, 4.1, None), "dy": numpy.full(4, 0.1), "g": 2}
        bounded = [ipog.Variable("a", upper=0.5)]
        result = self.client.fit("y = a*g*x", data, sigma="dy", absolute_sigma=True, variables=bounded)
        self.assertEqual(result.best.variables, {"a": 0.5})
        self.assertIsNone(result.fit.parameters[0].standard_error)

    def test_a_mistyped_name_or_a_column_of_text_is_named(self):
        frame = pandas.DataFrame({"time": [0, 1, 2], "y": [1, 2, 4], "label": list("abc")})
        with self.assertRaisesRegex(ipog.IpogError, 'Did you mean "time"'):
            self.client.fit("y = a*exp(k*Time)", frame)
        with self.assertRaisesRegex(TypeError, '"label" holds'):
            self.client.fit("y = a*label", frame)

"""Fits, tunes, saves and loads through PySpark, against NumPy. HESSKETCH_JAR names the job's jar."""

import os
import tempfile
import unittest

import numpy as np
from hessketch_spark import SketchedLinearRegression, SketchedLinearRegressionModel, SketchedLogisticRegression
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession

RANDOM = np.random.default_rng(0)
A = RANDOM.standard_normal((300, 3))
B = A @ [2, -1, 0.5] + 0.1 * RANDOM.standard_normal(300)
CLASSES = (B + RANDOM.logistic(size=300) > 0).astype(float)


class WrapperTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        settings = {
            "spark.jars": os.environ["HESSKETCH_JAR"],
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.sql.shuffle.partitions": "2",
        }
        spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
        cls.addClassCleanup(spark.stop)
        cls.table = spark.createDataFrame(np.c_[A, B, CLASSES].tolist(), ["a", "b", "c", "label", "class"]).cache()
        cls.assembler = VectorAssembler(inputCols=["a", "b", "c"], outputCol="features")
        cls.rows = cls.assembler.transform(cls.table)

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = os.path.join(folder.name, "saved")

    def test_a_ridge_fit_is_right_and_loads_again(self):
        model = SketchedLinearRegression(ridge=5, fitIntercept=False, seed=1).fit(self.rows)
        expected = np.linalg.solve(A.T @ A + 5 * np.eye(3), A.T @ B)
        np.testing.assert_allclose(model.coefficients.toArray(), expected, rtol=1e-9)
        model.save(self.path)
        loaded = SketchedLinearRegressionModel.load(self.path)
        self.assertEqual(loaded.coefficients, model.coefficients)
        self.assertEqual(loaded.summary["status"], "converged")
        self.assertEqual(loaded.getOrDefault("ridge"), 5)

    def test_a_logistic_pipeline_loads_with_a_zero_gradient(self):
        pipeline = Pipeline(stages=[self.assembler, SketchedLogisticRegression(labelCol="class")])
        pipeline.fit(self.table).save(self.path)
        predicted = PipelineModel.load(self.path).transform(self.table).collect()
        residuals = np.array([row.probability[1] for row in predicted]) - CLASSES
        np.testing.assert_allclose(A.T @ residuals, 0, atol=1e-7)

    def test_an_unfitted_pipeline_keeps_its_params(self):
        Pipeline(stages=[self.assembler, SketchedLinearRegression(upperBounds=[1, 1, 1])]).save(self.path)
        model = Pipeline.load(self.path).fit(self.table).stages[1]
        self.assertAlmostEqual(model.coefficients[0], 1, places=9)

    def test_cross_validation_finds_the_better_radius(self):
        lasso = SketchedLinearRegression()
        grid = ParamGridBuilder().addGrid(lasso.l1Radius, [10, 1]).build()
        tuner = CrossValidator(estimator=lasso, estimatorParamMaps=grid, evaluator=RegressionEvaluator(), numFolds=2)
        tuned = tuner.fit(self.rows)
        self.assertEqual(tuned.bestModel.getOrDefault("l1Radius"), 10)
        self.assertLess(tuned.avgMetrics[0], tuned.avgMetrics[1] / 2)

    def test_an_unknown_param_is_refused(self):
        with self.assertRaisesRegex(TypeError, "no param regParam"):
            SketchedLinearRegression(regParam=1)


if __name__ == "__main__":
    unittest.main()

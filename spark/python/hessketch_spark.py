"""Hessketch's Spark estimators for PySpark. The session needs hessketch-spark-job.jar among its jars.

Params have the names that they have in Java, and are given as keywords or with setParams.
"""

import sys

from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams

_JAVA_PACKAGE = "io.github.hessketch.spark"

# PySpark loads a saved stage by importing its Java class's name as a Python name.
sys.modules[_JAVA_PACKAGE] = sys.modules[__name__]

_CONVERTERS = {
    "BooleanParam": TypeConverters.toBoolean,
    "DoubleArrayParam": TypeConverters.toListFloat,
    "DoubleParam": TypeConverters.toFloat,
    "IntParam": TypeConverters.toInt,
    "LongParam": TypeConverters.toInt,
}


class _Stage(JavaParams, JavaMLReadable, JavaMLWritable):
    """Takes its params from the Java object, so that the two cannot disagree."""

    def _create_params_from_java(self):
        for java in self._java_obj.params():
            converter = _CONVERTERS.get(java.getClass().getSimpleName(), TypeConverters.toString)
            setattr(self, java.name(), Param(self, java.name(), java.doc(), converter))
        self._params = None

    def setParams(self, **values):
        """Sets params by name, and returns this stage."""
        unknown = sorted(name for name in values if not self.hasParam(name))
        if unknown:
            raise TypeError(f"{type(self).__name__} has no param {unknown[0]}; explainParams() lists them")
        return self._set(**values)

    @classmethod
    def read(cls):
        # PySpark derives the Java class from the Python class's module and name.
        return JavaMLReadable.read.__func__(type(cls.__name__, (cls,), {"__module__": _JAVA_PACKAGE}))


class _Model(_Stage, JavaModel):
    @property
    def coefficients(self):
        """The vector x."""
        return self._call_java("coefficients")

    @property
    def intercept(self):
        """The intercept, which is 0 if none was fitted."""
        return self._call_java("intercept")

    @property
    def summary(self):
        """How the fit went, as a dict with the components of FitSummary."""
        java = self._java_obj.summary()
        names = "iterations", "passes", "objective", "rank", "sketch", "kernels"
        summary = {name: getattr(java, name)() for name in names}
        return {"status": java.status().name().lower(), **summary, "warnings": list(java.warnings())}


class _Estimator(_Stage, JavaEstimator):
    def __init__(self, **values):
        super().__init__()
        self._java_obj = self._new_java_obj(f"{_JAVA_PACKAGE}.{type(self).__name__}", self.uid)
        self._create_params_from_java()
        self._transfer_params_from_java()
        self.setParams(**values)


class SketchedLinearRegressionModel(_Model):
    """What SketchedLinearRegression fits."""


class SketchedLogisticRegressionModel(_Model):
    """What SketchedLogisticRegression fits."""


class SketchedLinearRegression(_Estimator):
    """Regression on a linear predictor, under the loss that the param `loss` names."""

    def _create_model(self, java_model):
        return SketchedLinearRegressionModel(java_model)


class SketchedLogisticRegression(_Estimator):
    """Logistic regression, for the labels 0 and 1 or proportions between them."""

    def _create_model(self, java_model):
        return SketchedLogisticRegressionModel(java_model)

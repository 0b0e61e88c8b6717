/**
 * The solver on Apache Spark. {@link io.github.hessketch.spark.SparkMatrix} gives a dataset's rows
 * to any solver, and the two estimators put linear and logistic regression into Spark ML.
 */
@NullMarked
package io.github.hessketch.spark;

import org.jspecify.annotations.NullMarked;

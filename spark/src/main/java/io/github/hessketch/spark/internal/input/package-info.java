/**
 * What is read and checked: the columns and rows of a dataset, the job's Parquet files and sketch
 * files.
 */
@NullMarked
package io.github.hessketch.spark.internal.input;

import org.jspecify.annotations.NullMarked;

package io.github.hessketch.inference;

import java.io.Serializable;

/**
 * How well a learned sketch served one solve. A contraction is the share of the error that one pass
 * over A leaves, so lower is better. A sketch in poor health costs passes, and never accuracy.
 *
 * @param contraction the one that this solve observed, or NaN if it took no step with the sketch
 * @param trainingContraction the one on the problems that training held out, or NaN if it held none
 * @param randomContraction the one that a random sketch of the same size would have
 * @param unknownRows how many of the problem's rows have a key that the sketch was not trained on
 * @param missingRows how many of the rows that it was trained on the problem lacks
 * @param stale whether it has lost most of its gain over a random sketch, or many rows are unknown.
 *     Either is a reason to train it again
 */
public record SketchHealth(
    double contraction,
    double trainingContraction,
    double randomContraction,
    int unknownRows,
    int missingRows,
    boolean stale)
    implements Serializable {}

package io.github.hessketch.training;

import java.util.OptionalDouble;

/**
 * How far one stage of training has come.
 *
 * @param stage what is being done, in words for people
 * @param done the problems, rows or steps that are done
 * @param total how many the stage has
 * @param loss the last batch's mean loss, in a stage that takes gradient steps
 */
public record Progress(String stage, int done, int total, OptionalDouble loss) {}

package org.joinsample.internal.algorithm.estimate;

/**
 * A row's place in its sample's design. It travels in a hidden column to the estimate functions.
 */
public record SampledRow(Design design, int row) {}

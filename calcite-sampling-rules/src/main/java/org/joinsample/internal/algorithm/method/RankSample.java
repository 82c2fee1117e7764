package org.joinsample.internal.algorithm.method;

import org.joinsample.internal.algorithm.estimate.Design;

/** A sample before its rows are fetched: which rows, and how they were chosen. */
public record RankSample(Draws draws, Design design) {}

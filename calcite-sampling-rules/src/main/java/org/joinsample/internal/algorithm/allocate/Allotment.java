package org.joinsample.internal.algorithm.allocate;

/** The draws that one stratum gets. */
public record Allotment(int stratum, long draws) {}

package org.joinsample.internal.functions;

import org.joinsample.internal.time.FineTime;

/**
 * Marks a table that gives a time with more than three digits of a second as a {@link FineTime}.
 */
public interface HasFineTimes {}

package org.joinsample.internal.runtime;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What generated code supplies to one execution of a {@link GraphPlan}.
 *
 * @param sources what each input's plan needs in order to read
 * @param paddedKeys each input's key columns on a row of NULLs
 */
record GraphCode(
    List<Object> sources,
    List<List<@Nullable Object>> paddedKeys,
    List<Predicate<@Nullable Object[]>> residuals) {}

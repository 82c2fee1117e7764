/** Adds join samples to the plans of an engine that embeds Calcite. */
@NullMarked
package org.joinsample.plan;

import org.jspecify.annotations.NullMarked;

/** Serves what tables know about their keys through Calcite's metadata mechanism. */
@NullMarked
package org.joinsample.internal.planner.metadata;

import org.jspecify.annotations.NullMarked;

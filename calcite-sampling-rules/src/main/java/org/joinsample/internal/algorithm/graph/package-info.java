/** Describes a join as inputs, the edges between them, and what is left over. */
@NullMarked
package org.joinsample.internal.algorithm.graph;

import org.jspecify.annotations.NullMarked;

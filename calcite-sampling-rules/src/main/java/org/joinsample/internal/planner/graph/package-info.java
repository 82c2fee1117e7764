/** Turns a tree of joins and filters into a join graph, or says why it must be run. */
@NullMarked
package org.joinsample.internal.planner.graph;

import org.jspecify.annotations.NullMarked;

/** The logical nodes of a join sample. Stock rules know none of them, and so keep out. */
@NullMarked
package org.joinsample.internal.planner.rel;

import org.jspecify.annotations.NullMarked;

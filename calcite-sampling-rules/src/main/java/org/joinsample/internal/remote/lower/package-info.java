/** Rewrites samples to standard relational operators, which any engine can run. */
@NullMarked
package org.joinsample.internal.remote.lower;

import org.jspecify.annotations.NullMarked;

/** The sampling methods. Each turns a counted join into draws, without touching a row. */
@NullMarked
package org.joinsample.internal.algorithm.method;

import org.jspecify.annotations.NullMarked;

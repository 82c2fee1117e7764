/** The clause and its functions as SqlNodes. */
@NullMarked
package org.joinsample.internal.sql;

import org.jspecify.annotations.NullMarked;

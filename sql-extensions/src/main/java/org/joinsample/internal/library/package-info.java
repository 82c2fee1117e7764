/**
 * The functions and operators that analysts know from PostgreSQL and DuckDB, beyond standard SQL's.
 */
@NullMarked
package org.joinsample.internal.library;

import org.jspecify.annotations.NullMarked;

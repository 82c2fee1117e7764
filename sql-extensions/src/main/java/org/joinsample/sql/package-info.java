/** Parses, plans and runs SQL with the clause in it, without JDBC. */
@NullMarked
package org.joinsample.sql;

import org.jspecify.annotations.NullMarked;

/** Writes standard relational operators as one SQL query that means the same in another engine. */
@NullMarked
package org.joinsample.internal.remote.sql;

import org.jspecify.annotations.NullMarked;

/** The JDBC driver. */
@NullMarked
package org.joinsample.jdbc;

import org.jspecify.annotations.NullMarked;

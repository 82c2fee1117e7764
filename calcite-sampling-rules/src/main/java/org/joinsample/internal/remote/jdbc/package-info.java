/** Has a JDBC database draw a sample, or count and stream one input of it. */
@NullMarked
package org.joinsample.internal.remote.jdbc;

import org.jspecify.annotations.NullMarked;

/** What a JDBC database declares: its schemas, tables and types, and how it compares text. */
@NullMarked
package org.joinsample.internal.remote.catalog;

import org.jspecify.annotations.NullMarked;

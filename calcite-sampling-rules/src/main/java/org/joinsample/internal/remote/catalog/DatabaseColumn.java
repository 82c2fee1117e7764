package org.joinsample.internal.remote.catalog;

import org.apache.calcite.rel.type.RelProtoDataType;
import org.jspecify.annotations.Nullable;

/**
 * One column of a database's table, as we read it.
 *
 * @param sql the SQL that gives its values in our type, with {@code %s} for the column
 * @param order how the database compares its values, or null if that is as we do
 * @param textOrder how it compares text that is computed from them, or null likewise
 * @param paddedBesideChar whether its trailing spaces do not count when it is compared with a CHAR
 * @param readable whether the role may select it
 * @param inKey whether it is a part of the primary key
 */
public record DatabaseColumn(
    String name,
    RelProtoDataType type,
    String sql,
    @Nullable DatabaseOrder order,
    @Nullable DatabaseOrder textOrder,
    boolean paddedBesideChar,
    boolean readable,
    boolean inKey) {}

package org.joinsample.internal.remote.catalog;

import org.jspecify.annotations.Nullable;

/**
 * One column as a database's catalog declares it.
 *
 * @param type the type as the database writes it; for a domain, the type beneath it
 * @param collation the collation as SQL names it, or null if the text compares by its bytes
 * @param exactEquality whether the collation holds only identical texts equal
 * @param ordered whether the type has an order of its own
 * @param readable whether the role may select the column
 * @param inKey whether it is a part of the primary key
 */
record Declaration(
    String name,
    String type,
    boolean nullable,
    @Nullable String collation,
    boolean exactEquality,
    boolean ordered,
    boolean readable,
    boolean inKey) {}

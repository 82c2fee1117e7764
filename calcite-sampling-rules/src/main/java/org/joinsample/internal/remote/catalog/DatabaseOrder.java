package org.joinsample.internal.remote.catalog;

import javax.sql.DataSource;

/**
 * How a database compares values that we hold as text: by a collation, or as a type such as an
 * enum. Only the database can then say which are equal, and which comes first.
 *
 * @param name the collation or the type, for EXPLAIN
 * @param key SQL that makes a text compare in this way, with {@link #TEXT} for the text
 * @param value SQL that makes such a key a text again
 * @param equalsAsText whether two of the database's own values are equal just when their texts are
 * @param sortsAsText whether they also sort as their texts do
 * @param isText whether the values are text in the database too, so that any text is one
 */
public record DatabaseOrder(
    DataSource source,
    String name,
    String key,
    String value,
    boolean equalsAsText,
    boolean sortsAsText,
    boolean isText,
    Scope scope) {
  /** Stands for the text in a key. The rest may hold anything else, such as an enum's labels. */
  static final String TEXT = "\0";

  /** Where a database uses an order. Elsewhere it compares the values as text. */
  public enum Scope {
    ALWAYS,
    /** Not beside a constant, as with DuckDB's enums. */
    AMONG_COLUMNS,
    /** Only in ORDER BY, as with MariaDB's enums and sets. */
    SORTING
  }

  /** Returns SQL for the key of a text. */
  public String keyOf(String text) {
    return key.replace(TEXT, text);
  }

  /** Returns SQL for the text of a key. */
  public String valueOf(String sql) {
    return value.replace("%s", sql);
  }
}

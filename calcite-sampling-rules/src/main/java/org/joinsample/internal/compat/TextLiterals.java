package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.PostgresTypeSystem;

/**
 * Calcite gives a text literal the type CHAR(n), and so pads the shorter ones in VALUES, CASE,
 * UNION and comparisons. Here a literal is text of any length, unless a host's type system says no.
 */
public final class TextLiterals {
  private TextLiterals() {}

  /** Returns whether literals are VARCHAR under a factory's type system. */
  public static boolean areVarying(RelDataTypeFactory types) {
    return PostgresTypeSystem.isUsedBy(types);
  }

  /** Returns the type for a literal to which Calcite gives another. */
  public static RelDataType varying(RelDataType fixed, RelDataTypeFactory types) {
    return types.createTypeWithCharsetAndCollation(
        types.createSqlType(SqlTypeName.VARCHAR),
        requireNonNull(fixed.getCharset()),
        requireNonNull(fixed.getCollation()));
  }
}

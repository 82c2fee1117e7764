package org.joinsample.internal.compat;

import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.BasicSqlType;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Calcite's code generator fails on a flag, such as the YEAR of EXTRACT, that stands both before a
 * CASE and in one of its branches: the branch finds its variable, but not its value. Flags of
 * different types are different literals, so each gets a type of its own.
 */
final class SharedFlags {
  private int flags;

  /** Returns a literal that no earlier one equals, if it is a flag. */
  RexNode apart(RexLiteral literal, RexBuilder builder) {
    if (literal.getTypeName() != SqlTypeName.SYMBOL
        || literal.isNull()
        || !(builder instanceof CompatRexBuilder ours)) {
      return literal;
    }
    return ours.makeLiteral(
        literal.getValue(),
        new Numbered(builder.getTypeFactory().getTypeSystem(), ++flags),
        SqlTypeName.SYMBOL);
  }

  /** The type SYMBOL, under another name. */
  private static final class Numbered extends BasicSqlType {
    private final int number;

    Numbered(RelDataTypeSystem typeSystem, int number) {
      super(typeSystem, SqlTypeName.SYMBOL);
      this.number = number;
      computeDigest();
    }

    @Override
    protected void generateTypeString(StringBuilder text, boolean withDetail) {
      text.append("SYMBOL").append(number);
    }
  }
}

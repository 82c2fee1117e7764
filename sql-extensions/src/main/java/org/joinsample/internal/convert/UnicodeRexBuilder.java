package org.joinsample.internal.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.NlsString;
import org.jspecify.annotations.Nullable;

/**
 * Goes with {@link UnicodeTypeFactory}. Calcite writes a literal whose character set is not the
 * JVM's default with a prefix, as in {@code _UTF-8'a'}, and no database reads that. These literals
 * have a character set but do not name it, so the JDBC adapter and EXPLAIN write them plainly.
 */
public final class UnicodeRexBuilder extends RexBuilder {
  /** Creates one. */
  public UnicodeRexBuilder(RelDataTypeFactory typeFactory) {
    super(typeFactory);
  }

  @Override
  @SuppressWarnings("rawtypes") // As Calcite declares it.
  protected RexLiteral makeLiteral(
      @Nullable Comparable value, RelDataType type, SqlTypeName typeName) {
    return value instanceof NlsString text && UTF_8.equals(type.getCharset())
        ? super.makeLiteral(new Unnamed(text.getValue(), type.getCollation()), type, typeName)
        : super.makeLiteral(value, type, typeName);
  }

  private static final class Unnamed extends NlsString {
    Unnamed(String text, @Nullable SqlCollation collation) {
      super(text, UTF_8.name(), collation);
    }

    @Override
    public @Nullable String getCharsetName() {
      return null;
    }

    @Override
    public NlsString copy(String text) {
      return new Unnamed(text, getCollation());
    }
  }
}

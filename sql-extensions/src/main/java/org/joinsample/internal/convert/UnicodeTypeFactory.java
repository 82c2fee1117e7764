package org.joinsample.internal.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.jdbc.JavaRecordType;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelRecordType;

/**
 * A type factory in which all text is Unicode. Calcite's default is Latin-1: it refuses other
 * literals, and refuses to compare text of two character sets. Adapters such as JDBC's make their
 * types with a default factory, so those are converted as they are copied in.
 */
public final class UnicodeTypeFactory extends JavaTypeFactoryImpl {
  /** Creates one. */
  public UnicodeTypeFactory(RelDataTypeSystem typeSystem) {
    super(typeSystem);
  }

  @Override
  public Charset getDefaultCharset() {
    return UTF_8;
  }

  @Override
  public RelDataType copyType(RelDataType type) {
    if (type instanceof RelRecordType && !(type instanceof JavaRecordType) && hasLatinText(type)) {
      List<RelDataType> fields =
          type.getFieldList().stream().map(field -> copyType(field.getType())).toList();
      return enforceTypeWithNullability(
          createStructType(type.getStructKind(), fields, type.getFieldNames()), type.isNullable());
    }
    return !type.isStruct() && hasLatinText(type)
        ? createTypeWithCharsetAndCollation(type, UTF_8, requireNonNull(type.getCollation()))
        : super.copyType(type);
  }

  private static boolean hasLatinText(RelDataType type) {
    return type.isStruct()
        ? type.getFieldList().stream().anyMatch(field -> hasLatinText(field.getType()))
        : StandardCharsets.ISO_8859_1.equals(type.getCharset());
  }
}

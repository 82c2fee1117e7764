package org.joinsample.internal.remote.lower;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/**
 * The scalar functions that a lowered plan needs beyond standard SQL. Each target spells them in
 * its own way; the methods here define them, and let Calcite's own operators run the plan.
 */
public final class Functions {
  /** The digits of a wide integer, which holds a join's size. */
  static final int WIDE_DIGITS = 38;

  /** See {@link #hash}. */
  public static final SqlOperator HASH = define("JOINSAMPLE_HASH", "hash");

  /** See {@link #wide}. */
  public static final SqlOperator WIDE = define("JOINSAMPLE_WIDE", "wide");

  /** See {@link #quotient}. */
  public static final SqlOperator QUOTIENT = define("JOINSAMPLE_QUOTIENT", "quotient");

  /** See {@link #series}. */
  public static final SqlOperator SERIES = define("JOINSAMPLE_SERIES", "series");

  /** See {@link #check}. */
  public static final SqlOperator CHECK = define("JOINSAMPLE_CHECK", "check");

  /** See {@link #text}. */
  public static final SqlOperator TEXT = define("JOINSAMPLE_TEXT", "text");

  private Functions() {}

  /** Returns 62 well-mixed bits that depend on every field of a row, NULLs included. */
  public static long hash(@Nullable Object row) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    List<?> fields =
        row instanceof Object[] array
            ? Arrays.asList(array)
            : row instanceof List<?> list ? list : Collections.singletonList(row);
    for (Object field : fields) {
      String text = field instanceof Object[] array ? Arrays.deepToString(array) : "" + field;
      hasher.putInt(field == null ? -1 : text.length()).putUnencodedChars(text);
    }
    return hasher.hash().asLong() >>> 2;
  }

  /** Converts an integer to a type that holds at least 38 digits. */
  public static BigDecimal wide(Object integer) {
    return new BigDecimal(integer.toString());
  }

  /** Divides two wide integers exactly, and drops the remainder. */
  public static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
    return dividend.divide(divisor, 0, RoundingMode.DOWN);
  }

  /** Returns 0, 1, 2 and so on, below a positive length. */
  public static List<Long> series(Object length) {
    return LongStream.range(0, ((Number) length).longValue()).boxed().toList();
  }

  /** Returns TRUE if a condition is, and else fails the query. */
  public static boolean check(@Nullable Boolean condition, String message) {
    Preconditions.checkState(Boolean.TRUE.equals(condition), "%s", message);
    return true;
  }

  /** Returns a text that is equal for two values just when Java's {@code equals} says they are. */
  public static @Nullable String text(@Nullable Object value) {
    return value == null ? null : value.toString();
  }

  private static SqlOperator define(String name, String method) {
    return new SqlUserDefinedFunction(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        binding -> returnType(method, binding),
        null,
        null,
        requireNonNull(ScalarFunctionImpl.create(Functions.class, method)));
  }

  private static RelDataType returnType(String method, SqlOperatorBinding call) {
    RelDataTypeFactory types = call.getTypeFactory();
    return switch (method) {
      case "hash" -> types.createSqlType(SqlTypeName.BIGINT);
      case "wide", "quotient" -> types.createSqlType(SqlTypeName.DECIMAL, WIDE_DIGITS, 0);
      case "series" -> types.createArrayType(types.createSqlType(SqlTypeName.BIGINT), -1);
      case "check" -> types.createSqlType(SqlTypeName.BOOLEAN);
      default -> types.createTypeWithNullability(types.createSqlType(SqlTypeName.VARCHAR), true);
    };
  }
}

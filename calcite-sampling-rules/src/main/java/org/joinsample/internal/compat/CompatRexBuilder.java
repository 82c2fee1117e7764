package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.NlsString;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.NumberCasts;
import org.joinsample.internal.values.TextFunctions;
import org.jspecify.annotations.Nullable;

/** Goes with {@link CompatTypeFactory}, and mends literals and comparisons as they are made. */
public final class CompatRexBuilder extends RexBuilder {
  /** Creates one. */
  public CompatRexBuilder(RelDataTypeFactory typeFactory) {
    super(typeFactory);
  }

  @Override
  @SuppressWarnings("rawtypes") // As Calcite declares it.
  protected RexLiteral makeLiteral(
      @Nullable Comparable value, RelDataType type, SqlTypeName typeName) {
    if (value instanceof NlsString text && StandardCharsets.UTF_8.equals(type.getCharset())) {
      return super.makeLiteral(new Unnamed(text.getValue(), type.getCollation()), type, typeName);
    }
    return super.makeLiteral(
        value instanceof BigDecimal number && PostgresTypeSystem.isNumeric(type)
            ? new Unscaled(number)
            : value,
        type,
        typeName);
  }

  /** Calcite calls this with the value of a constant that it has folded. */
  @Override
  public RexNode makeLiteral(
      @Nullable Object value, RelDataType type, boolean allowCast, boolean trim) {
    if (!(value instanceof FineTime time)) {
      return super.makeLiteral(value, type, allowCast, trim);
    }
    RexNode literal =
        FineTimes.constant(time, getTypeFactory().createTypeWithNullability(type, false), this);
    return allowCast && type.isNullable() ? makeAbstractCast(type, literal, false) : literal;
  }

  @Override
  public RexNode makeCast(
      SqlParserPos pos,
      RelDataType type,
      RexNode value,
      boolean matchNullability,
      boolean safe,
      RexLiteral format) {
    RexNode folded =
        value instanceof RexLiteral literal && !safe && format.isNull()
            ? ExactCasts.fold(literal, type, this)
            : null;
    if (folded == null) {
      return super.makeCast(pos, type, value, matchNullability, safe, format);
    }
    return matchNullability && type.isNullable() && !folded.getType().isNullable()
        ? makeAbstractCast(pos, type, folded, false)
        : folded;
  }

  @Override
  public RexNode makeCall(
      SqlParserPos pos, RelDataType type, SqlOperator operator, List<RexNode> operands) {
    return super.makeCall(pos, type, operator, comparable(operator, operands));
  }

  @Override
  public RexNode makeCall(
      SqlParserPos pos, SqlOperator operator, List<? extends RexNode> operands) {
    return super.makeCall(pos, operator, comparable(operator, ImmutableList.copyOf(operands)));
  }

  /**
   * Gives the sides of a comparison one type, where Calcite's validator has not. A hash join
   * matches no Integer with a Long, and no padded CHAR with a VARCHAR.
   */
  private List<RexNode> comparable(SqlOperator operator, List<RexNode> operands) {
    if (!operator.getKind().belongsTo(SqlKind.BINARY_COMPARISON) || operands.size() != 2) {
      return operands;
    }
    List<RelDataType> types = RexUtil.types(operands);
    boolean alike = types.get(0).getSqlTypeName() == types.get(1).getSqlTypeName();
    if (types.stream().allMatch(SqlTypeUtil::isCharacter) && TextLiterals.areVarying(typeFactory)) {
      return comparableTexts(operands);
    } else if (types.stream().anyMatch(type -> TimeTypes.isFine(type, typeFactory))) {
      return FineTimes.comparable(operands, this);
    }
    RelDataType common =
        !alike
                && types.stream().allMatch(Conversions::isNumber)
                && operands.stream().noneMatch(RexLiteral.class::isInstance)
            ? typeFactory.leastRestrictive(
                types.stream().map(type -> JavaTypeFactoryImpl.toSql(typeFactory, type)).toList())
            : null;
    return common == null
        ? operands
        : operands.stream().map(operand -> ensureType(common, operand, true)).toList();
  }

  /**
   * A column stays bare where it can, for an index to serve. So a literal beside a CHAR becomes
   * one.
   */
  private List<RexNode> comparableTexts(List<RexNode> written) {
    List<RexNode> operands = written.stream().map(CompatRexBuilder::bare).toList();
    boolean alike =
        operands.stream()
            .allMatch(
                side ->
                    side.getType().getSqlTypeName() == SqlTypeName.CHAR
                        && side.getType().getPrecision()
                            == operands.get(0).getType().getPrecision());
    for (int side = 0; side < 2; side++) {
      RexNode value = operands.get(side);
      String text =
          operands.get(1 - side) instanceof RexLiteral literal
              ? literal.getValueAs(String.class)
              : null;
      RelDataType type = value.getType();
      if (text != null
          && !(value instanceof RexLiteral)
          && type.getSqlTypeName() == SqlTypeName.CHAR
          && TextFunctions.unpadded(text).length() <= type.getPrecision()) {
        RexNode padded = makeLiteral(TextFunctions.unpadded(text), type);
        return side == 0 ? List.of(value, padded) : List.of(padded, value);
      }
    }
    RelDataType text = typeFactory.createSqlType(SqlTypeName.VARCHAR);
    return operands.stream()
        .map(
            side ->
                alike
                        || side instanceof RexLiteral
                        || side.getType().getSqlTypeName() != SqlTypeName.CHAR
                    ? side
                    : ensureType(text, side, true))
        .toList();
  }

  /** Drops the cast by which the validator gives a text any length. */
  private static RexNode bare(RexNode text) {
    boolean widened =
        text.isA(SqlKind.CAST)
            && text.getType().getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED
            && SqlTypeUtil.isCharacter(((RexCall) text).getOperands().get(0).getType());
    return widened ? ((RexCall) text).getOperands().get(0) : text;
  }

  /**
   * Calcite writes a literal whose character set is not the JVM's default with a prefix, as in
   * {@code _UTF-8'a'}, and no database reads that. This text has a character set but does not name
   * it.
   */
  private static final class Unnamed extends NlsString {
    Unnamed(String text, @Nullable SqlCollation collation) {
      super(text, StandardCharsets.UTF_8.name(), collation);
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

  /** Calcite gives each literal its type's scale. A NUMERIC keeps its own, and not 500 zeros. */
  private static final class Unscaled extends BigDecimal {
    private static final long serialVersionUID = 1L;

    Unscaled(BigDecimal value) {
      super(value.unscaledValue(), value.scale());
    }

    @Override
    public BigDecimal setScale(int scale, RoundingMode rounding) {
      return NumberCasts.toNumeric(new BigDecimal(unscaledValue(), scale()));
    }
  }
}

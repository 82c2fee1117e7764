package org.joinsample.internal.library;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.jspecify.annotations.Nullable;

/**
 * A connection's or a host's own functions, and after them those of the library. A name that the
 * former know is theirs alone, so the property {@code fun} and a model's functions still win.
 */
public final class FunctionLibrary implements SqlOperatorTable {
  /** Those of Calcite's libraries that give PostgreSQL's values, or DuckDB's. */
  private static final List<SqlOperator> FROM_CALCITE =
      List.of(
          SqlLibraryOperators.ILIKE,
          SqlLibraryOperators.NOT_ILIKE,
          SqlLibraryOperators.TRY_CAST,
          SqlLibraryOperators.STARTS_WITH,
          SqlLibraryOperators.ENDS_WITH,
          SqlLibraryOperators.REVERSE,
          SqlLibraryOperators.TRANSLATE3,
          SqlLibraryOperators.CHR,
          SqlLibraryOperators.MD5,
          SqlLibraryOperators.SHA1,
          SqlLibraryOperators.SINH,
          SqlLibraryOperators.COSH,
          SqlLibraryOperators.TANH,
          SqlLibraryOperators.ASINH,
          SqlLibraryOperators.ACOSH,
          SqlLibraryOperators.ATANH,
          SqlLibraryOperators.TO_CHAR_PG,
          SqlLibraryOperators.TO_DATE_PG,
          SqlLibraryOperators.ARRAY_AGG,
          SqlLibraryOperators.STRING_TO_ARRAY,
          SqlLibraryOperators.BOOL_AND,
          SqlLibraryOperators.BOOL_OR,
          SqlLibraryOperators.COUNTIF);

  private static final SqlOperatorTable LIBRARY =
      SqlOperatorTables.of(
          Iterables.concat(
              FROM_CALCITE,
              TextLibrary.functions(),
              NumberLibrary.functions(),
              DateLibrary.functions()));

  /** Standard functions, and their twins with PostgreSQL's types. */
  private static final ImmutableMap<SqlOperator, SqlOperator> RETYPED =
      Maps.toMap(
          List.<SqlOperator>of(SqlStdOperatorTable.ROUND, SqlStdOperatorTable.TRUNCATE),
          function ->
              ((SqlBasicFunction) function).withReturnTypeInference(NumberLibrary::roundedType));

  private final SqlOperatorTable own;
  private final boolean postgresTypes;
  private final boolean fineTimes;

  /** Creates the table that puts the library behind another. */
  public FunctionLibrary(SqlOperatorTable own, RelDataTypeFactory types) {
    this.own = own;
    this.postgresTypes = PostgresTypeSystem.isUsedBy(types);
    this.fineTimes = PostgresTypeSystem.hasFineTimes(types);
  }

  /** Returns the convertlets that put the library's before others. */
  public static SqlRexConvertletTable convertlets(SqlRexConvertletTable others) {
    return call -> {
      if (call.getOperator() instanceof SqlRexConvertlet library) {
        return library;
      }
      // In a window, Calcite would spell a mean or a variance out in sums of the argument's type.
      return others == StandardConvertletTable.INSTANCE
              && (call.isA(SqlKind.AVG_AGG_FUNCTIONS) || call.isA(SqlKind.COVAR_AVG_AGG_FUNCTIONS))
          ? StandardConvertletTable.INSTANCE::convertCall
          : others.get(call);
    };
  }

  /** Returns a freshly parsed interval in a form that keeps all of its digits. */
  public SqlNode respell(SqlIntervalLiteral interval) {
    return TimeSpellings.interval(interval, fineTimes);
  }

  /** Returns a freshly parsed call in the form that the validator knows. */
  public SqlNode respell(SqlCall call, SqlNameMatcher names) {
    List<SqlOperator> known = new ArrayList<>();
    if (call.getOperator() instanceof SqlUnresolvedFunction function) {
      own.lookupOperatorOverloads(function.getNameAsId(), null, SqlSyntax.FUNCTION, known, names);
    }
    if (known.contains(SqlStdOperatorTable.DAYOFWEEK)
        || call.getOperator().getName().equals("{fn DAYOFWEEK}")) {
      return Spellings.dayOfWeek(call);
    }
    SqlNode respelt = known.isEmpty() ? Spellings.respell(call) : call;
    return fineTimes && respelt instanceof SqlCall same
        ? TimeSpellings.inMicroseconds(same)
        : respelt;
  }

  /** Returns the names of all functions that users can call. */
  public Stream<String> names() {
    return Stream.concat(
            Spellings.names(),
            getOperatorList().stream()
                .filter(SqlFunction.class::isInstance)
                .map(SqlOperator::getName))
        .filter(name -> !name.startsWith("$") && !name.endsWith("_DESC"));
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher names) {
    List<SqlOperator> theirs = new ArrayList<>();
    own.lookupOperatorOverloads(name, category, syntax, theirs, names);
    if (theirs.isEmpty() && name.isSimple()) {
      LIBRARY.lookupOperatorOverloads(
          name, null, syntax, found, SqlNameMatchers.withCaseSensitive(false));
    }
    theirs.forEach(operator -> found.add(retyped(operator)));
  }

  private SqlOperator retyped(SqlOperator operator) {
    if (fineTimes && operator.equals(SqlStdOperatorTable.CURRENT_TIMESTAMP)) {
      return DateLibrary.NOW;
    }
    return postgresTypes ? RETYPED.getOrDefault(operator, operator) : operator;
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return ImmutableList.copyOf(Iterables.concat(own.getOperatorList(), LIBRARY.getOperatorList()));
  }
}

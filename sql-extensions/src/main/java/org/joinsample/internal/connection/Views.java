package org.joinsample.internal.connection;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.avatica.util.Quoting;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.ddl.SqlCreateView;
import org.apache.calcite.sql.ddl.SqlDropView;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Runs CREATE VIEW and DROP VIEW. A view lasts as long as its connection. */
final class Views {
  private final CalciteConnection connection;
  private final SamplePrepare prepare;
  private final CalcitePrepare.Context context;

  Views(CalciteConnection connection, SamplePrepare prepare, CalcitePrepare.Context context) {
    this.connection = connection;
    this.prepare = prepare;
    this.context = context;
  }

  /** Runs a statement, given with the text that it was parsed from. */
  void execute(SqlNode statement, String sql) {
    if (statement instanceof SqlCreateView create) {
      create(create, sql);
    } else {
      drop((SqlDropView) statement);
    }
  }

  private void create(SqlCreateView create, String sql) {
    CalciteSchema schema = schemaOf(create.name);
    String name = Util.last(create.name.names);
    boolean exact = context.config().caseSensitive();
    CalciteSchema.FunctionEntry old = find(schema, name);
    if (old == null
        && (schema.getTable(name, exact) != null || !schema.getFunctions(name, exact).isEmpty())) {
      throw ErrorCode.VIEW_EXISTS.exception("The table " + name, "another name");
    } else if (old != null && !create.getReplace()) {
      throw ErrorCode.VIEW_EXISTS.exception("The view " + name, "CREATE OR REPLACE VIEW");
    }
    create.query.accept(
        new SqlBasicVisitor<Void>() {
          @Override
          public Void visit(SqlDynamicParam parameter) {
            throw ErrorCode.INVALID_VIEW.exception(name, "a view cannot hold ?; write the value");
          }
        });
    SampleView view =
        new SampleView(
            connection,
            prepare,
            query(create, sql, context.config().quoting()),
            context.getDefaultSchemaPath(),
            schema.path(name));
    // It is validated in its place, so that a view that would read itself is found out.
    if (old != null) {
      schema.removeFunction(old.name);
    }
    schema.plus().add(name, view);
    try {
      // The parsed query comes first, since its errors have the statement's own positions.
      view.validate(create.query);
      view.rowType();
    } catch (RuntimeException | StackOverflowError e) {
      schema.removeFunction(name);
      if (old != null) {
        schema.plus().add(old.name, old.getFunction());
      }
      throw e;
    }
  }

  /** Returns the query as it was written, since Calcite does not print every query faithfully. */
  private static String query(SqlCreateView create, String sql, Quoting quoting) {
    // The grammar gives the statement the position from the end of AS to the end of the query.
    SqlParserPos span = create.getParserPosition();
    String query =
        sql.substring(
            offset(sql, span.getLineNum(), span.getColumnNum()),
            offset(sql, span.getEndLineNum(), span.getEndColumnNum()));
    SqlNodeList columns = create.columnList;
    if (columns == null) {
      return query;
    }
    String open = quoting.string;
    String close = quoting == Quoting.BRACKET ? "]" : open;
    return "SELECT * FROM ("
        + query
        + "\n) AS v "
        + SqlIdentifier.simpleNames(columns).stream()
            .map(name -> open + name.replace(close, close + close) + close)
            .collect(Collectors.joining(", ", "(", ")"));
  }

  /** Returns the index after the character at a line and a column. */
  private static int offset(String sql, int line, int column) {
    Matcher lineEnd = Pattern.compile("\r\n|\r|\n").matcher(sql);
    int offset = 0;
    for (int passed = 1; passed < line && lineEnd.find(); passed++) {
      offset = lineEnd.end();
    }
    return offset + column;
  }

  private void drop(SqlDropView drop) {
    CalciteSchema schema = schemaOf(drop.name);
    CalciteSchema.FunctionEntry view = find(schema, Util.last(drop.name.names));
    if (view != null) {
      schema.removeFunction(view.name);
    } else if (!drop.ifExists) {
      throw ErrorCode.NO_SUCH_VIEW.exception(drop.name);
    }
  }

  private CalciteSchema.@Nullable FunctionEntry find(CalciteSchema schema, String name) {
    boolean exact = context.config().caseSensitive();
    for (String known : schema.getFunctionNames()) {
      for (org.apache.calcite.schema.Function function : schema.getFunctions(known, true)) {
        if (function instanceof SampleView
            && (exact ? known.equals(name) : known.equalsIgnoreCase(name))) {
          return new CalciteSchema.FunctionEntryImpl(schema, known, function);
        }
      }
    }
    return null;
  }

  private CalciteSchema schemaOf(SqlIdentifier view) {
    CalciteSchema schema = context.getMutableRootSchema();
    for (String name :
        view.isSimple() ? context.getDefaultSchemaPath() : Util.skipLast(view.names)) {
      schema = schema.getSubSchema(name, context.config().caseSensitive());
      if (schema == null) {
        throw ErrorCode.INVALID_VIEW.exception(view, "there is no schema " + name);
      }
    }
    return schema;
  }
}

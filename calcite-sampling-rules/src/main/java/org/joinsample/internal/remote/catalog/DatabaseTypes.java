package org.joinsample.internal.remote.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/**
 * The one mapping from a database's types to ours. Each gets a type that holds all of its values
 * unchanged. One that we cannot compute with arrives as the database's text.
 *
 * <p>It goes by the catalog's names, and not by JDBC's type codes: drivers give one code to types
 * that differ, such as money and double, or a timestamp with and without a zone.
 */
final class DatabaseTypes {
  private static final Pattern ARGUMENTS = Pattern.compile("\\((\\d+)(?:, ?(-?\\d+))?\\)");
  private static final Pattern LABEL = Pattern.compile("'(?:[^']|'')*+'");
  private static final String AS_IS = "%s";
  private static final int LONG_DIGITS = 20;
  private static final int HUGE_DIGITS = 39;

  private final Catalog catalog;
  private final Declaration column;

  /** The type in lower case without its arguments, which are -1 if it has none. */
  private final String name;

  private final int precision;
  private final int scale;

  private DatabaseTypes(Catalog catalog, Declaration column) {
    this.catalog = catalog;
    this.column = column;
    Matcher arguments = ARGUMENTS.matcher(column.type());
    boolean given = arguments.find();
    this.precision = given ? Integer.parseInt(arguments.group(1)) : -1;
    this.scale = given && arguments.group(2) != null ? Integer.parseInt(arguments.group(2)) : 0;
    this.name = arguments.replaceFirst("").toLowerCase(Locale.ROOT);
  }

  static DatabaseColumn map(Catalog catalog, Declaration column) {
    DatabaseTypes type = new DatabaseTypes(catalog, column);
    return switch (catalog.product()) {
      case POSTGRESQL -> type.postgresql();
      case DUCKDB -> type.duckDb();
      case SQLITE -> type.sqlite();
      case MARIADB -> type.mariaDb();
    };
  }

  private DatabaseColumn postgresql() {
    int digits = precision < 0 ? TimeTypes.MICROS : precision;
    return switch (name) {
      case "boolean" -> plain(SqlTypeName.BOOLEAN);
      case "smallint" -> plain(SqlTypeName.SMALLINT);
      case "integer" -> plain(SqlTypeName.INTEGER);
      case "bigint" -> plain(SqlTypeName.BIGINT);
      case "oid" -> cast(SqlTypeName.BIGINT);
      case "real" -> plain(SqlTypeName.REAL);
      case "double precision" -> plain(SqlTypeName.DOUBLE);
      // Its driver misreads a negative scale.
      case "numeric" -> decimal(precision, scale, scale < 0 ? "CAST(%s AS NUMERIC)" : AS_IS);
      case "text", "character varying" -> text(SqlTypeName.VARCHAR, precision, AS_IS);
      case "character" -> text(SqlTypeName.CHAR, precision, AS_IS);
      case "bytea" -> plain(SqlTypeName.VARBINARY);
      case "date" -> plain(SqlTypeName.DATE);
      case "time without time zone" -> time(SqlTypeName.TIME, digits);
      case "timestamp without time zone" -> time(SqlTypeName.TIMESTAMP, digits);
      case "timestamp with time zone" -> time(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, digits);
      case "boolean[]",
          "smallint[]",
          "integer[]",
          "bigint[]",
          "real[]",
          "double precision[]",
          "numeric[]",
          "text[]",
          "character varying[]" ->
          column(
              types ->
                  types.createArrayType(
                      types.createTypeWithNullability(types.createSqlType(SqlTypeName.ANY), true),
                      -1),
              AS_IS,
              null);
      // Its cast to text would add a mask to each address.
      case "inet" -> asText("abbrev(%s)", true);
      default ->
          asText("CAST(%s AS TEXT)", !name.matches("(.*\\.)?citext|interval.*|jsonb|num.*range"));
    };
  }

  private DatabaseColumn duckDb() {
    return switch (name) {
      case "boolean" -> plain(SqlTypeName.BOOLEAN);
      case "tinyint" -> plain(SqlTypeName.TINYINT);
      case "smallint" -> plain(SqlTypeName.SMALLINT);
      case "integer" -> plain(SqlTypeName.INTEGER);
      case "bigint" -> plain(SqlTypeName.BIGINT);
      case "utinyint" -> cast(SqlTypeName.SMALLINT);
      case "usmallint" -> cast(SqlTypeName.INTEGER);
      case "uinteger" -> cast(SqlTypeName.BIGINT);
      case "ubigint" -> decimal(LONG_DIGITS, 0, "CAST(%s AS HUGEINT)");
      case "hugeint", "uhugeint" -> decimal(HUGE_DIGITS, 0, AS_IS);
      case "float" -> plain(SqlTypeName.REAL);
      case "double" -> plain(SqlTypeName.DOUBLE);
      case "decimal" -> decimal(precision, scale, AS_IS);
      case "varchar" -> text(SqlTypeName.VARCHAR, -1, AS_IS);
      case "json" -> text(SqlTypeName.VARCHAR, -1, "CAST(%s AS VARCHAR)");
      case "blob" -> plain(SqlTypeName.VARBINARY);
      case "date" -> plain(SqlTypeName.DATE);
      case "time" -> time(SqlTypeName.TIME, TimeTypes.MICROS);
      case "time_ns" -> time(SqlTypeName.TIME, FineTime.MAX_DIGITS);
      case "timestamp_s", "timestamp_ms" ->
          column(
              types -> types.createSqlType(SqlTypeName.TIMESTAMP, TimeTypes.MILLIS),
              "CAST(%s AS TIMESTAMP)",
              null);
      case "timestamp" -> time(SqlTypeName.TIMESTAMP, TimeTypes.MICROS);
      case "timestamp_ns" -> time(SqlTypeName.TIMESTAMP, FineTime.MAX_DIGITS);
      case "timestamp with time zone" ->
          time(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, TimeTypes.MICROS);
      default -> asText("CAST(%s AS VARCHAR)", !name.equals("interval"));
    };
  }

  /**
   * SQLite's rules of affinity, in their order. It keeps dates, and all without a type, as written.
   */
  private DatabaseColumn sqlite() {
    if (name.contains("int") || name.contains("bool")) {
      return plain(SqlTypeName.BIGINT);
    } else if (name.contains("blob") && !name.matches(".*(char|clob|text).*")) {
      return plain(SqlTypeName.VARBINARY);
    } else if (name.matches(".*(real|floa|doub).*")) {
      return plain(SqlTypeName.DOUBLE);
    }
    // It holds a number to no declared precision or scale.
    return name.matches(".*(dec|num).*")
        ? decimal(-1, 0, AS_IS)
        : text(SqlTypeName.VARCHAR, -1, AS_IS);
  }

  private DatabaseColumn mariaDb() {
    boolean unsigned = name.matches("\\w+ unsigned.*");
    int digits = Math.max(0, precision);
    return switch (name.replaceFirst("(?s)[ (].*", "")) {
      case "tinyint" ->
          plain(
              unsigned
                  ? SqlTypeName.SMALLINT
                  : precision == 1 ? SqlTypeName.BOOLEAN : SqlTypeName.TINYINT);
      case "smallint" -> plain(unsigned ? SqlTypeName.INTEGER : SqlTypeName.SMALLINT);
      case "mediumint" -> plain(SqlTypeName.INTEGER);
      case "int" -> plain(unsigned ? SqlTypeName.BIGINT : SqlTypeName.INTEGER);
      case "bigint" -> unsigned ? decimal(LONG_DIGITS, 0, AS_IS) : plain(SqlTypeName.BIGINT);
      case "year" -> column(types -> types.createSqlType(SqlTypeName.SMALLINT), "(%s + 0)", null);
      case "bit" ->
          precision == 1
              ? column(types -> types.createSqlType(SqlTypeName.BOOLEAN), "(%s + 0)", null)
              : decimal(LONG_DIGITS, 0, "(%s + 0)");
      case "float" -> plain(SqlTypeName.REAL);
      case "double" -> plain(SqlTypeName.DOUBLE);
      case "decimal" -> decimal(precision, scale, AS_IS);
      // It drops the padding of a CHAR when it reads one.
      case "char", "varchar", "tinytext", "text", "mediumtext", "longtext" ->
          text(SqlTypeName.VARCHAR, -1, AS_IS);
      case "enum", "set" -> labelled();
      case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob" ->
          plain(SqlTypeName.VARBINARY);
      case "date" -> plain(SqlTypeName.DATE);
      case "time" -> time(SqlTypeName.TIME, digits);
      case "datetime" -> time(SqlTypeName.TIMESTAMP, digits);
      case "timestamp" -> time(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, digits);
      case "uuid", "inet4", "inet6" -> asText("CAST(%s AS CHAR)", true);
      default -> text(SqlTypeName.VARCHAR, -1, "ST_AsText(%s)");
    };
  }

  /** MariaDB sorts an enum by its label's place in the list, and a set by a bit for each label. */
  private DatabaseColumn labelled() {
    List<String> places = new ArrayList<>();
    for (Matcher label = LABEL.matcher(column.type()); label.find(); ) {
      places.add(
          name.startsWith("enum")
              ? "(" + DatabaseOrder.TEXT + " = " + label.group() + ") * " + (places.size() + 1)
              : "((FIND_IN_SET("
                  + label.group()
                  + ", "
                  + DatabaseOrder.TEXT
                  + ") > 0) << "
                  + places.size()
                  + ")");
    }
    String sql = "CONCAT(%s)";
    return column(
        types -> types.createSqlType(SqlTypeName.VARCHAR),
        sql,
        new DatabaseOrder(
            catalog.source(),
            column.type(),
            "(" + String.join(" + ", places) + ")",
            sql,
            true,
            false,
            false,
            DatabaseOrder.Scope.SORTING));
  }

  private DatabaseColumn plain(SqlTypeName type) {
    return column(types -> types.createSqlType(type), AS_IS, null);
  }

  private DatabaseColumn cast(SqlTypeName type) {
    return column(types -> types.createSqlType(type), "CAST(%s AS " + type + ")", null);
  }

  private DatabaseColumn time(SqlTypeName type, int digits) {
    return column(types -> types.createSqlType(type, digits), AS_IS, null);
  }

  private DatabaseColumn decimal(int digits, int fraction, String sql) {
    return column(
        types ->
            digits <= 0 || fraction < 0 || fraction > digits
                ? PostgresTypeSystem.numeric(types)
                : PostgresTypeSystem.decimal(types, digits - fraction, fraction),
        sql,
        null);
  }

  private DatabaseColumn text(SqlTypeName type, int length, String sql) {
    return column(
        types ->
            length < 0 || length > types.getTypeSystem().getMaxPrecision(type)
                ? types.createSqlType(SqlTypeName.VARCHAR)
                : types.createSqlType(type, length),
        sql,
        collated());
  }

  private DatabaseColumn asText(String sql, boolean equalsAsText) {
    boolean uuid = name.equals("uuid") && catalog.product() != Product.MARIADB;
    DatabaseOrder own =
        new DatabaseOrder(
            catalog.source(),
            column.type(),
            "CAST(" + DatabaseOrder.TEXT + " AS " + column.type() + ")",
            sql,
            equalsAsText,
            uuid,
            name.endsWith("citext"),
            name.startsWith("enum(")
                ? DatabaseOrder.Scope.AMONG_COLUMNS
                : DatabaseOrder.Scope.ALWAYS);
    return column(
        types -> types.createSqlType(SqlTypeName.VARCHAR), sql, column.ordered() ? own : null);
  }

  private @Nullable DatabaseOrder collated() {
    String collation = column.collation();
    if (collation == null) {
      return null;
    }
    // The name of a collation in MariaDB starts with that of its character set.
    String text =
        catalog.product() == Product.MARIADB
            ? "CONVERT(%s USING " + collation.replaceFirst("_.*", "") + ")"
            : "%s";
    return new DatabaseOrder(
        catalog.source(),
        collation,
        "(" + text.replace(AS_IS, DatabaseOrder.TEXT) + " COLLATE " + collation + ")",
        AS_IS,
        column.exactEquality(),
        false,
        true,
        DatabaseOrder.Scope.ALWAYS);
  }

  private DatabaseColumn column(RelProtoDataType type, String sql, @Nullable DatabaseOrder order) {
    return new DatabaseColumn(
        column.name(),
        types -> types.createTypeWithNullability(type.apply(types), column.nullable()),
        sql,
        order,
        collated(),
        catalog.product() == Product.POSTGRESQL && name.equals("character varying"),
        column.readable(),
        column.inKey());
  }
}

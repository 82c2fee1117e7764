package org.joinsample.internal.server;

import java.util.BitSet;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.SqlType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.ErrorCode;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.results.TimeResultSet;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.TimeArithmetic;
import org.joinsample.internal.values.TimeCasts;

/**
 * Sends one result's fine times. Avatica's protocol has milliseconds for a time, and clients ask
 * for a TIMESTAMP column as one. So the first rows decide: a column in which they have a finer
 * value is sent as text, and any other as a time. A finer value that comes later is an error, and
 * is not cut.
 */
final class WireTimes {
  /** A value of a fine column, which {@link WireResultSet} puts into a frame. */
  record Value(FineTime time, SqlTypeName type) {
    boolean isFine() {
      return time.digits() > TimeTypes.MILLIS;
    }
  }

  private final Meta.Signature signature;
  private final BitSet asText = new BitSet();

  /** Looks at a result's first rows. */
  WireTimes(Meta.Signature described, Meta.Frame first) {
    for (Object row : first.rows) {
      Object[] values = (Object[]) row;
      for (int i = 0; i < values.length; i++) {
        if (values[i] instanceof Value value && value.isFine()) {
          asText.set(i);
        }
      }
    }
    this.signature =
        new Meta.Signature(
            described.columns.stream().map(this::describe).toList(),
            described.sql,
            described.parameters,
            described.internalParameters,
            described.cursorFactory,
            described.statementType);
  }

  Meta.Signature signature() {
    return signature;
  }

  private ColumnMetaData describe(ColumnMetaData column) {
    SqlTypeName time = TimeResultSet.timeType(column.type.name);
    if (time == null || !(asText.get(column.ordinal) || TimeTypes.hasClock(time))) {
      return column;
    }
    SqlType sent =
        asText.get(column.ordinal)
            ? SqlType.VARCHAR
            : time == SqlTypeName.TIME ? SqlType.TIME : SqlType.TIMESTAMP;
    return withType(
        column,
        ColumnMetaData.scalar(
            sent.id,
            asText.get(column.ordinal) ? sent.name() : time.name(),
            ColumnMetaData.Rep.of(sent.internal)));
  }

  /** Returns a column with another type, and no more digits than the wire has. */
  static ColumnMetaData withType(ColumnMetaData c, ColumnMetaData.AvaticaType type) {
    int precision = type.id == java.sql.Types.VARCHAR ? 0 : Math.min(c.precision, TimeTypes.MILLIS);
    return new ColumnMetaData(
        c.ordinal,
        c.autoIncrement,
        c.caseSensitive,
        c.searchable,
        c.currency,
        c.nullable,
        c.signed,
        c.displaySize,
        c.label,
        c.columnName,
        c.schemaName,
        precision,
        c.scale,
        c.tableName,
        c.catalogName,
        type,
        c.readOnly,
        c.writable,
        c.definitelyWritable,
        type.id == java.sql.Types.VARCHAR ? String.class.getName() : c.columnClassName);
  }

  /** Turns a frame's fine times into what the client expects. */
  Meta.Frame send(Meta.Frame frame) {
    for (Object row : frame.rows) {
      Object[] values = (Object[]) row;
      for (int i = 0; i < values.length; i++) {
        if (values[i] instanceof Value value) {
          values[i] = asText.get(i) ? text(value) : millis(value, signature.columns.get(i).label);
        }
      }
    }
    return frame;
  }

  private static Object text(Value value) {
    return TimeTypes.hasClock(value.type())
        ? TimeCasts.cast(value.time(), value.type(), SqlTypeName.VARCHAR, 0, "Z")
        : TimeArithmetic.intervalText(value.time(), value.type());
  }

  private static Object millis(Value value, String column) {
    if (value.isFine()) {
      throw ErrorCode.UNSUPPORTED_QUERY.exception(
          "Sending "
              + text(value)
              + " as a time, after rows in which "
              + column
              + " had whole milliseconds,",
          "write CAST("
              + column
              + " AS VARCHAR) for all digits, or CAST it to three digits to cut it");
    }
    return TimeCasts.held(value.time(), value.type(), TimeTypes.MILLIS);
  }
}

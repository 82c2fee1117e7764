package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.results.CarriedTime;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.NumberCasts;
import org.joinsample.internal.values.TimeArithmetic;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/** Describes a result's columns to Avatica, and gives it values that it can carry. */
final class ResultColumns {
  private ResultColumns() {}

  /** Mends Calcite's description of the columns that have types of our own. */
  static void describe(
      List<ColumnMetaData> columns, RelDataType rowType, RelDataTypeFactory types) {
    for (int i = 0; i < columns.size() && columns.size() == rowType.getFieldCount(); i++) {
      ColumnMetaData column = columns.get(i);
      RelDataType type = rowType.getFieldList().get(i).getType();
      if (column.scale == NumberCasts.MAX_DIGITS) {
        // PostgreSQL's driver gives a NUMERIC a precision and a scale of 0.
        columns.set(i, with(column, PostgresTypeSystem.COMMON_DIGITS, 0, 0, column.type));
      } else if (TimeTypes.isFine(type, types)) {
        columns.set(
            i,
            with(
                column,
                ColumnMetaData.scalar(
                    column.type.id, column.type.name, ColumnMetaData.Rep.NUMBER)));
      } else if (TimeTypes.hasFinePart(type, types)) {
        columns.set(i, with(column, withTextParts(column.type, type, types)));
      }
    }
  }

  /** Avatica would cut a fine time within an array or a row, so there it is text. */
  private static ColumnMetaData.AvaticaType withTextParts(
      ColumnMetaData.AvaticaType described, RelDataType type, RelDataTypeFactory types) {
    if (TimeTypes.isFine(type, types)) {
      return ColumnMetaData.scalar(java.sql.Types.VARCHAR, "VARCHAR", ColumnMetaData.Rep.STRING);
    } else if (described instanceof ColumnMetaData.ArrayType array) {
      return ColumnMetaData.array(
          withTextParts(array.getComponent(), requireNonNull(type.getComponentType()), types),
          array.name,
          array.rep);
    } else if (described instanceof ColumnMetaData.StructType struct) {
      return ColumnMetaData.struct(
          struct.columns.stream()
              .map(
                  field ->
                      with(
                          field,
                          withTextParts(
                              field.type, type.getFieldList().get(field.ordinal).getType(), types)))
              .toList());
    }
    return described;
  }

  private static ColumnMetaData with(ColumnMetaData c, ColumnMetaData.AvaticaType type) {
    return with(c, c.displaySize, c.precision, c.scale, type);
  }

  private static ColumnMetaData with(
      ColumnMetaData c,
      int displaySize,
      int precision,
      int scale,
      ColumnMetaData.AvaticaType type) {
    return new ColumnMetaData(
        c.ordinal,
        c.autoIncrement,
        c.caseSensitive,
        c.searchable,
        c.currency,
        c.nullable,
        c.signed,
        displaySize,
        c.label,
        c.columnName,
        c.schemaName,
        precision,
        scale,
        c.tableName,
        c.catalogName,
        type,
        c.readOnly,
        c.writable,
        c.definitelyWritable,
        c.columnClassName);
  }

  /** Returns rows whose fine times Avatica can carry. A row of one column is its value. */
  static Enumerable<?> carried(Enumerable<?> rows, RelDataType rowType, RelDataTypeFactory types) {
    List<RelDataTypeField> fine =
        rowType.getFieldList().stream()
            .filter(field -> TimeTypes.hasFinePart(field.getType(), types))
            .toList();
    if (fine.isEmpty()) {
      return rows;
    } else if (rowType.getFieldCount() == 1) {
      return rows.<@Nullable Object>select(value -> carried(value, fine.get(0).getType()));
    }
    return rows.select(
        row -> {
          @Nullable Object[] values = ((Object[]) row).clone();
          for (RelDataTypeField field : fine) {
            values[field.getIndex()] = carried(values[field.getIndex()], field.getType());
          }
          return values;
        });
  }

  private static @Nullable Object carried(@Nullable Object value, RelDataType type) {
    if (!(value instanceof FineTime time)) {
      return text(value, type);
    }
    return time.digits() > TimeTypes.MILLIS ? new CarriedTime(time) : (Object) time.floorMillis();
  }

  private static @Nullable Object text(@Nullable Object value, RelDataType type) {
    if (value instanceof FineTime time) {
      return TimeTypes.isSpan(type)
          ? TimeArithmetic.intervalText(time, type.getSqlTypeName())
          : TimeCasts.cast(time, type.getSqlTypeName(), SqlTypeName.VARCHAR, 0, "Z");
    } else if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
      map.forEach(
          (key, item) ->
              entries.put(
                  text(key, requireNonNull(type.getKeyType())),
                  text(item, requireNonNull(type.getValueType()))));
      return entries;
    }
    @Nullable Object[] parts =
        value instanceof List<?> list
            ? list.toArray()
            : value instanceof Object[] row ? row.clone() : null;
    for (int i = 0; parts != null && i < parts.length; i++) {
      parts[i] =
          text(
              parts[i],
              type.isStruct()
                  ? type.getFieldList().get(i).getType()
                  : Util.first(type.getComponentType(), type));
    }
    return parts == null ? value : value instanceof List ? Arrays.asList(parts) : parts;
  }
}

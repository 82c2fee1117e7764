package org.joinsample.internal.connection;

import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.TimeZone;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.TimeArithmetic;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/**
 * What generated code looks up in one execution: the statement's stashed objects, its parameters in
 * the classes of their types, and the connection's clock. It is not a record, since an execution is
 * known by the identity of its context.
 */
final class ExecutionContext implements DataContext {
  private final DataContext calcites;
  private final Map<String, Object> values;

  /** Adds a statement's values to Calcite's context. */
  ExecutionContext(DataContext calcites, Map<String, Object> stashed, RelDataType parameters) {
    this.calcites = calcites;
    this.values = new HashMap<>(stashed);
    values.put(HeldMemory.VARIABLE, new HeldMemory());
    JavaTypeFactory types = calcites.getTypeFactory();
    ZoneId zone = PostgresTypeSystem.zone(types);
    for (RelDataTypeField parameter : parameters.getFieldList()) {
      Object value = calcites.get(parameter.getName());
      if (value != null) {
        values.put(parameter.getName(), held(value, parameter.getType(), types));
      }
    }
    if (PostgresTypeSystem.hasFineTimes(types)) {
      long now = DataContext.Variable.UTC_TIMESTAMP.get(calcites);
      long shown = TimeCasts.toLocal(FineTime.ofMillis(now), zone).floorMillis();
      values.put(DataContext.Variable.TIME_ZONE.camelName, TimeZone.getTimeZone(zone));
      values.put(DataContext.Variable.CURRENT_TIMESTAMP.camelName, shown);
      values.put(DataContext.Variable.LOCAL_TIMESTAMP.camelName, shown);
    }
  }

  private static Object held(Object value, RelDataType type, JavaTypeFactory types) {
    SqlTypeName name = type.getSqlTypeName();
    int digits = TimeTypes.heldDigits(type, types);
    if (TimeTypes.isSpan(type)) {
      FineTime span =
          value instanceof String text ? FineTime.of(Duration.parse(text)) : FineTime.from(value);
      return TimeTypes.isFine(type, types)
          ? span
          : TimeArithmetic.requireMillis(span, "This parameter").floorMillis();
    } else if (name != SqlTypeName.DATE && !TimeTypes.hasClock(name)) {
      return value;
    } else if (value instanceof String) {
      return TimeCasts.cast(
          value,
          SqlTypeName.VARCHAR,
          name,
          Math.max(digits, TimeTypes.MILLIS),
          PostgresTypeSystem.zone(types).getId());
    } else if (value instanceof Integer days && TimeTypes.hasDay(name)) {
      // Avatica hands a java.sql.Date over as days, and a timestamp as a Long.
      return TimeCasts.cast(
          days, SqlTypeName.DATE, name, digits, PostgresTypeSystem.zone(types).getId());
    }
    return TimeTypes.isFine(type, types) ? FineTime.from(value) : value;
  }

  @Override
  public @Nullable SchemaPlus getRootSchema() {
    return calcites.getRootSchema();
  }

  @Override
  public JavaTypeFactory getTypeFactory() {
    return calcites.getTypeFactory();
  }

  @Override
  public QueryProvider getQueryProvider() {
    return calcites.getQueryProvider();
  }

  @Override
  public @Nullable Object get(String name) {
    Object value = values.get(name);
    return value == null ? calcites.get(name) : value;
  }
}

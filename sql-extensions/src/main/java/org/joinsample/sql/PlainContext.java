package org.joinsample.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/**
 * The context of one execution outside JDBC: the parameters, and the clock in the JVM's time zone.
 */
final class PlainContext implements DataContext {
  private final SchemaPlus root;
  private final JavaTypeFactory typeFactory;
  private final Map<String, @Nullable Object> values;

  PlainContext(
      SchemaPlus root,
      JavaTypeFactory typeFactory,
      Map<String, Object> stashed,
      @Nullable Object[] parameters) {
    this.root = root;
    this.typeFactory = typeFactory;
    this.values = new HashMap<>(stashed);
    for (int i = 0; i < parameters.length; i++) {
      values.put("?" + i, parameters[i]);
    }
    long now = System.currentTimeMillis();
    TimeZone zone = TimeZone.getDefault();
    values.put(Variable.UTC_TIMESTAMP.camelName, now);
    for (Variable local :
        List.of(Variable.CURRENT_TIMESTAMP, Variable.LOCAL_TIMESTAMP, Variable.SYS_TIMESTAMP)) {
      values.put(local.camelName, now + zone.getOffset(now));
    }
    values.put(Variable.TIME_ZONE.camelName, zone);
    values.put(Variable.LOCALE.camelName, Locale.ROOT);
    values.put(
        Variable.TIME_FRAME_SET.camelName,
        typeFactory.getTypeSystem().deriveTimeFrameSet(TimeFrames.CORE));
  }

  @Override
  public SchemaPlus getRootSchema() {
    return root;
  }

  @Override
  public JavaTypeFactory getTypeFactory() {
    return typeFactory;
  }

  @Override
  public QueryProvider getQueryProvider() {
    return Linq4j.DEFAULT_PROVIDER;
  }

  @Override
  public @Nullable Object get(String name) {
    if (name.startsWith("?") && !values.containsKey(name)) {
      throw new IllegalArgumentException("No value was given for the parameter " + name);
    }
    return values.get(name);
  }
}

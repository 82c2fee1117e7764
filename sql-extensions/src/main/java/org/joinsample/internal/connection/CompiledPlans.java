package org.joinsample.internal.connection;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.Typed;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.validate.SqlConformance;
import org.jspecify.annotations.Nullable;

/**
 * One connection's generated classes, by their source.
 *
 * <p>A sample's size and seed are values that its code looks up, so queries that differ only in
 * those share a class. That saves compiling it, and lets the JVM optimize it. Calcite has a cache
 * like this, but only a system property turns it on.
 */
final class CompiledPlans {
  private static final int MAX_CLASSES = 64;

  private final Cache<String, Bindable<?>> classes =
      CacheBuilder.newBuilder().maximumSize(MAX_CLASSES).build();

  /** A generated class, with the values that one statement's code looks up. */
  record Compiled(Bindable<?> code, Map<String, Object> values) {
    Bindable<?> bindable() {
      return withValues(code);
    }

    private <T> Bindable<T> withValues(Bindable<T> typed) {
      return execution -> typed.bind(new WithValues(execution, values));
    }

    Type elementType() {
      return ((Typed) code).getElementType();
    }
  }

  Compiled compile(EnumerableRel plan, EnumerableRel.Prefer prefer, SqlConformance conformance) {
    Map<String, Object> values = initialValues(conformance);
    EnumerableRelImplementor implementor =
        new EnumerableRelImplementor(plan.getCluster().getRexBuilder(), values);
    String source =
        Expressions.toString(
            implementor.implementRoot(plan, prefer).memberDeclarations, "\n", false);
    Bindable<?> code = classes.getIfPresent(source);
    if (code == null) {
      values = initialValues(conformance);
      code = EnumerableInterpretable.toBindable(values, null, plan, prefer);
      // A static field can hold a statement's state, such as that of RAND(seed).
      if (!source.contains("static final")) {
        classes.put(source, code);
      }
    }
    return new Compiled(code, values);
  }

  private static Map<String, Object> initialValues(SqlConformance conformance) {
    return new HashMap<>(Map.of("_conformance", conformance));
  }

  /** Not a record, since an execution is known by the identity of its context. */
  private static final class WithValues implements DataContext {
    private final DataContext execution;
    private final Map<String, Object> values;

    WithValues(DataContext execution, Map<String, Object> values) {
      this.execution = execution;
      this.values = values;
    }

    @Override
    public @Nullable SchemaPlus getRootSchema() {
      return execution.getRootSchema();
    }

    @Override
    public JavaTypeFactory getTypeFactory() {
      return execution.getTypeFactory();
    }

    @Override
    public QueryProvider getQueryProvider() {
      return execution.getQueryProvider();
    }

    @Override
    public @Nullable Object get(String name) {
      Object value = values.get(name);
      return value == null ? execution.get(name) : value;
    }
  }
}

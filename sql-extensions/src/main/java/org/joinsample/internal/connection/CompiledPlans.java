package org.joinsample.internal.connection;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.linq4j.tree.ClassDeclaration;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.FieldDeclaration;
import org.apache.calcite.linq4j.tree.VisitorImpl;
import org.apache.calcite.runtime.ArrayBindable;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.runtime.Typed;
import org.apache.calcite.sql.validate.SqlConformance;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.joinsample.internal.compat.FineTimeImplementor;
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
    Type elementType() {
      return ((Typed) code).getElementType();
    }
  }

  Compiled compile(EnumerableRel plan, EnumerableRel.Prefer prefer, SqlConformance conformance) {
    Map<String, Object> values = new HashMap<>(Map.of("_conformance", conformance));
    ClassDeclaration generated =
        new FineTimeImplementor(plan.getCluster().getRexBuilder(), values)
            .implementRoot(plan, prefer);
    String members = Expressions.toString(generated.memberDeclarations, "\n", false);
    Hook.JAVA_PLAN.run(members);
    String kinds =
        plan.getRowType().getFieldCount() == 1
            ? Bindable.class.getName() + ", " + Typed.class.getName()
            : ArrayBindable.class.getName();
    String source =
        "public final class " + generated.name + " implements " + kinds + " {\n" + members + "\n}";
    Bindable<?> code = classes.getIfPresent(source);
    if (code == null) {
      code = instantiate(generated.name, source);
      if (!hasStaticField(generated)) {
        classes.put(source, code);
      }
    }
    return new Compiled(code, values);
  }

  private static Bindable<?> instantiate(String name, String source) {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(CompiledPlans.class.getClassLoader());
    try {
      compiler.cook(source);
      return (Bindable<?>) compiler.getClassLoader().loadClass(name).getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException | RuntimeException e) {
      throw new IllegalStateException("Error while compiling generated Java code:\n" + source, e);
    }
  }

  /** A static field can hold a statement's state, such as that of RAND(seed). */
  private static boolean hasStaticField(ClassDeclaration generated) {
    boolean[] found = {false};
    generated.accept(
        new VisitorImpl<@Nullable Void>() {
          @Override
          public @Nullable Void visit(FieldDeclaration field) {
            found[0] |= Modifier.isStatic(field.modifier);
            return null;
          }
        });
    return found[0];
  }
}

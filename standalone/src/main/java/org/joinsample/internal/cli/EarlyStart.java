package org.joinsample.internal.cli;

import com.google.common.reflect.Reflection;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.CountDownLatch;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.joinsample.internal.compat.CompatPlanner;

/**
 * Initializes Calcite's classes on another thread while the command line is read, and its compiler
 * while the first query is planned. Each takes a good part of a short run.
 */
final class EarlyStart {
  private static final CountDownLatch CALCITE = new CountDownLatch(1);
  private static volatile boolean started;

  private EarlyStart() {}

  static void begin() {
    started = true;
    Thread thread = new Thread(EarlyStart::initialize, "joinsample-start");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Calcite's classes initialize each other in cycles, so two threads in them at once could
   * deadlock.
   */
  static void awaitCalcite() {
    if (started) {
      Uninterruptibles.awaitUninterruptibly(CALCITE);
    }
  }

  private static void initialize() {
    try {
      Reflection.initialize(
          SqlStdOperatorTable.class,
          SqlLibraryOperators.class,
          StandardConvertletTable.class,
          RexImpTable.class,
          CompatPlanner.class);
      SqlStdOperatorTable.instance();
    } finally {
      CALCITE.countDown();
    }
    try {
      new SimpleCompiler()
          .cook(
              "public class Early { public Object first(final java.util.List rows) { return new Object() { public String toString() { return rows.size() > 0 ? null : \"\"; } }; } }");
    } catch (CompileException e) {
      throw new IllegalStateException(e);
    }
  }
}

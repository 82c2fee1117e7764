package org.joinsample.internal.runtime.memory;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.DataContext;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * The reservations of one execution that last while its rows are read: a sample, a sort, a hash
 * table. Each is given back when its reader ends. Calcite does not close every operator when a
 * query fails, so the driver closes this as well.
 */
public final class HeldMemory implements AutoCloseable {
  /** The name under which an execution's context may have one. */
  public static final String VARIABLE = "joinsample.heldMemory";

  private final Set<QueryGuard> open = ConcurrentHashMap.newKeySet();

  /**
   * Returns an execution's reservations. A host's context has none, and closes its own operators.
   */
  public static HeldMemory of(DataContext execution) {
    return execution.get(VARIABLE) instanceof HeldMemory held ? held : new HeldMemory();
  }

  /** One holder's reservation. It can be used again after it is released. */
  public final class Reservation {
    private final QueryGuard guard;

    private Reservation(Resources resources) {
      guard = new QueryGuard(StopCheck.NEVER, resources);
    }

    /** Reserves more memory, or throws an error that names {@code what}. */
    public void add(long bytes, String what) {
      open.add(guard);
      guard.reserve(bytes, what);
    }

    /** Gives it all back. */
    public void release() {
      open.remove(guard);
      guard.close();
    }
  }

  /** Starts an empty reservation. Generated code calls this. */
  public static Reservation reservation(DataContext execution, Resources resources) {
    return of(execution).new Reservation(resources);
  }

  @Override
  public void close() {
    open.forEach(QueryGuard::close);
    open.clear();
  }
}

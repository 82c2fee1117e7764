package org.joinsample.internal.planner.metadata;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.CyclicMetadataException;
import org.apache.calcite.rel.metadata.DelegatingMetadataRel;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.NullSentinel;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * Passes each of the planner's questions about a node, such as its row count, to the provider's
 * method for the node's class, and remembers the answer.
 *
 * <p>Calcite does the same with classes that it writes and compiles, one for each kind of question.
 * Compiling those takes a sixth of a process's first query, so this class uses reflection.
 */
public final class MetadataHandlers implements MetadataHandlerProvider {
  private static final int MAX_PROVIDERS = 16;

  private static final LoadingCache<RelMetadataProvider, MetadataHandlers> BY_PROVIDER =
      CacheBuilder.newBuilder()
          .maximumSize(MAX_PROVIDERS)
          .build(CacheLoader.from(MetadataHandlers::new));

  private final RelMetadataProvider provider;
  private final Map<Class<?>, Object> proxies = new ConcurrentHashMap<>();

  private MetadataHandlers(RelMetadataProvider provider) {
    this.provider = provider;
  }

  static MetadataHandlers of(RelMetadataProvider provider) {
    return BY_PROVIDER.getUnchecked(provider);
  }

  /** Makes a cluster answer in this way, with whichever provider it has at the time. */
  public static void useIn(RelOptCluster cluster) {
    cluster.setMetadataQuerySupplier(
        () -> new RelMetadataQuery(of(requireNonNull(cluster.getMetadataProvider()))));
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> kind) {
    return kind.cast(
        proxies.computeIfAbsent(
            kind,
            unused ->
                Proxy.newProxyInstance(
                    kind.getClassLoader(), new Class<?>[] {kind}, new Dispatcher(kind))));
  }

  /** The method of a provider that answers one question for one class of node. */
  private record Answerer(MetadataHandler<?> handler, Method method) {
    @Nullable Object answer(@Nullable Object[] arguments) throws ReflectiveOperationException {
      try {
        return method.invoke(handler, arguments);
      } catch (InvocationTargetException e) {
        Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
        throw e;
      }
    }
  }

  /** Serves one handler interface. Each question's arguments start with the node and the query. */
  private final class Dispatcher implements InvocationHandler {
    private final Class<? extends MetadataHandler<?>> kind;
    private final Map<List<Object>, Answerer> answerers = new ConcurrentHashMap<>();

    Dispatcher(Class<? extends MetadataHandler<?>> kind) {
      this.kind = kind;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method question, @Nullable Object[] arguments)
        throws ReflectiveOperationException {
      if (question.getParameterCount() < 2) {
        // Such as getDef and toString, which are not about a node.
        return question.invoke(provider.handlers(kind).get(0), arguments);
      }
      RelNode node = (RelNode) requireNonNull(arguments[0]);
      while (node instanceof DelegatingMetadataRel wrapper) {
        node = wrapper.getMetadataDelegateRel();
      }
      arguments[0] = node;
      RelMetadataQuery query = (RelMetadataQuery) requireNonNull(arguments[1]);
      Object key =
          arguments.length == 2
              ? question
              : List.of(question, Arrays.asList(arguments).subList(2, arguments.length));
      Object known = query.map.get(node, key);
      if (known == NullSentinel.ACTIVE) {
        throw new CyclicMetadataException();
      } else if (known != null) {
        return known == NullSentinel.INSTANCE ? null : known;
      }
      query.map.put(node, key, NullSentinel.ACTIVE);
      try {
        Class<?> type = node.getClass();
        Object answer =
            answerers
                .computeIfAbsent(List.of(question, type), unused -> find(question, type))
                .answer(arguments);
        query.map.put(node, key, NullSentinel.mask(answer));
        return answer;
      } catch (RuntimeException e) {
        query.clearCache(node);
        throw e;
      }
    }

    /** The method for the nearest superclass wins, and among those the first provider's. */
    private Answerer find(Method question, Class<?> node) {
      Answerer best = null;
      Class<?> nearest = Object.class;
      for (MetadataHandler<?> handler : provider.handlers(kind)) {
        for (Method method : handler.getClass().getMethods()) {
          if (overloads(method, question)) {
            Class<?> served = method.getParameterTypes()[0];
            if (served.isAssignableFrom(node) && !served.isAssignableFrom(nearest)) {
              best = new Answerer(handler, method);
              nearest = served;
            }
          }
        }
      }
      if (best == null) {
        throw new IllegalArgumentException("No handler answers " + question + " for " + node);
      }
      // Some of Calcite's handlers are private classes.
      best.method().trySetAccessible();
      return best;
    }
  }

  /** Returns whether a method is the question, but for the class of its node. */
  private static boolean overloads(Method method, Method question) {
    int count = question.getParameterCount();
    return method.getName().equals(question.getName())
        && method.getParameterCount() == count
        && Arrays.equals(
            method.getParameterTypes(), 1, count, question.getParameterTypes(), 1, count);
  }
}

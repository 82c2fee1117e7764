package org.joinsample.internal.remote.jdbc;

import com.google.common.collect.ImmutableMap;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.util.BuiltInMethod;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/**
 * A query that a database runs: a whole sample, a scan of one input, or a part of a plain query.
 */
final class EnumerableDatabaseQuery extends AbstractRelNode implements EnumerableRel {
  private static final Method ROWS =
      Types.lookupMethod(RemoteRows.class, "rows", DataContext.class);

  private final RelNode replaced;
  private final RemoteRows rows;
  private final double estimatedRows;
  private final ImmutableMap<String, Object> terms;

  /**
   * Creates the node that stands for another.
   *
   * @param terms what EXPLAIN shows, which must tell queries with different rows apart
   */
  EnumerableDatabaseQuery(RelNode replaced, RemoteRows rows, ImmutableMap<String, Object> terms) {
    super(
        replaced.getCluster(),
        replaced.getCluster().traitSetOf(EnumerableConvention.INSTANCE).replace(order(replaced)));
    this.replaced = replaced;
    this.rowType = replaced.getRowType();
    this.rows = rows;
    this.estimatedRows = replaced.getCluster().getMetadataQuery().getRowCount(replaced);
    this.terms = terms;
  }

  /** Returns the order of a query's rows, which it has only from a sort at its top. */
  private static RelCollation order(RelNode rel) {
    if (rel instanceof Project project && !project.containsOver()) {
      List<RelFieldCollation> keys = new ArrayList<>();
      for (RelFieldCollation key : order(project.getInput()).getFieldCollations()) {
        int column =
            project
                .getProjects()
                .indexOf(RexInputRef.of(key.getFieldIndex(), project.getInput().getRowType()));
        if (column < 0) {
          break;
        }
        keys.add(key.withFieldIndex(column));
      }
      return RelCollations.of(keys);
    }
    return rel instanceof Sort sort ? sort.getCollation() : RelCollations.EMPTY;
  }

  /** Returns a plan with each of these nodes replaced by the nodes that it stands for. */
  static RelNode asWritten(RelNode plan) {
    return Plans.rewrite(
        plan, node -> node instanceof EnumerableDatabaseQuery query ? query.replaced : node);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    terms.forEach(writer::item);
    return writer;
  }

  /** Two databases may be sent the same text. */
  @Override
  public boolean deepEquals(@Nullable Object other) {
    return other instanceof EnumerableDatabaseQuery query
        && rows.equals(query.rows)
        && super.deepEquals(other);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    return estimatedRows;
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    Expression call =
        Expressions.call(implementor.stash(rows, RemoteRows.class), ROWS, DataContext.ROOT);
    boolean scalar = type.getFormat() == JavaRowFormat.SCALAR;
    return implementor.result(
        type, Blocks.toBlock(scalar ? Expressions.call(BuiltInMethod.SLICE0.method, call) : call));
  }
}

package org.joinsample.internal.convert;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.sql.SqlSampleClause;

/**
 * The clauses of one statement. Calcite converts a CTE or a view anew for each reference, and all
 * those conversions must get the same {@link SampleClause}.
 */
public final class ClauseRegistry {
  private final Map<Object, SampleClause> clauses;
  private final Object text;

  /** Creates the registry for a statement's own text. */
  public ClauseRegistry() {
    this(new HashMap<>(), "");
  }

  private ClauseRegistry(Map<Object, SampleClause> clauses, Object text) {
    this.clauses = clauses;
    this.text = text;
  }

  /** Returns the same registry, for the text of a view that the given value identifies. */
  public ClauseRegistry inView(Object view) {
    return new ClauseRegistry(clauses, view);
  }

  SampleClause get(SqlSampleClause clause, Supplier<SampleClause> create) {
    // A view is parsed again each time, so a clause is known by its place, if it has one.
    SqlParserPos pos = clause.getParserPosition();
    return clauses.computeIfAbsent(
        pos.equals(SqlParserPos.ZERO) ? clause : List.of(text, pos), key -> create.get());
  }
}

package org.joinsample.examples.embedding;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.joinsample.SampleMethod;
import org.joinsample.plan.JoinSampleRules;
import org.joinsample.plan.JoinSampling;
import org.joinsample.sql.JoinSamplePlanner;
import org.jspecify.annotations.Nullable;

/** An engine with a table of its own. It samples pairs of visits to one page, and never scans. */
public final class HostEngine {
  final VisitsTable visits = new VisitsTable();
  private final FrameworkConfig config;
  private final JoinSamplePlanner planner;

  HostEngine() {
    for (int visit = 1; visit <= 100_000; visit++) {
      visits.add("/page" + Integer.numberOfTrailingZeros(visit));
    }
    SchemaPlus schema = Frameworks.createRootSchema(true);
    schema.add("VISITS", visits);
    config =
        Frameworks.newConfigBuilder()
            .defaultSchema(schema)
            .context(JoinSampleRules.resources(64 << 20, 2, true))
            .build();
    planner = JoinSamplePlanner.create(config);
  }

  /** Prints the same sample twice: planned from SQL, and by hand. */
  public static void main(String[] arguments) throws SqlParseException {
    HostEngine host = new HostEngine();
    for (RelNode plan : List.of(host.fromSql(), host.byHand())) {
      System.out.print(RelOptUtil.toString(plan));
      host.run(plan).forEach(System.out::println);
    }
    System.out.println("Scans: " + host.visits.scans());
  }

  RelNode fromSql() throws SqlParseException {
    String sql =
        "SELECT *, SAMPLE_WEIGHT() FROM visits a JOIN visits b ON a.page = b.page TABLESAMPLE JOIN (GROUP) 5 REPEATABLE (1)";
    return planner.optimize(planner.rel(planner.parse(sql)));
  }

  /** Builds the plan without SQL, and optimizes it with planners that the host sets up. */
  RelNode byHand() {
    RelBuilder builder = RelBuilder.create(config);
    RelNode logical =
        builder
            .scan("VISITS")
            .scan("VISITS")
            .join(JoinRelType.INNER, "PAGE")
            .let(
                JoinSampling.rows(SampleMethod.GROUP, 5).withSeed(1).withWeightColumn("WEIGHT")
                    ::applyTo)
            .build();

    HepPlanner first =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(JoinSampleRules.logicalRules()).build());
    first.setRoot(logical);
    RelNode fused = first.findBestExp();

    RelOptPlanner volcano = fused.getCluster().getPlanner();
    JoinSampleRules.enumerableRules().forEach(volcano::addRule);
    RelTraitSet enumerable = fused.getTraitSet().replace(EnumerableConvention.INSTANCE);
    return Programs.standard().run(volcano, fused, enumerable, List.of(), List.of());
  }

  List<List<@Nullable Object>> run(RelNode plan) {
    return planner.execute(plan).select(row -> Arrays.asList(row)).toList();
  }
}

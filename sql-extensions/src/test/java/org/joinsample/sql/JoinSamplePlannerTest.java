package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.SampleMethod;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.plan.JoinSampleRules;
import org.joinsample.plan.JoinSampling;
import org.joinsample.statistics.ColumnOrigins;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyStatistics;
import org.joinsample.statistics.TableStatistics;
import org.junit.jupiter.api.Test;

public class JoinSamplePlannerTest {
  private static final String JOIN =
      " FROM (VALUES 1, 1, 2) a (k) JOIN (VALUES 1, 1, 2, 2) b (k) ON a.k = b.k TABLESAMPLE JOIN ";

  private final SchemaPlus schema = Frameworks.createRootSchema(true);
  private final FrameworkConfig config =
      Frameworks.newConfigBuilder().defaultSchema(schema).build();
  private final JoinSamplePlanner planner = JoinSamplePlanner.create(config);

  private List<List<Object>> run(RelNode plan, Object... parameters) {
    return planner.execute(plan, parameters).select(row -> Arrays.asList(row)).toList();
  }

  private RelNode plan(String sql) throws SqlParseException {
    return planner.optimize(planner.rel(planner.parse(sql)));
  }

  @Test
  void runsAQueryWithParametersAndAnOrderOnAHiddenColumn() throws SqlParseException {
    RelNode plan = plan("SELECT 10 * a.k" + JOIN + "STRAT ? ORDER BY b.k DESC");
    assertThat(run(plan, 3)).containsExactly(List.of(20), List.of(10), List.of(10));
    assertThatThrownBy(() -> run(plan)).hasMessageContaining("?0");
  }

  /** Two draws of 40 rows agree with a chance below 1e-10. */
  @Test
  void eachExecutionDrawsAnew() throws SqlParseException {
    RelNode plan = plan("SELECT a.k" + JOIN + "GROUP 40 WITH REPLACEMENT");
    assertThat(run(plan)).hasSize(40).isNotEqualTo(run(plan));
  }

  @Test
  void expandsAViewWithTheClause() throws SqlParseException {
    RelProtoDataType type = factory -> factory.builder().add("K", SqlTypeName.INTEGER).build();
    schema.add(
        "V",
        new ViewTable(
            Object.class, type, "SELECT a.k" + JOIN + "STRAT 3", List.of(), List.of("V")));
    assertThat(run(plan("SELECT SUM(k) FROM v"))).containsExactly(List.of(4L));
  }

  @Test
  void anErrorHasItsCodeAndPosition() {
    assertThatThrownBy(() -> plan("SELECT *" + JOIN + "STRAT\n-1"))
        .isInstanceOf(CalciteContextException.class)
        .cause()
        .isInstanceOfSatisfying(
            JoinSampleException.class,
            e ->
                assertThat(List.of(e.code(), e.line(), e.column()))
                    .containsExactly(ErrorCode.INVALID_ROW_COUNT, 2, 1));
  }

  @Test
  void aStockConverterFailsOnTheClause() throws SqlParseException {
    JavaTypeFactory types = new JavaTypeFactoryImpl();
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            CalciteSchema.from(schema), List.of(), types, CalciteConnectionConfig.DEFAULT);
    SqlToRelConverter stock =
        new SqlToRelConverter(
            null,
            FrontEnd.of(CalciteConnectionConfig.DEFAULT, types)
                .validator(catalog, UnaryOperator.identity()),
            catalog,
            RelOptCluster.create(new VolcanoPlanner(), new RexBuilder(types)),
            StandardConvertletTable.INSTANCE,
            SqlToRelConverter.config());
    SqlNode query = planner.parse("SELECT *" + JOIN + "STRAT 1");
    assertThatThrownBy(() -> stock.convertQuery(query, true, true))
        .hasMessageContaining("This converter cannot run");
  }

  @Test
  void theBuilderHelperSamplesAnyRelation() {
    RelBuilder builder = RelBuilder.create(config).values(new String[] {"K"}, 1, 2, 3, 4, 5, 6);
    builder.let(JoinSampling.rows(SampleMethod.STRAT, 2).withWeightColumn("W")::applyTo);
    RelNode plan =
        planner.optimize(RelRoot.of(builder.project(builder.field("W")).build(), SqlKind.SELECT));
    assertThat(RelOptUtil.toString(plan)).contains("the sampled relation is not a join");
    assertThat(run(plan)).containsExactly(List.of(3.0), List.of(3.0));
  }

  /** A host's handler, which answers for a node that ours does not know. */
  public static final class ValuesStatistics implements MetadataHandler<KeyStatistics> {
    @Override
    public MetadataDef<KeyStatistics> getDef() {
      return KeyStatistics.DEF;
    }

    public ColumnOrigins origins(LogicalValues values, RelMetadataQuery mq) {
      TableStatistics table =
          new TableStatistics() {
            @Override
            public KeyCounts counts(List<Integer> columns) {
              return KeyCounts.ofAllKeys(Map.of(List.of(1), 2));
            }
          };
      return new ColumnOrigins(table, List.of(0));
    }
  }

  @Test
  void aHostCanChainItsOwnMetadataHandler() {
    RelBuilder builder = RelBuilder.create(config);
    RelMetadataProvider hosts =
        ReflectiveRelMetadataProvider.reflectiveSource(
            new ValuesStatistics(), KeyStatistics.Handler.class);
    builder
        .getCluster()
        .setMetadataProvider(
            ChainedRelMetadataProvider.of(
                List.of(
                    hosts,
                    JoinSampleRules.metadataProvider(),
                    DefaultRelMetadataProvider.INSTANCE)));
    String[] names = {"K"};
    builder
        .values(names, 1, 1)
        .values(names, 1, 1)
        .join(JoinRelType.INNER, "K")
        .let(JoinSampling.rows(SampleMethod.GROUP, 9)::applyTo);
    RelNode plan = planner.optimize(RelRoot.of(builder.build(), SqlKind.SELECT));
    assertThat(RelOptUtil.toString(plan))
        .contains("statistics=[table's counts (sorted); table's counts (sorted)]");
    assertThat(run(plan)).hasSize(4);
  }
}

package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's rule for merge joins, on inner joins with plain keys. Calcite takes the padded side of
 * an outer merge join to be sorted, and a merge join above it then loses rows. Its comparison of
 * keys fails on NaN, and does not compile for some other types (CALCITE-7206).
 */
final class InnerMergeJoinRule extends ConverterRule {
  private static final ImmutableSet<SqlTypeName> KEY_TYPES =
      Sets.immutableEnumSet(
          SqlTypeName.INTEGER,
          SqlTypeName.BIGINT,
          SqlTypeName.DECIMAL,
          SqlTypeName.VARCHAR,
          SqlTypeName.DATE,
          SqlTypeName.TIMESTAMP);

  InnerMergeJoinRule() {
    super(
        Config.INSTANCE.withConversion(
            LogicalJoin.class,
            InnerMergeJoinRule::canMerge,
            Convention.NONE,
            EnumerableConvention.INSTANCE,
            "InnerMergeJoinRule"));
  }

  private static boolean canMerge(Join join) {
    return !join.getJoinType().isOuterJoin()
        && SqlTypeUtil.projectTypes(join.getLeft().getRowType(), join.analyzeCondition().leftKeys)
            .stream()
            .allMatch(key -> KEY_TYPES.contains(key.getSqlTypeName()));
  }

  @Override
  public @Nullable RelNode convert(RelNode join) {
    return ((ConverterRule) EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE).convert(join);
  }
}

package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Expr.real;
import static org.joinsample.internal.remote.lower.Relation.names;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;

/**
 * One input of a lowered sample: counts its keys, and fetches the rows with given keys and ranks.
 *
 * <p>A table has no row order, so a key's rows are ranked by a fingerprint of the columns that tell
 * them apart, selected or not. Rows that tie are equal, so it does not matter which of them has
 * which rank, and each copy has a rank of its own.
 *
 * @param identity the columns of the fingerprint
 */
record Input(
    int index, Relation rows, List<String> keys, List<String> columns, List<String> identity) {
  private static final double MAX_BUCKETS = 1 << 22;

  /** Names an input's key columns and its other columns. */
  static Input of(int index, RelNode rel, int keyWidth, Set<String> nullableKeys) {
    Map<String, Expr> named = new LinkedHashMap<>();
    for (RelDataTypeField field : rel.getRowType().getFieldList()) {
      int i = field.getIndex();
      Expr value = Expr.of(RexInputRef.of(i, rel.getRowType()));
      if (i < keyWidth) {
        named.put(key(index, i), comparable(value, field.getType()));
      } else {
        named.put("column" + index + "_" + i, value);
      }
    }
    List<String> names = List.copyOf(named.keySet());
    return new Input(
        index,
        new Relation(rel, nullableKeys).project(named),
        names.subList(0, keyWidth),
        Util.skip(names, keyWidth),
        UniqueKeys.identity(rel, keyWidth).asList().stream().map(names::get).toList());
  }

  /** Makes a target's equality ours. Adding 0 makes -0.0 0.0. */
  private static Expr comparable(Expr key, RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case REAL, FLOAT, DOUBLE -> Expr.call(Functions.TEXT, key.asDouble().plus(real(0)));
      case ANY, OTHER, UUID -> Expr.call(Functions.TEXT, key);
      case BOOLEAN,
          CHAR,
          VARCHAR,
          BINARY,
          VARBINARY,
          DATE,
          TIME,
          TIMESTAMP,
          TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          key;
      default -> {
        if (!SqlTypeUtil.isExactNumeric(type)) {
          throw ErrorCode.NOT_TRANSLATABLE.exception("a join key is of type " + type);
        }
        yield key;
      }
    };
  }

  static String key(int input, int column) {
    return "key" + input + "_" + column;
  }

  /** The column with the number of rows of a key, wide. It is NULL where the input is padded. */
  String count() {
    return "count" + index;
  }

  /** The column with a drawn row's rank within its key. */
  String rank() {
    return "rank" + index;
  }

  /** Returns the keys and their counts. */
  Relation counts() {
    Relation counts = rows.aggregate(keys, Relation.Measure.count(count()));
    return (keys.isEmpty() ? counts.where(integer(0).lessThan(col(count()))) : counts)
        .with(count(), col(count()).wide());
  }

  /** Returns the columns that {@link #fetch} needs of each draw. */
  List<String> drawColumns() {
    return names(keys, count(), rank(), buckets(), width());
  }

  /** Decides how to cut each drawn key: one with m rows and q draws gets sqrt(m q) buckets. */
  Relation cut(Relation draws) {
    Expr size = col(count()).orElse(integer(1)).asDouble();
    Expr buckets = size.times(col("draws").asDouble().atMost(size)).power(0.5);
    return draws
        .with("draws", integer(1).sumOver(names(keys, count())))
        .with(buckets(), buckets.atMost(real(MAX_BUCKETS)).floor().asLong())
        .with(width(), NumberLine.slotWidth(col(count()).orElse(integer(1)), col(buckets())));
  }

  /**
   * Returns keys, ranks and columns for some rows, among which are all the drawn ones.
   *
   * <p>Rows fall into buckets by their fingerprints. One scan counts the buckets, and the next
   * ranks only those that hold a draw. So about sqrt(m q) of a key's rows are sorted, and a hot key
   * is spread over many partitions.
   *
   * @param few whether the draws are known to be few
   */
  Relation fetch(Relation draws, boolean few) {
    Relation drawnKeys = unpadded(draws).distinct(names(keys, count(), buckets(), width()));
    List<String> bucket = names(keys, "bucket");
    Relation line =
        bucketed(drawnKeys, few)
            .aggregate(names(bucket, count(), width()), Relation.Measure.count("held"))
            .with(
                Map.of(
                    NumberLine.START, col("held").sumBefore(keys, List.of("bucket")).wide(),
                    NumberLine.LENGTH, col("held").sumOver(keys)))
            .where(unchanged(col(NumberLine.LENGTH).equalTo(col(count()))));
    Relation drawnBuckets =
        NumberLine.locate(unpadded(draws), rank(), line, keys, "held", width(), few)
            .distinct(names(bucket, NumberLine.START));
    Expr within = Expr.rowNumber(bucket, List.of(col("fingerprint"))).minus(integer(1));
    return bucketed(drawnKeys, few)
        .joinUsing(drawnBuckets, JoinRelType.INNER, bucket, few)
        .with(Map.of(rank(), col(NumberLine.START).plus(within), found(), integer(1)))
        .select(names(names(keys, rank(), found()), columns.toArray(String[]::new)));
  }

  /** Returns a filter for the draws joined to their rows, which fails if a row was not found. */
  Expr allFound() {
    return unchanged(col(rank()).isAbsent().or(col(found()).isPresent()));
  }

  private Relation unpadded(Relation draws) {
    return draws.where(col(rank()).isPresent()).select(drawColumns());
  }

  private String buckets() {
    return "buckets" + index;
  }

  private String width() {
    return "bucket_width" + index;
  }

  private String found() {
    return "found" + index;
  }

  private Expr unchanged(Expr condition) {
    return condition.orFail(Failure.INPUT_CHANGED);
  }

  /** Each call makes new nodes, so that a target scans the input again instead of storing it. */
  private Relation bucketed(Relation drawnKeys, boolean few) {
    List<Expr> fields = identity.isEmpty() ? List.of(integer(0)) : Expr.cols(identity);
    return rows.joinUsing(drawnKeys, JoinRelType.INNER, keys, few)
        .with("fingerprint", Expr.hash(fields))
        .with("bucket", col("fingerprint").mod(col(buckets())));
  }
}

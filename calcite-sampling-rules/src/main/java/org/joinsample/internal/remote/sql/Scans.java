package org.joinsample.internal.remote.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.remote.catalog.DatabaseTable;

/** Writes the tables of one query. */
record Scans(QueryWriter query) {
  /**
   * Where no catalog says how a text compares, it loses its collation here, and compares by its
   * bytes.
   */
  Select write(TableScan scan, List<String> name) {
    Target target = query.target();
    List<RelDataTypeField> fields = scan.getRowType().getFieldList();
    Select table =
        query.from(
            String.join(".", Util.transform(name, target::identifier)),
            fields.stream().map(field -> target.identifier(field.getName())).toList());
    List<String> columns = new ArrayList<>(table.columns());
    DatabaseTable known = query.isToRun() ? DatabaseTable.scannedBy(scan) : null;
    for (RelDataTypeField field : fields) {
      String column = columns.get(field.getIndex());
      SqlTypeName type = field.getType().getSqlTypeName();
      if (known != null) {
        columns.set(
            field.getIndex(), query.declared().read(column, known.columns().get(field.getIndex())));
      } else if (type == SqlTypeName.CHAR && target == Target.POSTGRESQL) {
        // A cast to TEXT would trim the padding, which the driver returns.
        columns.set(
            field.getIndex(), target.text("concat(" + column + ") || left(" + column + ", 0)"));
      } else if (SqlTypeUtil.inCharFamily(field.getType())) {
        columns.set(field.getIndex(), target.text(column));
      }
    }
    return table.withColumns(columns, ImmutableBitSet.of());
  }
}

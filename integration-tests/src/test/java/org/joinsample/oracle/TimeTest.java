package org.joinsample.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Test;

class TimeTest extends TimeContract {
  TimeTest() {
    super(Dialect.DUCKDB);
  }

  @Test
  void aHostsTableMayDeclareMicrosecondsAndGiveMilliseconds() {
    class Events extends AbstractTable implements ScannableTable {
      @Override
      public RelDataType getRowType(RelDataTypeFactory types) {
        return types
            .builder()
            .add("id", SqlTypeName.INTEGER)
            .add("t", SqlTypeName.TIMESTAMP, 6)
            .build();
      }

      @Override
      public Enumerable<Object[]> scan(DataContext context) {
        return Linq4j.singletonEnumerable(new Object[] {1, 1500L});
      }
    }
    try (Database database = Database.open().with("events", new Events())) {
      assertThat(
              database.rows(
                  "SELECT CAST(t AS VARCHAR) FROM events WHERE t > '1970-01-01 00:00:01.499999'"))
          .containsExactly(List.of("1970-01-01 00:00:01.5"));
    }
  }
}

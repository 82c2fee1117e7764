package org.joinsample.databases;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.joinsample.testing.Database;
import org.junit.jupiter.api.Test;

class DuckDbRoundTripTest extends RoundTripContract {
  DuckDbRoundTripTest() {
    super("duckdb");
  }

  @Override
  String start() {
    return "jdbc:duckdb:" + folder.resolve("shop.duckdb");
  }

  @Override
  String valueOf(String quoted, Type type) {
    return type.name().equals("BLOB")
        ? "unhex(" + quoted + ")"
        : "CAST(regexp_replace("
            + quoted
            + ", '^(\\S+)(.*) BC$', '\\1 (BC)\\2') AS "
            + type.name().replaceFirst(" COLLATE.*", "")
            + ")";
  }

  @Test
  void integersOfTwoWidthsJoin() {
    execute(
        "CREATE TABLE wide AS SELECT v::UBIGINT AS v FROM (VALUES (1), (18446744073709551615)) t(v)");
    assertSame("SELECT k FROM wide JOIN one ON v = k @");
  }

  @Test
  void rowsAreStreamed() throws SQLException {
    execute("CREATE VIEW endless AS SELECT range AS k FROM range(1000000000000)");
    try (Statement statement = pushed.connection().createStatement();
        ResultSet rows = statement.executeQuery("SELECT k FROM endless")) {
      assertThat(rows.next()).isTrue();
    }
  }

  @Test
  void anErrorAmidTheRowsIsNotTheirEnd() {
    execute(
        "CREATE VIEW failing AS SELECT CASE WHEN range < 900000 THEN range ELSE error('late') END AS k FROM range(1000000)");
    assertThat(pushed.error("SELECT median(k) FROM failing").getMessage()).contains("late");
  }

  @Test
  void everySchemaIsSeen() {
    execute("CREATE SCHEMA sales; CREATE TABLE sales.inv AS SELECT 1 AS k, 5 AS amount");
    try (Database fresh = open("")) {
      assertThat(
              fresh.rows(
                  "SELECT amount FROM sales.inv JOIN main.one USING (k) JOIN db.one o USING (k) TABLESAMPLE JOIN STRAT 1"))
          .containsExactly(List.of(5));
    }
  }
}

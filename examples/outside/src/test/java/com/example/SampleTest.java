package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SampleTest {
  @Test
  void drawsASample() throws SQLException {
    String sql =
        "SELECT COUNT(*), SUM(SAMPLE_WEIGHT()) FROM (VALUES 1, 1, 2) a (k) JOIN (VALUES 1, 1, 2, 2) b (k) USING (k) TABLESAMPLE JOIN (STRAT) 3";
    try (Connection connection = DriverManager.getConnection("jdbc:joinsample:");
        ResultSet result = connection.createStatement().executeQuery(sql)) {
      result.next();
      assertEquals(3, result.getInt(1));
      assertEquals(6, result.getDouble(2));
    }
  }

  @Test
  void getsNoFileReaderServerOrShell() {
    for (String name :
        List.of("org.duckdb.DuckDBDriver", "org.eclipse.jetty.server.Server", "sqlline.SqlLine")) {
      assertThrows(ClassNotFoundException.class, () -> Class.forName(name));
    }
  }
}

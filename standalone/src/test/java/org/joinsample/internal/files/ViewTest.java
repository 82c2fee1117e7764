package org.joinsample.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewTest {
  private Connection connection;

  @BeforeEach
  void open() throws SQLException {
    connection = Results.demo();
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  private List<String> run(String sql) throws SQLException {
    return Results.rows(connection, sql);
  }

  @Test
  void aViewHoldsTheClause() throws SQLException {
    run("-- paths\r\n\tCREATE VIEW paths\nAS " + Results.SAMPLE + " -- five");
    assertThat(run("SELECT * FROM PATHS")).hasSize(5).isEqualTo(run(Results.SAMPLE));
    assertThat(
            Results.rows(
                connection.getMetaData().getTables(null, "files", "%", new String[] {"VIEW"})))
        .singleElement()
        .asString()
        .contains("|paths|VIEW");
    try (Connection other = Results.demo()) {
      assertThatThrownBy(() -> Results.rows(other, "SELECT * FROM paths"))
          .hasMessageContaining("not found");
    }
  }

  @Test
  void aViewIsReplacedAndDropped() throws SQLException {
    run("CREATE VIEW v (a, \"b \"\"c\") AS VALUES (1, 'é')");
    run("CREATE VIEW w AS SELECT a FROM v");
    assertThat(Results.table(connection, "SELECT * FROM v"))
        .containsExactly("a INTEGER|b \"c VARCHAR", "1|é");
    assertThatThrownBy(() -> run("CREATE VIEW V AS VALUES 2"))
        .hasMessageContaining("write CREATE OR REPLACE VIEW");
    run("CREATE OR REPLACE VIEW files.V AS SELECT 2 AS a");
    assertThat(run("SELECT * FROM w")).containsExactly("2");
    run("DROP VIEW v");
    run("DROP VIEW IF EXISTS v");
    assertThatThrownBy(() -> run("DROP VIEW v")).hasMessageContaining("has no view v");
    assertThatThrownBy(() -> run("SELECT * FROM w"))
        .hasMessageContaining("View files.w is not valid");
  }

  @Test
  void aBadViewChangesNothing() throws SQLException {
    run("CREATE VIEW v AS SELECT 1 AS a");
    assertThatThrownBy(() -> run("CREATE OR REPLACE VIEW v AS\nSELECT nope FROM routes"))
        .hasMessageContainingAll("line 2, column 8", "'nope'");
    assertThatThrownBy(() -> run("CREATE OR REPLACE VIEW v AS SELECT * FROM v"))
        .hasMessageContaining("refers to itself");
    assertThatThrownBy(
            () -> run("CREATE OR REPLACE VIEW v AS SELECT * FROM routes WHERE flights = ?"))
        .hasMessageContaining("cannot hold ?");
    assertThatThrownBy(() -> run("CREATE OR REPLACE VIEW routes AS VALUES 1"))
        .hasMessageContaining("The table routes exists");
    assertThatThrownBy(() -> run("DROP VIEW routes")).hasMessageContaining("has no view");
    assertThat(run("SELECT * FROM v")).containsExactly("1");
  }

  @Test
  void aPreparedDefinitionWaitsToBeExecuted() throws SQLException {
    try (PreparedStatement create = connection.prepareStatement("CREATE VIEW v AS VALUES 1")) {
      assertThatThrownBy(() -> run("SELECT * FROM v")).hasMessageContaining("not found");
      assertThat(create.executeUpdate()).isZero();
    }
    assertThat(run("SELECT * FROM v")).containsExactly("1");
  }

  @Test
  void aModelHoldsASampledView(@TempDir Path folder) throws Exception {
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            """
        {"version": "1.0", "defaultSchema": "m", "schemas": [{"name": "m", "tables": [
          {"name": "paths", "type": "view", "path": ["files"], "sql": "%s"}]}]}
        """
                .formatted(Results.SAMPLE));
    try (Connection modelled =
        DriverManager.getConnection("jdbc:joinsample:demo=true;model=" + model)) {
      assertThat(Results.rows(modelled, "SELECT * FROM paths")).isEqualTo(run(Results.SAMPLE));
      assertThat(Results.rows(modelled.getMetaData().getColumns(null, "m", "paths", "%")))
          .hasSize(3);
    }
  }
}

package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import net.hydromatic.quidem.AbstractCommand;
import net.hydromatic.quidem.Command;
import net.hydromatic.quidem.Quidem;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the Quidem scripts in {@code src/test/resources/sql}. Their {@code !refuse} command prints a
 * statement's SQLSTATE and message. What a run gave is left in {@code target/sql}, to compare.
 */
class ScriptTest {
  @ParameterizedTest
  @ValueSource(strings = {"syntax.iq", "plans.iq", "errors.iq"})
  void scriptGivesWhatItSays(String name) throws IOException {
    String script = Files.readString(Path.of("src/test/resources/sql", name));
    StringWriter output = new StringWriter();
    try (Database database = Database.open("demo=true")) {
      database
          .with("a", MemoryTable.withKeyCounts(2, 1, 1))
          .with("b", MemoryTable.withKeyCounts(2, 2, 0, 1));
      new Quidem(
              Quidem.configBuilder()
                  .withReader(new StringReader(script))
                  .withWriter(output)
                  .withConnectionFactory(
                      (connection, reference) -> reference ? null : database.connection())
                  .withCommandHandler(
                      (lines, content, line) -> line.equals("refuse") ? new Refuse(database) : null)
                  .build())
          .execute();
    }
    Files.writeString(
        Files.createDirectories(Path.of("target/sql")).resolve(name), output.toString());
    assertThat(output.toString()).isEqualTo(script);
  }

  private static final class Refuse extends AbstractCommand {
    private final Database database;

    Refuse(Database database) {
      this.database = database;
    }

    @Override
    public void execute(Command.Context context, boolean execute) {
      SQLException error = database.error(context.previousSqlCommand().sql);
      context.echo(List.of(error.getSQLState() + ": " + error.getMessage(), "!refuse"));
    }
  }
}

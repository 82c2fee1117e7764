package org.joinsample.internal.shell;

import com.google.common.base.Splitter;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.apache.calcite.sql.parser.SqlParser;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.joinsample.internal.terminal.ScreenText;

/**
 * Completes tables, the columns of the tables that the statement names, and keywords. sqlline's own
 * completer knows no views or aliases, and eats the last letter of a table when a space follows.
 */
final class SqlWords implements Completer {
  private static final List<String> KEYWORDS =
      Splitter.on(' ')
          .splitToList(
              "SELECT DISTINCT FROM WHERE GROUP HAVING ORDER LIMIT JOIN LEFT RIGHT FULL CROSS NATURAL USING WITH WITHOUT UNION VALUES"
                  + " BETWEEN EXISTS COUNT CAST CREATE REPLACE DROP VIEW EXPLAIN PLAN TABLESAMPLE STRAT MAXRAND ROWS PERCENT INPUT"
                  + " REPLACEMENT ALLOCATION UNBIASED PAPER OPTIMAL REPEATABLE SAMPLE_WEIGHT SAMPLE_COUNT SAMPLE_SUM SAMPLE_AVG"
                  + " SAMPLE_COUNT_MARGIN SAMPLE_SUM_MARGIN SAMPLE_AVG_MARGIN");
  private static final SqlAbstractParserImpl.Metadata GRAMMAR =
      SqlParser.create("", SqlParser.config().withParserFactory(JoinSampleParserImpl.FACTORY))
          .getMetadata();

  private final Supplier<Connection> connection;
  private final Completer commands;

  SqlWords(Supplier<Connection> connection, Completer commands) {
    this.connection = connection;
    this.commands = commands;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    if (line.line().stripLeading().startsWith("!")) {
      commands.complete(reader, line, candidates);
      return;
    }
    // What precedes the name stays, as "COUNT(a." does.
    String word = line.word().substring(0, line.wordCursor());
    String stem = word.replaceFirst("[\\p{L}\\w]*$", "");
    String typed = word.substring(stem.length());
    for (String name : words(line.line(), stem.endsWith("."))) {
      if (name.regionMatches(true, 0, typed, 0, typed.length())) {
        String written =
            name.matches("[\\p{L}_][\\p{L}\\w]*")
                    && (KEYWORDS.contains(name)
                        || !GRAMMAR.isReservedWord(name.toUpperCase(Locale.ROOT)))
                ? name
                : quoted(name);
        candidates.add(new Candidate(stem + written, name, null, null, null, null, false));
      }
    }
  }

  static String quoted(String name) {
    return '"' + ScreenText.printable(name).replace("\"", "\"\"") + '"';
  }

  private Set<String> words(String sql, boolean qualified) {
    Set<String> words = new TreeSet<>(qualified ? List.of() : KEYWORDS);
    try {
      DatabaseMetaData metadata = connection.get().getMetaData();
      try (ResultSet tables =
          metadata.getTables(
              null, connection.get().getSchema(), "%", new String[] {"TABLE", "VIEW"})) {
        while (tables.next()) {
          String table = tables.getString("TABLE_NAME");
          words.addAll(qualified ? List.of() : List.of(table));
          if (Pattern.compile("(?i)\\b" + Pattern.quote(table) + "\\b").matcher(sql).find()) {
            try (ResultSet columns =
                metadata.getColumns(null, tables.getString("TABLE_SCHEM"), table, "%")) {
              while (columns.next()) {
                words.add(columns.getString("COLUMN_NAME"));
              }
            }
          }
        }
      }
      return words;
    } catch (SQLException e) {
      // The query will report the table that cannot be read.
      return words;
    }
  }
}

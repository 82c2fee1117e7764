package org.joinsample.examples.embedding;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Samples two-leg trips from an airport, through JDBC. */
public final class PlainJdbc {
  private PlainJdbc() {}

  /** Prints five trips. */
  public static void main(String[] arguments) throws SQLException {
    trips("jdbc:joinsample:demo=true", "SFO", 5).forEach(System.out::println);
  }

  static List<String> trips(String url, String origin, int count) throws SQLException {
    String sql =
        """
        SELECT a.origin, a.destination, b.destination, SAMPLE_WEIGHT()
        FROM routes a JOIN routes b ON a.destination = b.origin
          TABLESAMPLE JOIN (STRAT) ? REPEATABLE (42)
        WHERE a.origin = ?
        """;
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setInt(1, count);
      statement.setString(2, origin);
      List<String> trips = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          trips.add(
              String.format(
                  Locale.ROOT,
                  "%s-%s-%s stands for %.1f trips",
                  rows.getString(1),
                  rows.getString(2),
                  rows.getString(3),
                  rows.getDouble(4)));
        }
      }
      return trips;
    }
  }
}

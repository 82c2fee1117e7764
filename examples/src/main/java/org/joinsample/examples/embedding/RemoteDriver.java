package org.joinsample.examples.embedding;

import java.sql.SQLException;
import java.util.List;

/**
 * Runs {@link PlainJdbc}'s query on {@code joinsample serve --demo}, with Avatica's stock driver.
 */
public final class RemoteDriver {
  private RemoteDriver() {}

  /** Prints five trips from the server at the given address, or at the default one. */
  public static void main(String[] arguments) throws SQLException {
    trips(arguments.length > 0 ? arguments[0] : "http://127.0.0.1:8765")
        .forEach(System.out::println);
  }

  static List<String> trips(String address) throws SQLException {
    return PlainJdbc.trips(
        "jdbc:avatica:remote:url=" + address + ";serialization=protobuf", "SFO", 5);
  }
}

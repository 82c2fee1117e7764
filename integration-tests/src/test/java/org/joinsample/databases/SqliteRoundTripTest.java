package org.joinsample.databases;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SqliteRoundTripTest extends RoundTripContract {
  SqliteRoundTripTest() {
    super("sqlite");
  }

  @Override
  String start() {
    return "jdbc:sqlite:" + folder.resolve("shop.sqlite") + "?synchronous=off";
  }

  /** A column gives its own affinity to a text that it is compared with. */
  @Override
  String valueOf(String quoted, Type type) {
    return type.name().equals("BLOB")
        ? "unhex(" + quoted + ")"
        : type.name().equals("NUMERIC") ? quoted.replaceFirst("\\.0+'", "'") : quoted;
  }

  @Test
  void aValueOfAnotherKindIsAnErrorAndNotZero() {
    execute("CREATE TABLE loose (n INTEGER)");
    execute("INSERT INTO loose VALUES ('abc')");
    assertThat(pushed.error("SELECT n FROM loose").getMessage()).contains("'abc'", "BIGINT");
  }
}

package org.joinsample.databases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.joinsample.benchmarks.engines.MariaDbServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MariaDbRoundTripEngineCheck extends RoundTripContract {
  @AutoClose private MariaDbServer server;

  MariaDbRoundTripEngineCheck() {
    super("mariadb");
  }

  @Override
  String start() throws IOException {
    server = new MariaDbServer();
    return server.url();
  }

  @Override
  String valueOf(String quoted, Type type) {
    String bare = quoted.substring(1, quoted.length() - 1);
    if (type.name().matches(".*(BINARY|BLOB).*")) {
      return "UNHEX(" + quoted + ")";
    } else if (type.name().startsWith("TIMESTAMP")) {
      OffsetDateTime moment = OffsetDateTime.parse(bare.replace(' ', 'T'));
      return "'" + moment.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime() + "'";
    }
    return type.name().equals("FLOAT")
        ? "CAST(" + quoted + " AS FLOAT)"
        : type.name().matches("BOOLEAN|BIT.*|BIGINT.*|DECIMAL.*") ? bare : quoted;
  }

  @Test
  void textKeysAreCountedThoughTheDatabaseComparesThem() {
    execute("CREATE TABLE names (v VARCHAR(9))");
    assertThat(
            pushed.explain(
                "SELECT * FROM names a JOIN names b ON a.v = b.v TABLESAMPLE JOIN STRAT 3"))
        .contains("EnumerableStratJoin", "the database compares as utf8mb4_");
  }
}

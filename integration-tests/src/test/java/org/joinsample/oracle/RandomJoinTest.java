package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

class RandomJoinTest extends RandomJoinContract {
  RandomJoinTest() {
    super(Dialect.DUCKDB);
  }
}

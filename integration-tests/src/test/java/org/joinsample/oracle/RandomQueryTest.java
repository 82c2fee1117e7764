package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

class RandomQueryTest extends RandomQueryContract {
  RandomQueryTest() {
    super(Dialect.DUCKDB);
  }
}

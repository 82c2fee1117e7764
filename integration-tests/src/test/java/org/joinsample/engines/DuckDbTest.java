package org.joinsample.engines;

import org.joinsample.translate.Dialect;

class DuckDbTest extends DatabaseContract {
  DuckDbTest() {
    super(Dialect.DUCKDB);
  }
}

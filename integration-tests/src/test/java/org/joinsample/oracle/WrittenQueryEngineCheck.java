package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

/** Runs under {@code -Pengines}. */
class WrittenQueryEngineCheck extends WrittenQueryContract {
  WrittenQueryEngineCheck() {
    super(Dialect.POSTGRESQL);
  }
}

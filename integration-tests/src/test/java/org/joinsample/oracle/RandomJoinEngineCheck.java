package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

/** Runs under {@code -Pengines}. */
class RandomJoinEngineCheck extends RandomJoinContract {
  RandomJoinEngineCheck() {
    super(Dialect.POSTGRESQL);
  }
}

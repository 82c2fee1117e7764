package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

/** Runs under {@code -Pengines}. */
class RandomQueryEngineCheck extends RandomQueryContract {
  RandomQueryEngineCheck() {
    super(Dialect.POSTGRESQL);
  }
}

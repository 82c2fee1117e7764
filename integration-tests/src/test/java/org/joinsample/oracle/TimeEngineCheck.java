package org.joinsample.oracle;

import org.joinsample.translate.Dialect;

class TimeEngineCheck extends TimeContract {
  TimeEngineCheck() {
    super(Dialect.POSTGRESQL);
  }
}

package org.joinsample.internal.server;

import java.time.Duration;

/**
 * What the server allows.
 *
 * @param queryTimeout how long one request, to run a query or fetch a frame of it, may take
 * @param idleTimeout how long a connection lasts without a request
 */
record Limits(Duration queryTimeout, Duration idleTimeout, int connections) {
  static final int STATEMENTS_PER_CONNECTION = 256;
  static final int SQL_LENGTH = 100_000;
  static final int BRACKET_DEPTH = 32;
  static final int TREE_DEPTH = 500;
  static final int FRAME_ROWS = 10_000;
  static final int REQUEST_BYTES = 4 << 20;

  static final Duration STOP_WAIT = Duration.ofSeconds(5);
}

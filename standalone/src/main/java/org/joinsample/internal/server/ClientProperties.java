package org.joinsample.internal.server;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSortedMap;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.joinsample.ErrorCode;

/** The connection properties that a client may set. None names a class, a file or a URL. */
record ClientProperties(Properties calcite, Duration queryTimeout) {
  private static final String QUERY_TIMEOUT = "queryTimeout";

  /** Tools send the first two whether or not they were given; they are ignored. */
  private static final Map<String, String> VALUES =
      ImmutableSortedMap.<String, String>orderedBy(String.CASE_INSENSITIVE_ORDER)
          .put("user", "(?s).*")
          .put("password", "(?s).*")
          .put("caseSensitive", "true|false")
          .put("defaultNullCollation", "FIRST|LAST|LOW|HIGH")
          .put(QUERY_TIMEOUT, "[1-9]\\d{0,8}")
          .buildOrThrow();

  /** Adds a client's properties to the server's, or fails on one that is not allowed. */
  static ClientProperties of(Map<?, ?> client, Properties server, Limits limits) {
    Properties calcite = new Properties();
    calcite.putAll(server);
    Duration timeout = limits.queryTimeout();
    for (Map.Entry<?, ?> property : client.entrySet()) {
      String name = String.valueOf(property.getKey());
      String value = String.valueOf(property.getValue());
      String allowed = VALUES.get(name);
      if (allowed == null) {
        throw ErrorCode.PROPERTY_NOT_ALLOWED.exception(
            name, "caseSensitive, defaultNullCollation and " + QUERY_TIMEOUT);
      } else if (!value.matches(allowed)) {
        throw ErrorCode.INVALID_PROPERTY.exception(
            name,
            value,
            name.equalsIgnoreCase(QUERY_TIMEOUT)
                ? "a number of seconds"
                : allowed.replace("|", " or "));
      } else if (name.equalsIgnoreCase(QUERY_TIMEOUT)) {
        timeout = Comparators.min(timeout, Duration.ofSeconds(Long.parseLong(value)));
      } else if (!name.equalsIgnoreCase("user") && !name.equalsIgnoreCase("password")) {
        calcite.setProperty(name, value);
      }
    }
    return new ClientProperties(calcite, timeout);
  }
}

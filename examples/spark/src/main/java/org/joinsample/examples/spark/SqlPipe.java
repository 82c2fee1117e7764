package org.joinsample.examples.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Lets another JVM run SQL on Spark, as the tests and the benchmark do.
 *
 * <p>Each line of input is one URL-encoded statement. The reply is a line {@code row VALUE...} for
 * each row, with each value URL-encoded or {@code ?} for NULL, and then {@code done} or {@code
 * error MESSAGE}.
 */
public final class SqlPipe {
  private SqlPipe() {}

  /** Answers until its input ends. */
  public static void main(String[] arguments) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    PrintWriter out = new PrintWriter(System.out, false, UTF_8);
    try (SparkSession spark = SparkSession.builder().appName("joinsample").getOrCreate()) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        try {
          spark
              .sql(URLDecoder.decode(line, UTF_8))
              .collectAsList()
              .forEach(row -> out.println(encode(row)));
          out.println("done");
        } catch (Exception e) { // Scala throws checked exceptions that it does not declare.
          out.println("error " + URLEncoder.encode(e.toString(), UTF_8));
        }
        out.flush();
      }
    }
  }

  private static String encode(Row row) {
    StringBuilder line = new StringBuilder("row");
    for (int i = 0; i < row.size(); i++) {
      line.append(' ')
          .append(row.isNullAt(i) ? "?" : URLEncoder.encode(row.get(i).toString(), UTF_8));
    }
    return line.toString();
  }
}

package org.joinsample.examples.estimates;

import com.google.common.base.Joiner;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.IntSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * Generated tables in temporary CSV files. joinsample samples them, and DuckDB runs the whole join
 * to tell the truth.
 */
final class Warehouse implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("joinsample");
  private final Connection judge = DriverManager.getConnection("jdbc:duckdb:");
  private final UniformRandomProvider random = new Seed(1).stream(Seed.Purpose.DRAW);
  private final ZigguratSampler.NormalizedGaussian gaussian =
      ZigguratSampler.NormalizedGaussian.of(random);

  Warehouse() throws IOException, SQLException {}

  /** Returns keys from 1 whose frequencies follow Zipf's law; skew 0 is uniform. */
  IntSupplier zipf(int keys, double skew) {
    return RejectionInversionZipfSampler.of(random, keys, skew)::sample;
  }

  /**
   * Adds a table. Its columns are {@code id} from 1; the keys {@code k} and {@code j}; {@code u},
   * uniform on [0, 1); {@code z}, standard normal; and the measure {@code x}, which is log-normal
   * with a deviation of 0.5 within a key {@code k}, and as much again between keys.
   */
  void add(String name, int rows, IntSupplier firstKeys, IntSupplier secondKeys)
      throws IOException, SQLException {
    Path file = folder.resolve(name + ".csv");
    Map<Integer, Double> effects = new HashMap<>();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,k,j,u,z,x\n");
      for (int id = 1; id <= rows; id++) {
        int key = firstKeys.getAsInt();
        double effect = effects.computeIfAbsent(key, unused -> gaussian.sample());
        float measure = (float) Math.exp((effect + gaussian.sample()) / 2);
        float normal = (float) gaussian.sample();
        out.write(
            Joiner.on(',')
                .join(id, key, secondKeys.getAsInt(), random.nextFloat(), normal, measure));
        out.write('\n');
      }
    }
    try (PreparedStatement load =
        judge.prepareStatement("CREATE TABLE " + name + " AS FROM read_csv(?)")) {
      load.setString(1, file.toString());
      load.execute();
    }
  }

  /** Connects joinsample to the tables that have been added. */
  Connection connect() throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("data", folder.toString());
    return DriverManager.getConnection("jdbc:joinsample:", properties);
  }

  /** Returns the one row of an unsampled query. */
  double[] truth(String sql) throws SQLException {
    try (PreparedStatement query = judge.prepareStatement(sql)) {
      return row(query);
    }
  }

  /** Returns the one row of a query, with NaN for NULL. */
  static double[] row(PreparedStatement query) throws SQLException {
    try (ResultSet result = query.executeQuery()) {
      result.next();
      double[] row = new double[result.getMetaData().getColumnCount()];
      for (int column = 0; column < row.length; column++) {
        double value = result.getDouble(column + 1);
        row[column] = result.wasNull() ? Double.NaN : value;
      }
      return row;
    }
  }

  @Override
  public void close() throws IOException, SQLException {
    judge.close();
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}

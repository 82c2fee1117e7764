package org.joinsample.internal.connection;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.joinsample.internal.runtime.memory.Resources;

/** The connection properties that joinsample adds to Calcite's. Their names match in any case. */
public final class Settings {
  /** Files and folders to read, joined by the platform's path separator. */
  public static final String DATA = "data";

  /** Whether to add the demo tables. */
  public static final String DEMO = "demo";

  /** Whether counts and indexes outlive their query. */
  public static final String STATISTICS_CACHE = "statisticsCache";

  /** The memory that a connection's samples and cache may use. */
  public static final String MEMORY_LIMIT = "memoryLimit";

  /** The most threads for one query. */
  public static final String THREADS = "threads";

  /** Whether a database that holds all of a join's inputs may draw the sample. */
  public static final String PUSH_DOWN = "pushDown";

  /** The start of each option for text files, as in {@code csv.sales.encoding}. */
  public static final String CSV = "csv.";

  /** All that have a fixed name. */
  public static final List<String> NAMES =
      List.of(DATA, DEMO, STATISTICS_CACHE, MEMORY_LIMIT, THREADS, PUSH_DOWN);

  private static final int MAX_THREADS = 1024;

  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Reads the properties. */
  public Settings(Properties properties) {
    properties
        .stringPropertyNames()
        .forEach(name -> values.put(name, properties.getProperty(name)));
    properties.forEach((name, value) -> values.put(name.toString(), value.toString()));
  }

  /** Returns Calcite's properties, with our defaults where the user gave none. */
  Properties forCalcite() {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    // Calcite looks its properties up by their exact names.
    for (CalciteConnectionProperty property : CalciteConnectionProperty.values()) {
      String value = values.get(property.camelName());
      if (value != null) {
        all.put(property.camelName(), value);
      }
    }
    values.forEach(all::putIfAbsent);
    FrontEnd.addDefaults(all);
    Properties properties = new Properties();
    properties.putAll(all);
    return properties;
  }

  List<Path> data() {
    String paths = values.getOrDefault(DATA, "");
    try {
      return Splitter.on(File.pathSeparatorChar)
          .omitEmptyStrings()
          .splitToStream(paths)
          .map(Path::of)
          .toList();
    } catch (InvalidPathException e) {
      throw ErrorCode.INVALID_PROPERTY
          .exception(DATA, paths, "the path of a file or a folder")
          .causedBy(e);
    }
  }

  /** Returns the options for text files, named without their prefix. */
  public Map<String, String> textOptions() {
    Map<String, String> options = new TreeMap<>();
    values.forEach(
        (name, value) -> {
          if (name.regionMatches(true, 0, CSV, 0, CSV.length())) {
            options.put(name.substring(CSV.length()), value);
          }
        });
    return options;
  }

  boolean demo() {
    return flag(DEMO, false);
  }

  /** Returns a new connection's resources, or fails on a setting that is not valid. */
  public Resources resources() {
    Resources defaults = Resources.defaults();
    String limitText = values.get(MEMORY_LIMIT);
    long limit = limitText == null ? defaults.memory().limit() : ByteSizes.parse(limitText);
    if (limit <= 0) {
      throw invalid(MEMORY_LIMIT, "a number of bytes, or a size such as 512M or 2G");
    }
    String threadsText = values.get(THREADS);
    Integer threads =
        threadsText == null
            ? Integer.valueOf(defaults.threads())
            : Ints.tryParse(threadsText.strip());
    if (threads == null || threads < 1 || threads > MAX_THREADS) {
      throw invalid(THREADS, "a whole number from 1 to " + MAX_THREADS);
    }
    // A limit that the heap cannot honour would only trade a clear error for an OutOfMemoryError.
    long usable = Math.min(limit, Runtime.getRuntime().maxMemory() / 4 * 3);
    return new Resources(
        new MemoryPool(usable),
        flag(STATISTICS_CACHE, true),
        threads,
        flag(PUSH_DOWN, true),
        CurrentCall::warn);
  }

  private boolean flag(String name, boolean absent) {
    return switch (values
        .getOrDefault(name, String.valueOf(absent))
        .strip()
        .toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw invalid(name, "true or false");
    };
  }

  private JoinSampleException invalid(String name, String expected) {
    return ErrorCode.INVALID_PROPERTY.exception(name, String.valueOf(values.get(name)), expected);
  }
}

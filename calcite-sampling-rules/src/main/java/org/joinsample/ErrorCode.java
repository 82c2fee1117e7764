package org.joinsample;

import java.util.Locale;

/** The catalogue of errors. Names and SQLSTATEs are stable; the wording is not. */
public enum ErrorCode {
  UNKNOWN_METHOD("42601", "Unknown sampling method '%s'; write MAXRAND, STRAT or GROUP"),
  UNKNOWN_ALLOCATION("42601", "Unknown allocation rule '%s'; write UNBIASED, PAPER or OPTIMAL"),
  MALFORMED_CLAUSE("42601", "Found '%s' in TABLESAMPLE JOIN; write %s"),
  NOT_A_JOIN(
      "42601",
      "TABLESAMPLE JOIN follows the single input %s; write it at the end of a FROM that joins two"
          + " or more inputs, or write TABLESAMPLE BERNOULLI to sample one"),
  CLAUSE_NOT_LAST(
      "42601",
      "TABLESAMPLE JOIN stands before '%s'; write it after the last join condition, or put the"
          + " join to be sampled in parentheses"),
  CLAUSE_REPEATED(
      "42601", "This join has a TABLESAMPLE JOIN already; write one clause, or sample a sub-query"),
  INVALID_ROW_COUNT("2202H", "Sample size %s %s is not valid; write a whole number, 0 or more"),
  INVALID_PERCENT("2202H", "Sample size %s PERCENT is not valid; write a number from 0 to 100"),
  TOO_FEW_INPUT_ROWS(
      "2202H", "%1$s INPUT ROWS cannot cover %2$s inputs; write %2$s INPUT ROWS or more"),
  INVALID_SEED(
      "2202G",
      "Seed %s is not valid; write a whole number from -9223372036854775808 to"
          + " 9223372036854775807"),
  REPLACEMENT_WITH_MAXRAND(
      "42000", "MAXRAND cannot draw WITH REPLACEMENT; remove the option, or write STRAT or GROUP"),
  INPUT_ROWS_NEEDS_MAXRAND(
      "42000", "%s cannot take a size in INPUT ROWS; write ROWS or PERCENT, or write MAXRAND"),
  ALLOCATION_NEEDS_MAXRAND(
      "42000", "ALLOCATION %s does not apply to %s; remove the option, or write MAXRAND"),
  ALLOCATION_NEEDS_INPUT_ROWS(
      "42000", "ALLOCATION %s cannot take a size in %s; write INPUT ROWS, or ALLOCATION UNBIASED"),
  ALLOCATION_NEEDS_SIMPLE_JOIN(
      "0A000",
      "ALLOCATION %s covers only a join on one shared key, a cross join, or one comparison of two"
          + " inputs; write ALLOCATION UNBIASED"),
  INPUTS_NOT_SEPARABLE(
      "0A000",
      "INPUT ROWS needs inputs that can be sampled separately, but this join must be run (%s);"
          + " write ROWS or PERCENT"),
  FUNCTION_WITHOUT_SAMPLE(
      "42000",
      "%s needs a SELECT whose whole FROM is sampled; write it in the SELECT whose FROM ends in"
          + " TABLESAMPLE JOIN"),
  FUNCTION_BEFORE_SAMPLE(
      "42000",
      "%s is not allowed in %s, which acts before the sample; select it, and filter in an outer"
          + " query"),
  FUNCTION_WITH_BIASED_ALLOCATION(
      "42000",
      "%s is not defined under ALLOCATION %s, which can give a key no chance; write ALLOCATION"
          + " UNBIASED"),
  WEIGHT_NOT_GROUPED(
      "42803",
      "SAMPLE_WEIGHT() is not being grouped; write it inside an aggregate such as"
          + " SUM(SAMPLE_WEIGHT()), or add it to GROUP BY"),
  ESTIMATE_WITH_DISTINCT(
      "0A000",
      "%s cannot take DISTINCT: a sample does not show how many values it missed, so no estimate is unbiased; remove DISTINCT"),
  ESTIMATE_AS_WINDOW(
      "0A000", "%s cannot be used with %s; write it as a plain aggregate, with GROUP BY or FILTER"),
  INVALID_ARGUMENTS("42883", "Cannot apply %s to %s; write %s"),
  INVALID_LEVEL(
      "22023", "Confidence level %s is not valid; write a number between 0 and 1, such as 0.99"),
  INVALID_VIEW("42000", "View %s is not valid: %s"),
  UNSUPPORTED_PLANNER(
      "0A000", "This %s cannot run TABLESAMPLE JOIN; connect through a jdbc:joinsample: URL"),
  SAMPLE_TOO_LARGE(
      "54000", "A sample of %s rows is past the limit of %s rows; write a smaller size"),
  JOIN_TOO_LARGE("54000", "The join has more than 1e308 rows; join fewer inputs"),
  TOO_MANY_KEYS("54000", "An input has more than %s distinct keys; filter it"),
  MEMORY_LIMIT(
      "53200",
      "Holding %s would exceed memoryLimit (%s); ask for fewer rows, filter the inputs, or raise"
          + " memoryLimit and the Java heap"),
  CANNOT_SPILL(
      "53100",
      "Cannot keep the join's keys in the temporary folder %s (%s); make room there, name another with Java's option -Djava.io.tmpdir=FOLDER, or raise memoryLimit"),
  INPUT_CHANGED("40001", "%s changed while it was being sampled; run the query again"),
  CANCELLED("57014", "The query was cancelled"),
  TIMED_OUT("57014", "The query ran past its timeout of %s s"),
  INVALID_PROPERTY("08001", "%s=%s is not valid; write %s"),
  NO_FILE_READER(
      "08001",
      "The property '%s' needs the file reader; add org.joinsample:standalone to the class path"),
  UNREADABLE_FILE("58030", "Cannot read %s: %s"),
  AMBIGUOUS_FILE("22000", "%s, line %s: %s; settle it with %s"),
  VIEW_EXISTS("42P07", "%s exists already; write %s"),
  NO_SUCH_VIEW("42P01", "This connection has no view %s; write DROP VIEW IF EXISTS to ignore that"),
  READ_ONLY("25006", "The server is read-only, and does not run %s"),
  PROPERTY_NOT_ALLOWED("08004", "A client may not set '%s'; it may set %s"),
  SERVER_LIMIT("54000", "%s is past the server's limit of %s"),
  NOT_TRANSLATABLE("0A000", "This sample cannot be drawn by plain SQL: %s"),
  NUMERIC_OVERFLOW("22003", "Numeric overflow: %s is out of range for %s"),
  DIVISION_BY_ZERO(
      "22012", "Cannot compute %s: division by zero; write NULLIF(divisor, 0) to get NULL"),
  INVALID_TEXT("22P02", "'%s' is not a valid %s; write TRY_CAST to get NULL for such text"),
  INVALID_VALUE("22023", "%s cannot take %s; it needs %s"),
  UNSUPPORTED_QUERY("0A000", "%s is not supported; %s");

  private final String sqlState;
  private final String template;

  ErrorCode(String sqlState, String template) {
    this.sqlState = sqlState;
    this.template = template;
  }

  /** Returns the five-character SQLSTATE. */
  public String sqlState() {
    return sqlState;
  }

  /** Creates this error. The arguments are joinsample's own affair, and may change. */
  public JoinSampleException exception(Object... arguments) {
    return new JoinSampleException(this, String.format(Locale.ROOT, template, arguments), 0, 0);
  }
}

package org.joinsample.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.jspecify.annotations.Nullable;

/**
 * JSON objects as rows, with a column for each key that any of them has.
 *
 * <p>DuckDB unpacks the files and finds the objects. Their values are read here, since DuckDB takes
 * every fraction for a double, which merges long numbers, and ignores a key that is repeated.
 */
public final class JsonTable implements CheckedText {
  private static final int MAX_COLUMNS = 10_000;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final List<Path> files;
  private final Unpacker objects;
  private final Map<String, JsonColumn> columns = new LinkedHashMap<>();
  private final long[] rows;

  /** A value as it is written, but for a string's quotes and escapes. */
  private record Value(JsonToken token, String text) {}

  private interface RowSink {
    void accept(Map<String, Value> row) throws IOException;
  }

  /** Reads a table's files through, as {@code objects} gives them. */
  public JsonTable(List<Path> files, Unpacker objects, StopCheck stop) throws IOException {
    this.files = files;
    this.objects = objects;
    this.rows = new long[files.size()];
    for (int part = 0; part < rows.length; part++) {
      Path file = files.get(part);
      rows[part] = read(file, row -> profile(file, row), stop);
    }
    if (columns.isEmpty()) {
      throw ErrorCode.UNREADABLE_FILE.exception(files.get(0), "it has no object with a key");
    }
  }

  private void profile(Path file, Map<String, Value> row) {
    row.forEach(
        (key, value) -> {
          JsonColumn column = columns.computeIfAbsent(key, name -> new JsonColumn());
          if (value.token != JsonToken.VALUE_NULL) {
            column.add(value.token, value.text);
          }
        });
    if (columns.size() > MAX_COLUMNS) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          file, "its objects have more than " + MAX_COLUMNS + " keys, and each would be a column");
    }
  }

  private long read(Path file, RowSink sink, StopCheck stop) throws IOException {
    CurrentCall.report("Reading " + file.getFileName());
    long count = 0;
    Map<String, Value> row = new LinkedHashMap<>();
    try (InputStream in = objects.open(file);
        JsonParser parser = JSON.createParser(in)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        stop.checkpoint(count);
        if (token != JsonToken.START_OBJECT) {
          throw ErrorCode.UNREADABLE_FILE.exception(
              file,
              "row "
                  + (count + 1)
                  + " is "
                  + TextSource.quote(text(parser))
                  + ", not an object; write one object on each line, or one array of objects");
        }
        row.clear();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
          row.put(key, new Value(parser.nextToken(), text(parser)));
        }
        sink.accept(row);
        count++;
      }
      return count;
    } catch (JsonProcessingException e) {
      throw ErrorCode.UNREADABLE_FILE
          .exception(file, "row " + (count + 1) + " is not valid: " + e.getOriginalMessage())
          .causedBy(e);
    }
  }

  /** Returns the current value. An object or array is JSON without spaces, with all its digits. */
  private static String text(JsonParser parser) throws IOException {
    if (!parser.currentToken().isStructStart()) {
      return parser.getText();
    }
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      out.copyCurrentEvent(parser);
      while (!out.getOutputContext().inRoot()) {
        if (parser.nextToken().isNumeric()) {
          out.writeNumber(parser.getText());
        } else {
          out.copyCurrentEvent(parser);
        }
      }
    }
    return text.toString();
  }

  @Override
  public List<String> names() {
    return Layout.names(List.copyOf(columns.keySet()));
  }

  @Override
  public List<String> types() {
    return columns.values().stream().map(JsonColumn::type).toList();
  }

  @Override
  public long rows(int part) {
    return rows[part];
  }

  @Override
  public List<String> notes() {
    List<String> names = names();
    List<String> notes = new ArrayList<>();
    int index = 0;
    for (JsonColumn column : columns.values()) {
      String name = names.get(index++);
      if (column.note() != null) {
        notes.add("column " + name + column.note());
      }
    }
    return notes;
  }

  @Override
  public @Nullable PlainCsv asPlain(int part) {
    return null;
  }

  @Override
  public PlainCsv rewrite(int part, Path target, StopCheck stop) throws IOException {
    List<String> types = types();
    try (PlainCsvWriter out = new PlainCsvWriter(target)) {
      read(files.get(part), row -> write(row, types, out), stop);
      return out.format();
    }
  }

  private void write(Map<String, Value> row, List<String> types, PlainCsvWriter out)
      throws IOException {
    int index = 0;
    for (Map.Entry<String, JsonColumn> column : columns.entrySet()) {
      Value value = row.get(column.getKey());
      String type = types.get(index++);
      out.add(
          value == null || value.token == JsonToken.VALUE_NULL
              ? null
              : column.getValue().rewrite(value.text, type));
    }
    out.endRow();
  }
}

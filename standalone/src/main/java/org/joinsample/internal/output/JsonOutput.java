package org.joinsample.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.List;

/** An array of objects, one to a line. NaN and the infinities, which JSON lacks, are strings. */
final class JsonOutput {
  private JsonOutput() {}

  static void write(Cells cells, Writer out) throws SQLException, IOException {
    List<String> names = cells.distinctNames();
    JsonGenerator json =
        new JsonFactory()
            .createGenerator(out)
            .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
    json.setRootValueSeparator(null);
    json.writeRaw("[");
    for (String separator = "\n"; cells.next(); separator = ",\n") {
      json.writeRaw(separator);
      json.writeStartObject();
      for (int i = 0; i < names.size(); i++) {
        json.writeFieldName(names.get(i));
        String text = cells.text(i);
        if (text != null && cells.isBoolean(i)) {
          json.writeBoolean(Boolean.parseBoolean(text));
        } else if (text != null
            && cells.isNumber(i)
            && Character.isDigit(text.charAt(text.length() - 1))) {
          json.writeNumber(text);
        } else {
          json.writeString(text);
        }
      }
      json.writeEndObject();
    }
    json.writeRaw("\n]\n");
    json.flush();
  }
}

package org.joinsample.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits text into records and fields. CSV libraries make a string of each field, and do not say
 * whether they met anything unusual; this makes none, and knows when the text is plain RFC 4180.
 */
final class Records implements Closeable {
  private static final int MAX_RECORD = 1 << 24;
  private static final int END = -1;

  private final TextSource source;
  private final TextSource.Characters in;
  private final char delimiter;
  private final char quote;
  private final char escape;
  private final boolean trim;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int limit;
  private long nextLine = 1;
  private boolean started;
  private int lineEnds;
  private int size;

  /** The current record's fields, one after another. */
  char[] text = new char[1 << 17];

  int[] starts = new int[16];
  int[] ends = new int[16];
  boolean[] quoted = new boolean[16];
  int count;
  long line;

  /** Whether a strict reader would have found the same fields so far. */
  boolean plain = true;

  boolean hasLineBreakInField;
  int longest;

  /** The bitwise or of the record's characters, which is at least the largest of them. */
  int characterBits;

  Records(TextSource source, char delimiter) throws IOException {
    this.source = source;
    this.delimiter = delimiter;
    this.quote = source.options.quote;
    this.escape = source.options.escape;
    this.trim = !source.options.verbatim;
    this.in = source.open();
  }

  /** The file's bytes are not text in the encoding that was tried. */
  static final class BadBytes extends IOException {
    private static final long serialVersionUID = 1L;

    final transient Place place;

    BadBytes(Place place, IOException cause) {
      super(cause);
      this.place = place;
    }
  }

  /** Moves to the next record, which may be blank. */
  boolean next() throws IOException {
    if (!started && peek() == '\uFEFF') {
      position++;
    }
    started = true;
    line = nextLine;
    count = 0;
    size = 0;
    characterBits = 0;
    if (peek() == END) {
      return false;
    }
    int after;
    do {
      readField();
      after = take();
    } while (after == delimiter);
    if (after != END) {
      int kind = after == '\n' ? 1 : peek() == '\n' ? 2 : 4;
      position += kind == 2 ? 1 : 0;
      lineEnds |= kind;
      plain &= lineEnds <= 2;
      nextLine++;
    }
    longest = Math.max(longest, size + count);
    return true;
  }

  private void readField() throws IOException {
    if (count == starts.length) {
      checkLength(count);
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      quoted = Arrays.copyOf(quoted, 2 * count);
    }
    int start = size;
    int first = peek();
    while (trim && isPadding(first)) {
      plain = false;
      position++;
      first = peek();
    }
    quoted[count] = first == quote && readQuoted();
    if (!quoted[count]) {
      readBare();
      while (trim && size > start && isPadding(text[size - 1])) {
        plain = false;
        size--;
      }
    }
    starts[count] = start;
    ends[count++] = size;
  }

  private boolean isPadding(int c) {
    return (c == ' ' || c == '\t' || c == '\u00A0') && c != delimiter;
  }

  private void readBare() throws IOException {
    do {
      makeRoom(limit - position);
      char[] from = buffer;
      char[] to = text;
      int at = position;
      int filled = size;
      int bits = 0;
      for (int end = limit; at < end; at++) {
        char c = from[at];
        if (c == delimiter || (c <= '\r' && (c == '\n' || c == '\r'))) {
          break;
        }
        bits |= c;
        to[filled++] = c;
      }
      position = at;
      size = filled;
      characterBits |= bits;
    } while (position == limit && peek() != END);
  }

  /** Reads a field in quotes. If more follows them, as in "Big" Jim, they are just its start. */
  private boolean readQuoted() throws IOException {
    int start = size;
    long opened = nextLine;
    position++;
    for (int c = take(); c != quote || peek() == quote; c = take()) {
      if (c == quote || (c == escape && (peek() == quote || peek() == escape))) {
        c = take();
      } else if (c == END) {
        throw source.ambiguous(opened, "a quote opens here and never closes", "quote=none");
      } else if (c == '\n' || c == '\r') {
        hasLineBreakInField = true;
        nextLine += c == '\r' && peek() == '\n' ? 0 : 1;
      }
      append(c);
    }
    int end = size;
    while (isPadding(peek())) {
      plain = false;
      append(take());
    }
    int after = peek();
    if (after == delimiter || after == '\n' || after == '\r' || after == END) {
      size = end;
      return true;
    } else if (nextLine > opened || (end > start && text[end - 1] == '\\')) {
      throw source.ambiguous(
          opened,
          "a quoted field has more text after its closing quote",
          "quote=none",
          "escape=\\");
    }
    plain = false;
    String mark = String.valueOf(quote);
    String written =
        mark
            + new String(text, start, end - start).replace(mark, mark + mark)
            + mark
            + new String(text, end, size - end);
    size = start;
    written.chars().forEach(this::append);
    return false;
  }

  private void append(int c) {
    makeRoom(1);
    characterBits |= c;
    text[size++] = (char) c;
  }

  private void makeRoom(int more) {
    if (size + more > text.length) {
      checkLength(size);
      text = Arrays.copyOf(text, 2 * text.length);
    }
  }

  private void checkLength(int length) {
    if (length > MAX_RECORD / 2) {
      throw source.ambiguous(
          line,
          "a row is longer than 8 million characters, perhaps by a quote that never closes",
          "quote=none");
    }
  }

  private int peek() throws IOException {
    if (position == limit) {
      try {
        limit = in.read(buffer);
        position = 0;
      } catch (CharacterCodingException e) {
        throw new BadBytes(new Place(source, nextLine), e);
      }
    }
    return position < limit ? buffer[position] : END;
  }

  private int take() throws IOException {
    int c = peek();
    position += c == END ? 0 : 1;
    return c;
  }

  /** Returns a field, or nothing if the record ends before it. */
  String field(int index) {
    return index < count ? new String(text, starts[index], ends[index] - starts[index]) : "";
  }

  List<String> fields() {
    return IntStream.range(0, count).mapToObj(this::field).toList();
  }

  /** Returns whether there is nothing but separators. A lone pair of quotes is a value. */
  boolean isBlank() {
    return size == 0 && !(count == 1 && quoted[0]);
  }

  /** Returns whether only the first field has a value, as in a spreadsheet's line of text. */
  boolean hasOnlyFirst() {
    return ends[0] == size;
  }

  Place place() {
    return new Place(source, line);
  }

  String progress() {
    return in.progress();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

package org.joinsample.internal.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import picocli.CommandLine;

/** Reads the SQL files that flags name, and words what went wrong with a file. */
public final class UserFiles {
  private UserFiles() {}

  /** Reads UTF-8, or UTF-16 with a byte-order mark, or fails as bad usage. */
  public static String readSql(Path path, CommandLine commandLine) {
    try {
      byte[] bytes = Files.readAllBytes(path);
      boolean utf16 =
          HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length)).matches("fffe|feff");
      String text =
          (utf16 ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (IOException e) {
      throw new CommandLine.ParameterException(
          commandLine, "Cannot read " + path + ": " + reason(e), e);
    }
  }

  /** Returns why a file could not be read or written. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "there is no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    return failure instanceof CharacterCodingException
        ? "it is not UTF-8 text"
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}

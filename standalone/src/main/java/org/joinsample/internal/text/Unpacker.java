package org.joinsample.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** Reads a file that Java alone cannot, and gives its text as UTF-8. */
@FunctionalInterface
public interface Unpacker {
  /** Starts one pass over a file's text. */
  InputStream open(Path file) throws IOException;
}

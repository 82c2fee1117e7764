package org.joinsample.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes a file completely or not at all: beside its place first, and then by renaming. */
final class WholeFile implements AutoCloseable {
  private final Path target;
  private final Path partial;

  WholeFile(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    // A device or a pipe is written in place, and a link keeps pointing at the file.
    boolean special = Files.exists(file) && !Files.isRegularFile(file);
    target = Files.isRegularFile(file) ? file.toRealPath() : file;
    partial =
        special
            ? target
            : Files.createFile(target.resolveSibling("." + UUID.randomUUID() + ".partial"));
    if (!special) {
      partial.toFile().deleteOnExit();
      PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (old != null && Files.exists(target)) {
        Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
      }
    }
  }

  /** Returns where to write. */
  Path path() {
    return partial;
  }

  /** Puts what was written in its place. */
  void commit() throws IOException {
    if (!partial.equals(target)) {
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    if (!partial.equals(target)) {
      Files.deleteIfExists(partial);
    }
  }
}

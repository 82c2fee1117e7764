package org.joinsample.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.joinsample.ErrorCode;

/**
 * One file of a table, as it was at one moment.
 *
 * @param stamp what differs once the file has changed
 */
record Part(Path path, long size, List<Object> stamp) {
  static Part of(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      // A copy can keep the size and the time of modification, but not the time of the last change.
      boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
      Object changed = unix ? Files.getAttribute(path, "unix:ctime") : file.creationTime();
      return new Part(
          path,
          file.size(),
          List.of(file.lastModifiedTime(), String.valueOf(file.fileKey()), changed));
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE
          .exception(path, e instanceof NoSuchFileException ? "it is gone" : e)
          .causedBy(e);
    }
  }

  /** Fails if the file has changed, since rows that were read from it may be of any version. */
  void checkUnchanged() {
    if (!of(path).equals(this)) {
      throw ErrorCode.INPUT_CHANGED.exception(path);
    }
  }
}

package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.joinsample.ErrorCode;

/** Where a table's files are. */
sealed interface Location permits Location.OneFile, Location.Clash, PartFolder {
  /** Returns the path by which messages name the table. */
  Path path();

  /** Returns the table's files as they are now. */
  Listing list();

  /**
   * A table's files at one moment.
   *
   * @param root the folder below which the parts lie, or the only file
   * @param parts the files that hold rows, in the order in which they are read
   * @param passedOver the other files that might have been meant as parts
   */
  record Listing(Path root, FileFormat format, List<Part> parts, List<Path> passedOver) {
    List<Path> files() {
      return parts.stream().map(Part::path).toList();
    }
  }

  /** A table that is one file. */
  record OneFile(Path path) implements Location {
    @Override
    public Listing list() {
      Part part = Part.of(path);
      if (part.size() == 0) {
        throw ErrorCode.UNREADABLE_FILE.exception(path, "the file is empty");
      }
      return new Listing(path, requireNonNull(FileFormat.of(path)), List.of(part), List.of());
    }
  }

  /** A name that several files or folders have an equal claim to. */
  record Clash(String name, List<Path> paths) implements Location {
    @Override
    public Path path() {
      return paths.get(0);
    }

    @Override
    public Listing list() {
      throw ErrorCode.UNREADABLE_FILE.exception(
          "the table '" + name + "'",
          paths.stream().map(Path::toString).collect(Collectors.joining(" and "))
              + " have the same name; rename one of them");
    }
  }
}

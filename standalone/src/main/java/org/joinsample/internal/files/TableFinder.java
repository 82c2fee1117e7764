package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.joinsample.ErrorCode;
import org.joinsample.internal.options.UserFiles;

/** Finds the tables that one path of the {@code data} property stands for. */
final class TableFinder {
  private static final CharMatcher WILDCARD = CharMatcher.anyOf("*?[{");

  /** Counters, dates and UUIDs, in which the names of parts differ. */
  private static final Pattern SERIAL =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{16,}|\\d+");

  private static final Pattern PART_NAME = Pattern.compile("(?i)(part|data|chunk)?[-_.\\d]*");

  /** What a table is made from. Of two with one name, the earlier kind has it. */
  enum Kind {
    FILE,
    JSON_OR_ZSTD_FILE,
    PARTS,
    FILE_OF_GLOB
  }

  /** A table that asks for a name. */
  record Claim(String name, Kind kind, Location location) {}

  private TableFinder() {}

  static List<Claim> find(Path given) {
    Path path = given.toAbsolutePath().normalize();
    if (Files.isDirectory(given)) {
      return inFolder(path);
    } else if (!Files.exists(given)) {
      if (WILDCARD.matchesNoneOf(given.toString())) {
        throw ErrorCode.UNREADABLE_FILE.exception(given, "there is no such file or folder");
      }
      return ofGlob(path);
    } else if (FileFormat.of(path) == null) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          given, "its name must end in " + FileFormat.EXTENSIONS);
    }
    return List.of(ofFile(path));
  }

  private static Claim ofFile(Path file) {
    return new Claim(
        FileFormat.tableName(file),
        FileFormat.yieldsName(file) ? Kind.JSON_OR_ZSTD_FILE : Kind.FILE,
        new Location.OneFile(file));
  }

  private static Claim ofParts(Path folder) {
    return new Claim(FileFormat.tableName(folder), Kind.PARTS, new PartFolder(folder, ""));
  }

  private static List<Claim> inFolder(Path folder) {
    List<Path> entries;
    try {
      entries = entries(folder);
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(folder, UserFiles.reason(e)).causedBy(e);
    }
    List<Claim> claims = new ArrayList<>();
    for (Path entry : entries) {
      if (isDataFile(entry)) {
        claims.add(ofFile(entry));
      } else if (!PartFolder.isHidden(entry) && !Partitions.isPartition(entry) && hasData(entry)) {
        claims.add(ofParts(entry));
      }
    }
    if (isOneTable(folder, entries)) {
      claims.add(ofParts(folder));
    }
    if (claims.isEmpty()) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          folder, "the folder has no file that ends in " + FileFormat.EXTENSIONS);
    }
    return claims;
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  private static boolean isDataFile(Path entry) {
    return FileFormat.isData(entry) && Files.isRegularFile(entry);
  }

  private static boolean hasData(Path entry) {
    try {
      List<Path> entries = entries(entry);
      return entries.stream().anyMatch(TableFinder::isDataFile) || isOneTable(entry, entries);
    } catch (IOException e) {
      // It is a file of another kind, or a folder such as lost+found that is not ours to read.
      return false;
    }
  }

  /** Returns whether a folder looks like a writer's output, and not like a collection of tables. */
  private static boolean isOneTable(Path folder, List<Path> entries) {
    List<String> names =
        entries.stream()
            .filter(entry -> isDataFile(entry) && !PartFolder.isHidden(entry))
            .map(file -> SERIAL.matcher(file.getFileName().toString()).replaceAll("0"))
            .toList();
    return FileFormat.isData(folder)
        || entries.contains(folder.resolve("_SUCCESS"))
        || entries.stream().anyMatch(e -> Partitions.isPartition(e) && Files.isDirectory(e))
        || (names.size() > 1 && names.stream().distinct().count() == 1)
        || (!names.isEmpty()
            && names.stream().allMatch(name -> name.matches("part[-_.]0.*|data_0\\..*")));
  }

  private static List<Claim> ofGlob(Path pattern) {
    Path base = pattern;
    while (!Files.isDirectory(base)) {
      base = requireNonNull(base.getParent());
    }
    Path rest = base.relativize(pattern);
    // Partition folders above the wildcards still give their columns.
    Path root = base;
    while (Partitions.isPartition(root)) {
      root = requireNonNull(root.getParent());
    }
    String fixed = root.relativize(base).toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0");
    PartFolder parts = new PartFolder(root, (fixed.isEmpty() ? "" : fixed + "/") + rest);
    String first = rest.getName(0).toString();
    int wildcard = WILDCARD.indexIn(first);
    List<Path> files =
        wildcard < 0 ? List.of() : parts.files().stream().filter(parts::isPart).toList();
    if (files.isEmpty()) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          pattern, "there is no such file or folder, and as a glob it matches no data file");
    }
    String stem = first.substring(0, wildcard);
    boolean namesParts = PART_NAME.matcher(stem).matches() || stem.matches("part-.*|.*=.*");
    String name = namesParts ? FileFormat.tableName(root) : stem.replaceFirst("[-_. \\d]+$", "");
    List<Claim> claims = new ArrayList<>(List.of(new Claim(name, Kind.PARTS, parts)));
    for (Path file : files) {
      if (base.equals(file.getParent())) {
        claims.add(
            new Claim(FileFormat.tableName(file), Kind.FILE_OF_GLOB, new Location.OneFile(file)));
      }
    }
    return claims;
  }
}

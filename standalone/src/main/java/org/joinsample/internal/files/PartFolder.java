package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.PatternSyntaxException;
import org.joinsample.ErrorCode;
import org.joinsample.internal.options.UserFiles;

/**
 * A table whose parts are the files below a folder, or those of them that a glob matches.
 *
 * @param glob a pattern for paths relative to the folder, or nothing for all files
 */
record PartFolder(Path root, String glob) implements Location {
  /** These formats keep files whose rows have been deleted, and list the others in a log. */
  private static final List<String> TRANSACTION_LOGS = List.of("_delta_log", ".hoodie");

  /** The order of paths themselves differs from one system to the next. */
  private static final Comparator<Path> BY_NAMES =
      Comparator.comparing(path -> path.toString().replace(File.separatorChar, '\0'));

  /** Returns whether writers use such a name for their own records, as in {@code _SUCCESS}. */
  static boolean isHidden(Path entry) {
    String name = String.valueOf(entry.getFileName());
    return name.startsWith(".") || (name.startsWith("_") && !Partitions.isPartition(entry));
  }

  @Override
  public Path path() {
    return root.resolve(glob);
  }

  @Override
  public Listing list() {
    for (String log : glob.isEmpty() ? TRANSACTION_LOGS : List.<String>of()) {
      if (Files.isDirectory(root.resolve(log))) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            root,
            "its "
                + log
                + " says which files hold its rows, and is not read; export the table as plain Parquet");
      }
    }
    List<Part> parts = new ArrayList<>();
    List<Path> passedOver = new ArrayList<>();
    for (Path file : files()) {
      Part part = isPart(file) ? Part.of(file) : null;
      if (part != null && part.size() > 0) {
        parts.add(part);
      } else if (part == null || FileFormat.of(file) == FileFormat.PARQUET) {
        passedOver.add(file);
      }
    }
    if (parts.isEmpty()) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          path(), "it has no part that is not empty and ends in " + FileFormat.EXTENSIONS);
    }
    Path first = parts.get(0).path();
    FileFormat format = requireNonNull(FileFormat.of(first));
    for (Part part : parts) {
      if (FileFormat.of(part.path()) != format) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            path(),
            "its parts "
                + root.relativize(first)
                + " and "
                + root.relativize(part.path())
                + " are of different formats; choose one with a glob");
      }
    }
    return new Listing(root, format, parts, passedOver);
  }

  boolean isPart(Path file) {
    return FileFormat.isData(file) || (glob.contains(".txt") && FileFormat.of(file) != null);
  }

  /** Returns the files in their fixed order. A glob that matches a folder takes all below it. */
  List<Path> files() {
    PathMatcher matcher = matcher();
    int depth =
        glob.isEmpty() || glob.contains("**") ? Integer.MAX_VALUE : Path.of(glob).getNameCount();
    List<Path> files = new ArrayList<>();
    try {
      Files.walkFileTree(
          root,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes unused) {
              boolean mayHoldParts =
                  root.relativize(folder).getNameCount() < depth || matches(matcher, folder);
              return folder.equals(root) || (mayHoldParts && !isHidden(folder))
                  ? FileVisitResult.CONTINUE
                  : FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (!attributes.isOther() && !isHidden(file) && matches(matcher, file)) {
                files.add(file);
              }
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(path(), UserFiles.reason(e)).causedBy(e);
    }
    files.sort(BY_NAMES);
    return files;
  }

  private boolean matches(PathMatcher matcher, Path entry) {
    if (glob.isEmpty()) {
      return true;
    }
    for (Path path = root.relativize(entry); path != null; path = path.getParent()) {
      if (matcher.matches(path)) {
        return true;
      }
    }
    return false;
  }

  private PathMatcher matcher() {
    // In a shell, "**/" also stands for no folder at all.
    String pattern = glob.replace("**/", "{**/,}");
    try {
      return root.getFileSystem().getPathMatcher("glob:" + pattern);
    } catch (PatternSyntaxException e) {
      throw ErrorCode.UNREADABLE_FILE
          .exception(
              path(), "there is no such file or folder, nor is it a glob: " + e.getDescription())
          .causedBy(e);
    }
  }
}

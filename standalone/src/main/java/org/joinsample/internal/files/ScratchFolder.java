package org.joinsample.internal.files;

import com.google.common.base.Throwables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.options.UserFiles;
import org.jspecify.annotations.Nullable;

/** A private folder within the temporary one. It is deleted on closing, or when Java exits. */
final class ScratchFolder {
  /** The words of Unix, Windows and DuckDB for it. */
  private static final Pattern FULL =
      Pattern.compile(
          "(?i)no space left|not enough space|quota exceeded|failed to offload data block");

  private final Thread atExit = new Thread(this::deleteAtExit, "joinsample-clean-up");
  private @Nullable Path folder;

  /** Returns whether a failure comes from a full disk. */
  static boolean isFull(Throwable failure) {
    return Throwables.getCausalChain(failure).stream()
        .anyMatch(link -> FULL.matcher(String.valueOf(link.getMessage())).find());
  }

  /** Returns the error for something that could not be read, since the folder failed it. */
  static JoinSampleException failure(Object what, Throwable cause) {
    String state =
        isFull(cause) || !(cause instanceof IOException io)
            ? "is full; make room there"
            : "cannot be written (" + UserFiles.reason(io) + "); mend that";
    return ErrorCode.UNREADABLE_FILE
        .exception(
            what,
            "the temporary folder "
                + System.getProperty("java.io.tmpdir")
                + " "
                + state
                + ", or name another with Java's option -Djava.io.tmpdir=FOLDER")
        .causedBy(cause);
  }

  /** Returns the folder, which is made when it is first needed. */
  synchronized Path path() {
    try {
      if (folder == null) {
        folder = Files.createTempDirectory("joinsample");
        setHook(true);
      }
      return folder;
    } catch (IOException e) {
      throw failure("files", e);
    }
  }

  synchronized void close() throws IOException {
    setHook(false);
    delete();
  }

  private void setHook(boolean wanted) {
    try {
      if (wanted) {
        Runtime.getRuntime().addShutdownHook(atExit);
      } else {
        Runtime.getRuntime().removeShutdownHook(atExit);
      }
    } catch (IllegalStateException ignored) {
      // Java is exiting already.
    }
  }

  private synchronized void delete() throws IOException {
    if (folder != null) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      folder = null;
    }
  }

  /** A query may still be writing, so a file can appear while the others are deleted. */
  private void deleteAtExit() {
    for (int tries = 0; tries < 3; tries++) {
      try {
        delete();
      } catch (IOException ignored) {
        // There is nobody left to tell.
      }
    }
  }
}

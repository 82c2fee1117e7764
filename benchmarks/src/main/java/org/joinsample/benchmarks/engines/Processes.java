package org.joinsample.benchmarks.engines;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Runs programs, and clears up after them. */
public final class Processes {
  private static final int LIMIT_MINUTES = 5;

  private Processes() {}

  /** Runs a command to its end and returns what it printed, or fails with that. */
  public static String run(List<String> command, Path directory) throws IOException {
    // A file, because a server that the command leaves behind would hold a pipe open.
    Path log = Files.createTempFile("joinsample", ".log");
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(directory.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      boolean succeeded = await(process) && process.exitValue() == 0;
      String output = new String(Files.readAllBytes(log), UTF_8);
      if (!succeeded) {
        throw new IOException(command.get(0) + " failed:\n" + output);
      }
      return output;
    } finally {
      Files.delete(log);
    }
  }

  /** Returns whether a process ends in time, and else ends it. */
  static boolean await(Process process) {
    try {
      process.onExit().orTimeout(LIMIT_MINUTES, TimeUnit.MINUTES).join();
      return true;
    } catch (CompletionException e) {
      process.destroyForcibly();
      return false;
    }
  }

  static void delete(Path folder) throws IOException {
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}

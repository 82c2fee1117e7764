package org.joinsample.internal.terminal;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;

/** Tells which streams are terminals. Java can tell only whether stdin and stdout both are. */
public final class Terminals {
  /** The descriptor of stdin. */
  public static final int STDIN = 0;

  static final int STDOUT = 1;
  static final int STDERR = 2;

  private Terminals() {}

  /** Asks the system about a descriptor. Where it has no {@code test} command, the answer is no. */
  public static boolean isTerminal(int descriptor) {
    try {
      return new ProcessBuilder("test", "-t", String.valueOf(descriptor))
              .redirectInput(descriptor == STDIN ? Redirect.INHERIT : Redirect.PIPE)
              .redirectOutput(descriptor == STDOUT ? Redirect.INHERIT : Redirect.DISCARD)
              .redirectError(descriptor == STDERR ? Redirect.INHERIT : Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}

package org.joinsample;

/** A failure that joinsample can explain. The JDBC driver reports it as a SQLException. */
public final class JoinSampleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final int line;
  private final int column;

  JoinSampleException(ErrorCode code, String message, int line, int column) {
    super(message);
    this.code = code;
    this.line = line;
    this.column = column;
  }

  /** Returns which error this is. */
  public ErrorCode code() {
    return code;
  }

  /** Returns the line of the SQL at fault, from 1, or 0 if there is none. */
  public int line() {
    return line;
  }

  /** Returns the column of the SQL at fault, from 1, or 0 if there is none. */
  public int column() {
    return column;
  }

  /** Returns this error with a position in the SQL, unless it has one already. */
  public JoinSampleException at(int line, int column) {
    if (this.line > 0 || line <= 0) {
      return this;
    }
    String message = "At line " + line + ", column " + column + ": " + getMessage();
    JoinSampleException placed = new JoinSampleException(code, message, line, column);
    placed.initCause(getCause());
    return placed;
  }

  /** Records the underlying failure, and returns this error. */
  public JoinSampleException causedBy(Throwable cause) {
    initCause(cause);
    return this;
  }
}

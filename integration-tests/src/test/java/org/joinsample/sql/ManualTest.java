package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the SQL in the README and the docs, on the demo tables. */
class ManualTest {
  private static final Path ROOT = Path.of("..");

  /** A block of SQL, and perhaps a block that shows its result. */
  private static final Pattern EXAMPLE =
      Pattern.compile("```sql\n(.*?)```\n(?:\n```result\n(.*?)```)?", Pattern.DOTALL);

  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void examplesRunAndGiveTheResultsShown(Path page) throws IOException {
    Matcher example = EXAMPLE.matcher(Files.readString(page));
    while (example.find()) {
      StringWriter out = new StringWriter();
      StringWriter err = new StringWriter();
      int status =
          org.joinsample.internal.cli.Main.run(
              out, new PrintWriter(err), "--demo", "-e", example.group(1));
      assertThat(status).as("%s%s", example.group(1), err).isZero();
      if (example.group(2) != null) {
        assertThat(out.toString()).as(example.group(1)).isEqualTo(example.group(2));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFiles(Path page) throws IOException {
    assertThat(
            LINK.matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }
}

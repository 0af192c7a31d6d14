package dev.appflow.workbench.dump.dumpsys;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What the tests of dump parsers ask of a capture. */
public final class Dumps {
  private Dumps() {}

  public static Map<String, Long> facts(Captures captures) {
    return captures.facts().stream().collect(toMap(Fact::key, Fact::value));
  }

  /** Returns the facts of the text cut off at each of its characters, where it is a capture yet. */
  public static List<Captures> cutEverywhere(Path directory, String text) throws IOException {
    List<Captures> results = new ArrayList<>();
    Path file = directory.resolve("cut.txt");
    for (int length = 1; length < text.length(); length++) {
      Files.writeString(file, text.substring(0, length));
      try {
        results.add(Captures.read(List.of(file.toString())));
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("capture with");
      }
    }
    assertThat(results).hasSizeGreaterThan(text.length() / 2);
    return results;
  }

  /** Returns the lines of a real capture that hold a match. */
  public static List<String> grep(String sample, String regex) throws IOException {
    return Files.readAllLines(Samples.real(sample)).stream()
        .filter(Pattern.compile(regex).asPredicate())
        .toList();
  }
}

package dev.appflow.workbench.dump.dumpsys;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.QuietReading;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** What the tests of dump parsers ask of a capture. */
public final class Dumps {
  private Dumps() {}

  public static Map<String, Long> facts(Captures captures) {
    return captures.facts().stream().collect(toMap(Fact::key, Fact::value));
  }

  public static Map<String, Long> facts(Findings findings) {
    return findings.facts().stream().collect(toMap(Fact::key, Fact::value));
  }

  /** Returns what a parser finds in the text cut off at each character that is not blank. */
  public static <T extends Findings> List<T> cutEverywhere(
      Function<Reading, Parser<T>> parsers, String text) {
    List<T> results = new ArrayList<>();
    for (int length = 1; length < text.length(); length++) {
      if (text.charAt(length - 1) != ' ') {
        QuietReading reading = new QuietReading();
        Parser<T> parser = parsers.apply(reading);
        reading.feed(text.substring(0, length), parser);
        results.add(parser.finish());
      }
    }
    assertThat(results.get(results.size() - 1).facts()).isNotEmpty();
    return results;
  }

  /** Returns the lines of a real capture that hold a match. */
  public static List<String> grep(String sample, String regex) throws IOException {
    return Files.readAllLines(Samples.real(sample)).stream()
        .filter(Pattern.compile(regex).asPredicate())
        .toList();
  }
}

package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Names one file as each input and each output of each command, found from their flags. */
class InputsSurviveTest {
  private static final String FILE_LABEL = ".*(FILE|TRACE|CSV|PROFILE|PLAN|MODEL|CAPTURE|DUMP).*";
  private static final String OUTPUT_FLAG = "--(.*output|report|csv|chart|victims)";

  /** What a command needs beside the two, where that is not a file as its first argument. */
  private static final Map<String, String> NEEDS =
      Map.of("record", "--from absent", "heap", "absent --app=a");

  static Stream<String> commands() {
    List<String> commands = new ArrayList<>();
    new CommandLine(Main.class)
        .getSubcommands()
        .forEach((name, command) -> addPairs(name, command.getCommandSpec(), commands));
    assertThat(commands).contains("plan absent --config=FILE --output=LINK");
    return commands.stream();
  }

  private static void addPairs(String name, CommandSpec spec, List<String> commands) {
    String needs = NEEDS.getOrDefault(name, "absent");
    for (OptionSpec output : spec.options()) {
      for (ArgSpec input : spec.args()) {
        if (isOutput(output) && !isOutput(input) && input.paramLabel().matches(FILE_LABEL)) {
          String given =
              input instanceof OptionSpec option
                  ? needs + " " + option.longestName() + "=FILE"
                  : needs.replace("absent", "FILE");
          commands.add(name + " " + given + " " + output.longestName() + "=LINK");
        }
      }
    }
  }

  private static boolean isOutput(ArgSpec argument) {
    return argument instanceof OptionSpec option && option.longestName().matches(OUTPUT_FLAG);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void anOutputThatIsAnInputIsRefused(String command, @TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "# Precious.\n");
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);

    Run run =
        Run.appflow(
            Splitter.on(' ')
                .splitToStream(command)
                .map(word -> word.replace("FILE", file.toString()).replace("LINK", link.toString()))
                .toArray(String[]::new));

    assertThat(run.err()).as(command).contains("is the input");
    assertThat(run.status()).isEqualTo(2);
    assertThat(file).hasContent("# Precious.\n");
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("file", "link");
  }
}

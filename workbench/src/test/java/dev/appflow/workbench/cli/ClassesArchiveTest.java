package dev.appflow.workbench.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans from a real JVM's log, and has that JVM archive the list and start from it. */
class ClassesArchiveTest {
  private static final String JAR_TOOL = "--module=jdk.jartool/sun.tools.jar.Main";
  private static final Pattern SHARED = Pattern.compile("(\\S+) source: shared objects file");
  private static final Pattern READ = Pattern.compile("(\\S+) source: jrt:");

  @TempDir Path directory;

  @Test
  void theChosenClassesComeFromTheArchiveAndTheOthersDoNot() throws Exception {
    java("-Xshare:off", "-Xlog:class+load=debug:file=jar.log", JAR_TOOL, "--version");
    Run run =
        Run.appflow(
            "classes",
            directory.resolve("jar.log").toString(),
            "--budget=1MB",
            "--syntax=cds",
            "--output=" + directory.resolve("planned.list"),
            "--format=json");
    assertThat(run.status()).as(run.err()).isZero();
    Set<String> chosen =
        run.json().getAsJsonObject("planned").getAsJsonArray("names").asList().stream()
            .map(name -> name.getAsString())
            .collect(toSet());
    // The JVM archives the classes of its own start whatever the list says.
    Files.writeString(directory.resolve("least.list"), "java/lang/Object\n");
    Set<String> always = matches(SHARED, startFrom("least"));

    String log = startFrom("planned");

    Set<String> shared = matches(SHARED, log);
    assertThat(Sets.difference(shared, always)).hasSizeGreaterThan(100).isSubsetOf(chosen);
    assertThat(matches(READ, log))
        .hasSizeGreaterThan(50)
        .contains("sun.tools.jar.Main")
        .doesNotContainAnyElementsOf(chosen);
  }

  private String startFrom(String list) throws IOException, InterruptedException {
    String archive = "-XX:SharedArchiveFile=" + list + ".jsa";
    java("-Xshare:dump", "-XX:SharedClassListFile=" + list + ".list", archive);
    return java("-Xshare:on", archive, "-Xlog:class+load", JAR_TOOL, "--version");
  }

  private String java(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(arguments));
    Path output = directory.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    int status = process.waitFor();
    String text = Files.readString(output);
    assertThat(status).as(text).isZero();
    return text;
  }

  private static Set<String> matches(Pattern pattern, String log) {
    return pattern.matcher(log).results().map(match -> match.group(1)).collect(toSet());
  }
}

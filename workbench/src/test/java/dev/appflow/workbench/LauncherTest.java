package dev.appflow.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs a copy of {@code ./appflow} in a tree that is already built, with a Java that only echoes.
 */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path root;

  @BeforeEach
  void makeTree() throws IOException {
    Files.copy(Path.of("../appflow"), root.resolve("appflow"));
    String runner = "workbench/src/archive/bin/appflow";
    write(runner, Files.readString(Path.of("..", runner)));
    for (String file : List.of("pom.xml", "workbench/pom.xml", "workbench/src/main/A.java")) {
      write(file, "");
    }
    write("workbench/target/launcher/appflow.jar", "");
    write("optimizer/target/launcher/appflow.jar", "");
    Path java = write("jdk/bin/java", "#!/bin/sh\nprintf '%s\\n' \"LC_ALL=$LC_ALL\" \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
  }

  @Test
  void usesTheOptimizerOnlyForAFlagThatNeedsIt() throws Exception {
    assertThat(moduleFor("plan", "a.profile")).isEqualTo("workbench");
    assertThat(moduleFor("plan", "--constraints", "c")).isEqualTo("optimizer");
    assertThat(moduleFor("plan", "--constraints=c")).isEqualTo("optimizer");
    assertThat(moduleFor("plan", "--constraints=c", "--help")).isEqualTo("workbench");
    assertThat(moduleFor("plan", "--", "--constraints")).isEqualTo("workbench");
    assertThat(moduleFor("replay", "--constraints")).isEqualTo("workbench");
    assertThat(moduleFor("replay", "--bound")).isEqualTo("optimizer");
  }

  @Test
  void passesOnTheCallersLocaleOnlyIfItReplacesIt() throws Exception {
    assertThat(launch(Map.of())).contains("LC_ALL=C.UTF-8", "-Dappflow.callersLcAll=");
    assertThat(launch(Map.of("LC_ALL", "POSIX")))
        .contains("LC_ALL=C.UTF-8", "-Dappflow.callersLcAll=POSIX");
    assertThat(launch(Map.of("LANG", "C.UTF-8")))
        .contains("LC_ALL=")
        .noneMatch(line -> line.contains("callersLcAll"));
  }

  private String moduleFor(String... args) throws Exception {
    List<String> lines = launch(Map.of(), args);
    return root.relativize(Path.of(lines.get(lines.indexOf("-jar") + 1))).getName(0).toString();
  }

  private List<String> launch(Map<String, String> locale, String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("bash", root.resolve("appflow").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("JAVA_HOME", root.resolve("jdk").toString());
    builder.environment().putAll(locale);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), text);
  }
}

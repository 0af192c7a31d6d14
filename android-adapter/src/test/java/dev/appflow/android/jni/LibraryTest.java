package dev.appflow.android.jni;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
  @Test
  void aMissingLibraryIsNamed() {
    assertThatIOException()
        .isThrownBy(NativeCalls::load)
        .withMessageContaining("cannot load libappflow_jni.so");
  }

  @Test
  void itLoadsByNameAndBreaksNoRuleOfJni(@TempDir Path dir) throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xcheck:jni",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.library.path=" + HostCalls.library().getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                CheckedRun.class.getName(),
                dir.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);

    assertThat(jvm.waitFor()).as(output).isZero();
    assertThat(output).contains("passed writesAndClaims").doesNotContain("WARNING", "Warning");
  }
}

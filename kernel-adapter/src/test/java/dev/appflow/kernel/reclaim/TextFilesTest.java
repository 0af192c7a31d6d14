package dev.appflow.kernel.reclaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
  @Test
  void readsEveryDigitOfARealSysctl() throws IOException {
    Path constant = Path.of("/proc/sys/kernel/ngroups_max");
    assumeTrue(Files.isReadable(constant), "this is not Linux");

    assertThat(TextFiles.readNumber(constant)).isEqualTo(65536);
  }

  @Test
  void aNameThatIsNotUtf8DoesNotCostTheFile(@TempDir Path dir) throws IOException {
    Path file = Files.write(dir.resolve("maps"), new byte[] {'a', (byte) 0xff, '\n', 'b', '\n'});

    assertThat(TextFiles.LINES.split(TextFiles.read(file))).containsExactly("a\ufffd", "b");
  }
}

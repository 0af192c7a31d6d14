package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.api.AppIds;
import dev.appflow.proto.Config;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigFilesTest {
  private static final String TEXT = "\nkill { recent_ms: 60000 }\n";
  private static final Config CONFIG = withRecentMs(60_000);

  @TempDir Path dir;

  private static Config withRecentMs(long ms) {
    return Config.newBuilder().setKill(KillConfig.newBuilder().setRecentMs(ms)).build();
  }

  private Config read(String name, byte[] bytes) throws IOException {
    return ConfigFiles.read(Files.write(dir.resolve(name), bytes).toString());
  }

  @Test
  void theContentDecidesTheFormWhateverTheName() throws IOException {
    for (String name : new String[] {"config.pb", "config.txt"}) {
      assertThat(read(name, CONFIG.toByteArray())).isEqualTo(CONFIG);
      assertThat(read(name, TEXT.getBytes(UTF_8))).isEqualTo(CONFIG);
      assertThat(read(name, ("\ufeff" + TEXT).getBytes(UTF_16LE))).isEqualTo(CONFIG);
      assertThat(read(name, new byte[0])).isEqualTo(Config.getDefaultInstance());
    }
  }

  @Test
  void aBinaryConfigIsValidatedAsTextIs() {
    assertThatThrownBy(() -> read("config.pb", withRecentMs(-1).toByteArray()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("config.pb: kill.recent_ms is -1");
  }

  @Test
  void aCutFileAndAnotherMessageAreRefused() {
    byte[] cut = Arrays.copyOf(CONFIG.toByteArray(), CONFIG.getSerializedSize() - 1);
    byte[] profile = LaunchProfile.newBuilder().setApp(AppIds.of(0, "maps")).build().toByteArray();

    for (byte[] bytes : new byte[][] {cut, profile}) {
      assertThatThrownBy(() -> read("config.pb", bytes))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("config.pb: is no binary Config");
    }
  }
}

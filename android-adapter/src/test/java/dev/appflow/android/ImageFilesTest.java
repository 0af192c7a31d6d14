package dev.appflow.android;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.google.common.io.BaseEncoding;
import dev.appflow.proto.Config;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ReclaimConfig;
import dev.appflow.proto.SwapConfig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags, the config and the profiles that an image ships. */
class ImageFilesTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden/0.1.0");

  /** Field 15 is 2, and what follows does not parse. */
  private static final byte[] LATER = {0x78, 2, 0x0a, 2, -1, -1, 0x0f};

  @TempDir Path root;
  private final Device device = mock(Device.class);
  private DevicePaths paths;

  @BeforeEach
  void makeImage() throws IOException {
    paths = new DevicePaths(root);
    Files.createDirectories(paths.shippedProfiles());
  }

  @Test
  void theFirstReleasesFlagsOpenWhole() throws IOException {
    Files.copy(GOLDEN.resolve("flags"), paths.shippedFlags());
    Config config =
        Config.newBuilder()
            .setMaxTrackedApps(7)
            .setPreload(PreloadConfig.newBuilder().setEnabled(false))
            .setReclaim(ReclaimConfig.newBuilder().setEnabled(false))
            .setSwap(SwapConfig.newBuilder().setEnabled(true))
            .setKill(
                KillConfig.newBuilder()
                    .setEnabled(false)
                    .setAtProcessLimit(false)
                    .setUnderPressure(false)
                    .setAheadOfLaunch(true))
            .build();

    assertThat(Settings.read(device, paths))
        .isEqualTo(new Settings(false, true, true, config, List.of()));
  }

  @Test
  void laterFlagsCountAsShadowMode() throws IOException {
    Files.writeString(paths.shippedFlags(), "[section]\nformat_version=2\nshadow=false\n");

    Settings settings = Settings.read(device, paths);

    assertThat(settings.shadow()).isTrue();
    assertThat(settings.problems()).singleElement().asString().contains("from a later release");
  }

  @Test
  void flagsThatCannotBeLookedAtCountAsShadowMode() throws IOException {
    Files.createSymbolicLink(paths.shippedFlags(), paths.shippedFlags());

    assertThat(Settings.read(device, paths).shadow()).isTrue();
  }

  @Test
  void aLaterConfigIsIgnoredAsSuch() throws IOException {
    Files.write(paths.shippedConfig(), LATER);
    when(device.flags()).thenReturn(Map.of("config", BaseEncoding.base64().encode(LATER)));

    assertThat(Settings.read(device, paths).problems())
        .hasSize(2)
        .allSatisfy(
            problem ->
                assertThat(problem).contains("from a later release").doesNotContain("no valid"));
  }

  @Test
  void aLaterProfileIsIgnoredAsSuch() throws IOException {
    Files.write(paths.shippedProfiles().resolve("game.pb"), LATER);

    assertThat(profileFindings())
        .singleElement()
        .asString()
        .contains("from a later release")
        .doesNotContain("no valid");
  }

  @Test
  void eachIsRefusedPastItsLimit() throws IOException {
    Files.write(paths.shippedFlags(), new byte[(1 << 20) + 1]);
    Files.write(paths.shippedConfig(), new byte[(1 << 20) + 1]);
    Files.write(paths.shippedProfiles().resolve("a.pb"), new byte[(16 << 20) + 1]);
    Files.writeString(paths.shippedProfiles().resolve("b.pb"), "\"\0".repeat(500_001));

    assertThat(Settings.read(device, paths).problems())
        .hasSize(2)
        .allMatch(problem -> problem.endsWith("larger than 1 MiB"));
    assertThat(profileFindings())
        .satisfiesExactly(
            a -> assertThat(a).endsWith("larger than 16 MiB"),
            b -> assertThat(b).endsWith("more than 500000 fields"));
  }

  private List<String> profileFindings() {
    Health health = new Health(device);
    assertThat(ShippedProfiles.read(paths, health)).isEmpty();
    return health.findings();
  }

  @Test
  void everyFuzzCasePasses() throws IOException {
    File[] cases = new File("src/test/resources/fuzz/ImageFuzzer").listFiles();

    assertThat(cases).isNotEmpty();
    for (File each : cases) {
      ImageFuzzer.fuzzerTestOneInput(Files.readAllBytes(each.toPath()));
    }
  }
}

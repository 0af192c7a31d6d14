package dev.appflow.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.appflow.proto.AppId;
import dev.appflow.proto.AppUsageState;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.ForecastState;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.Platform;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.Tick;
import dev.appflow.proto.TransferRate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ValidationTest {
  private static final AppId APP = AppIds.of(0, "mail");

  @Test
  void theEmptyConfigIsValidAndHasThePapersFigures() {
    Config config = Validation.checkConfig(Config.getDefaultInstance());

    assertThat(config.getPreload().getBudgetBytes()).isEqualTo(100_000_000);
    assertThat(config.getReclaim().getBurstBytesPerSecond()).isEqualTo(12_800L * 4096 * 10);
  }

  @Test
  void anInvalidSettingIsRefusedWithItsFieldAndRange() {
    Config config =
        Config.newBuilder().setPreload(PreloadConfig.newBuilder().setBudgetBytes(-1)).build();

    assertThatThrownBy(() -> Validation.checkConfig(config))
        .hasMessage("preload.budget_bytes is -1; the allowed range is 0 to 4294967296");
  }

  @Test
  void aPageSizeMustBeAPowerOfTwo() {
    Config config =
        Config.newBuilder().setPlatform(Platform.newBuilder().setPageSizeBytes(12_288)).build();

    assertThatThrownBy(() -> Validation.checkConfig(config))
        .hasMessageContainingAll("platform.page_size_bytes is 12288", "powers of two");
  }

  @Test
  void transferRatesMustAscend() {
    TransferRate rate =
        TransferRate.newBuilder().setBlockBytes(4096).setBytesPerSecond(1_000_000).build();
    StorageProfile storage =
        StorageProfile.newBuilder().addTransferRates(rate).addTransferRates(rate).build();

    assertThatThrownBy(() -> Validation.checkStorage(storage))
        .hasMessageStartingWith("storage.transfer_rates[1].block_bytes is 4096");
  }

  static Stream<Arguments> invalidEvents() {
    ProcessInfo process = ProcessInfo.newBuilder().setApp(APP).setPid(7).build();
    LaunchProfile profile =
        LaunchProfile.newBuilder()
            .setApp(APP)
            .addFiles(ProfiledFile.newBuilder().setPath("base.apk").setSizeBytes(100))
            .build();
    ProfiledRange range = ProfiledRange.newBuilder().setLengthBytes(10).build();
    return Stream.of(
        arguments("kind", Event.newBuilder()),
        arguments("time_ms", Event.newBuilder().setTimeMs(-1).setTick(Tick.newBuilder())),
        arguments(
            "launch_started.app.package_name length",
            Event.newBuilder().setLaunchStarted(LaunchStarted.newBuilder())),
        arguments("memory_sample", Event.newBuilder().setMemorySample(MemorySample.newBuilder())),
        arguments(
            "memory_sample.swap_free_bytes",
            Event.newBuilder()
                .setMemorySample(
                    MemorySample.newBuilder().setFreeBytes(1).setFileBytes(1).setSwapFreeBytes(1))),
        arguments(
            "process_snapshot.processes.pid",
            Event.newBuilder()
                .setProcessSnapshot(
                    ProcessSnapshot.newBuilder().addProcesses(process).addProcesses(process))),
        arguments(
            "launch_profile.ranges.file_index",
            Event.newBuilder()
                .setLaunchProfile(
                    profile.toBuilder().addRanges(range.toBuilder().setFileIndex(1)))),
        arguments(
            "launch_profile.ranges.offset_bytes",
            Event.newBuilder()
                .setLaunchProfile(
                    profile.toBuilder().addRanges(range.toBuilder().setOffsetBytes(100)))),
        arguments(
            "preload_outcome.used_bytes",
            Event.newBuilder()
                .setPreloadOutcome(PreloadOutcome.newBuilder().setApp(APP).setUsedBytes(1))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("invalidEvents")
  void anInvalidEventNamesItsField(String field, Event.Builder event) {
    assertThatThrownBy(() -> Validation.checkEvent(event.build()))
        .isInstanceOfSatisfying(
            InvalidMessageException.class, e -> assertThat(e.field()).isEqualTo(field));
  }

  @Test
  void aStateOfALaterFormatIsRefused() {
    LearnedState state = LearnedState.newBuilder().setFormatVersion(2).build();

    assertThatThrownBy(() -> Validation.checkState(state))
        .hasMessage("format_version is 2, from a later release; this one reads up to 1");
  }

  @Test
  void aStoredCountThatIsNotANumberIsRefused() {
    KillRankerState state =
        KillRankerState.newBuilder()
            .setForecast(
                ForecastState.newBuilder()
                    .addApps(
                        AppUsageState.newBuilder()
                            .setApp(APP)
                            .setLaunches(1)
                            .addTallies(Double.NaN)))
            .build();

    assertThatThrownBy(() -> Validation.checkKillRankerState(state))
        .hasMessageStartingWith("forecast.apps.tallies is NaN");
  }
}

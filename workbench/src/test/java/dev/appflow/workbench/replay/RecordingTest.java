package dev.appflow.workbench.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Config;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.sim.Script;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordingTest {
  private static final long START_MS = 1_700_000_000_000L;
  private static final List<String> APPS = List.of("TikTok", "PUBG", "Roblox", "Snow", "RedNote");

  private final Replay replay =
      new Replay(Devices.load("4gb"), Catalog.builtIn(1), Config.getDefaultInstance());

  @Test
  void aRecordingChangesNothingAndAddsUpToTheTotals() {
    List<Script> scripts = List.of(Script.of(rounds(4).build()).afterWarmUp(5));

    Recording run = replay.record(scripts, PolicyName.APPFLOW, 1, () -> {}).get(0);

    assertThat(run.metrics())
        .isEqualTo(
            replay.run(scripts, List.of(PolicyName.APPFLOW), 1, () -> {}).get(PolicyName.APPFLOW));
    assertThat(run.launches()).hasSize(15);
    assertThat(run.launches().get(0).timeMs()).isEqualTo(START_MS + 5 * 60_000);
    assertThat(run.launches().stream().mapToLong(Recording.Launch::durationUs).sum())
        .isEqualTo(run.metrics().get(Count.LAUNCH_US));
    assertThat(run.kills()).isNotEmpty().hasSize((int) run.metrics().kills());
    assertThat(run.memory())
        .extracting(
            m -> m.systemBytes() + m.appBytes() + m.zramBytes() + m.fileBytes() + m.freeBytes())
        .containsOnly(Units.bytes(replay.device().getRamMib()));
    assertThat(run.phases()).isNotEmpty();
    for (int i = 1; i < run.phases().size(); i++) {
      assertThat(run.phases().get(i).fromMs())
          .isGreaterThanOrEqualTo(run.phases().get(i - 1).toMs());
    }
  }

  @Test
  void aKillLeadsToItsAppsNextLaunchUnlessTheDeviceRestartsFirst() {
    long bootMs = START_MS + 570_000;
    Script script = Script.of(rounds(3).addBoot(bootMs).build());

    Recording run = replay.record(List.of(script), PolicyName.STOCK, 1, () -> {}).get(0);

    assertThat(run.bootTimesMs()).hasSize(1);
    assertThat(run.launches().subList(10, 15)).allMatch(Recording.Launch::cold);
    assertThat(run.kills()).anyMatch(kill -> kill.reopenedAfterMs().isPresent());
    for (Recording.Kill kill : run.kills()) {
      long expectedMs =
          run.launches().stream()
              .filter(next -> next.app().equals(kill.app()) && next.timeMs() > kill.timeMs())
              .filter(next -> (next.timeMs() < bootMs) == (kill.timeMs() < bootMs))
              .mapToLong(next -> next.timeMs() - kill.timeMs())
              .findFirst()
              .orElse(-1);
      assertThat(kill.reopenedAfterMs().orElse(-1)).isEqualTo(expectedMs);
      assertThat(kill.bytes()).isGreaterThan(500L << 20);
    }
  }

  private static UserHistory.Builder rounds(int rounds) {
    UserHistory.Builder history = UserHistory.builder("user");
    for (int i = 0; i < rounds * APPS.size(); i++) {
      history.add(START_MS + i * 60_000L, APPS.get(i % APPS.size()));
    }
    return history;
  }
}

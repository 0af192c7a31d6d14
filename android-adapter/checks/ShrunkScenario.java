import dev.appflow.api.AppIds;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.MemorySample;
import java.io.IOException;

/** Runs on what R8 leaves: a profile is stored, and after a restart it shapes a launch. */
public final class ShrunkScenario {
  private static final AppId GAME = AppIds.of(0, "com.example.game");

  private ShrunkScenario() {}

  public static void main(String[] args) throws IOException {
    Config config = Config.parseFrom(Config.newBuilder().setMaxTrackedApps(9).build().toByteArray());
    PolicyEngine first = PolicyEngine.create(config);
    LaunchProfile.Builder profile = LaunchProfile.newBuilder().setApp(GAME).setAnonBytes(900 << 20);
    send(first, Event.newBuilder().setTimeMs(1000).setLaunchProfile(profile));
    launch(first);

    byte[] stored = first.learnedState().toByteArray();
    LearnedState state = LearnedState.parseFrom(stored);
    check(state.equals(first.learnedState()), "the state changed in storage");
    check(state.getProfiles(0).getApp().equals(GAME), "the profile was lost");

    Decisions decisions = launch(PolicyEngine.create(config, state));
    check(
        decisions.getDecisionsList().stream().anyMatch(Decision::hasSetReclaimMode),
        "no room was made for the launch");
    System.out.println("The shrunk engine restored " + stored.length + " bytes of state, and decided");
  }

  private static Decisions launch(PolicyEngine engine) throws IOException {
    MemorySample.Builder memory =
        MemorySample.newBuilder().setFreeBytes(300 << 20).setFileBytes(1500 << 20);
    send(engine, Event.newBuilder().setTimeMs(2000).setMemorySample(memory));
    LaunchStarted.Builder tap = LaunchStarted.newBuilder().setApp(GAME);
    return send(engine, Event.newBuilder().setTimeMs(2001).setLaunchStarted(tap));
  }

  /** Both ways go through bytes, which is when the lite runtime looks for its fields. */
  private static Decisions send(PolicyEngine engine, Event.Builder event) throws IOException {
    Decisions decisions = engine.onEvent(Event.parseFrom(event.build().toByteArray()));
    check(engine.counters().getFaults() == 0, "the engine caught a fault");
    return Decisions.parseFrom(decisions.toByteArray());
  }

  private static void check(boolean condition, String problem) {
    if (!condition) {
      throw new AssertionError(problem);
    }
  }
}

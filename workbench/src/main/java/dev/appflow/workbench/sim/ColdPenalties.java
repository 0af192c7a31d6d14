package dev.appflow.workbench.sim;

import dev.appflow.proto.Decisions;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.HashMap;
import java.util.Map;

/**
 * What each app's cold launch costs over its hot one, with no policy, none of its files cached and
 * memory to spare. Both launches are simulated, so there is no second formula to keep in step.
 */
public final class ColdPenalties {
  /** More than any app can use, so that nothing is reclaimed. */
  private static final int AMPLE_RAM_MIB = 1 << 20;

  /** How long an app takes to start, and to resume. */
  public record Launches(long coldUs, long hotUs) {
    private long penaltyUs() {
      return Math.max(0, coldUs - hotUs);
    }
  }

  private final DeviceModel idle;
  private final AppBehaviour behaviour;
  private final Map<AppSpec, Launches> known = new HashMap<>();

  public ColdPenalties(DeviceModel model, AppBehaviour behaviour) {
    this.behaviour = behaviour;
    idle = model.toBuilder().setRamMib(AMPLE_RAM_MIB).build();
  }

  /** Returns zero for an app that starts faster than it resumes. */
  public long us(AppSpec app) {
    return launches(app).penaltyUs();
  }

  /** The same, without laying out the app's files again. */
  long us(InstalledApp app) {
    return known.computeIfAbsent(app.spec, unused -> simulate(app.freshCopy())).penaltyUs();
  }

  public Launches launches(AppSpec app) {
    return known.computeIfAbsent(
        app, spec -> simulate(new InstalledApp(spec, behaviour, idle.getPageSizeBytes())));
  }

  private Launches simulate(InstalledApp app) {
    Policy none = unused -> Decisions.getDefaultInstance();
    Device device = new Device(idle, none, unused -> app, new Metrics(), false);
    Foreground foreground = new Foreground(device, behaviour, device.activities.moveToFront(app));
    foreground.launchCold(0);
    long coldUs = device.clock.nowUs();
    // Not timed: it may read files that the cold launch skipped.
    foreground.launchHot(0);
    long resumedAtUs = device.clock.nowUs();
    foreground.launchHot(0);
    return new Launches(coldUs, device.clock.nowUs() - resumedAtUs);
  }
}

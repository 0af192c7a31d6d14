package dev.appflow.kill.forecast;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.ForecastConfig;
import dev.appflow.proto.ForecastState;
import java.util.List;
import java.util.OptionalLong;

/**
 * Forecasts which apps the user will come back to, from their launches alone. It needs no model
 * file, and learns from the first launch on.
 *
 * <p>Every app is described by the same {@link Features}, and two {@link HazardModel}s, one for a
 * near horizon and one for a far one, learn what those are worth for this user. What is learned of
 * one app therefore serves a new one at once. A {@link RecencyGuard} covers sudden changes of
 * habit. The work is done at each launch, in time linear in the apps known; a query is a look-up,
 * and its answer stands until the next launch.
 *
 * <p>Not thread-safe.
 */
public final class ReturnForecast {
  private static final int NEAR_LAUNCHES = 4;
  private static final int FAR_LAUNCHES = 16;

  /** Lessons come from this many of the latest apps, which are those that a cache holds. */
  private static final int RECENT_LESSONS = 20;

  /** And from a few of the rest in turn, so that the chances of apps to preload are sound too. */
  private static final int OLDER_LESSONS = 2;

  /** Beyond this, the clock may just have been unset before; that must not wipe the habits. */
  private static final long LONGEST_RESTART_MS = 3 * Durations.DAY_MS;

  /** By horizon, how far it lies from the near one towards the far one. */
  private static final double[] FARNESS = farness();

  private final int maxApps;
  private final UsageTable table;
  private final Lessons lessons;
  private final HazardModel near;
  private final HazardModel far;
  private final RecencyGuard guard;
  private int olderTurn;

  /** When the latest launch was. The monotonic time does not survive a restart. */
  private OptionalLong lastTimeMs = OptionalLong.empty();

  private OptionalLong lastLocalTimeMs;

  /**
   * Creates a forecast that has learned nothing.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public ReturnForecast(Config config) {
    this(config, ForecastState.getDefaultInstance());
  }

  /**
   * Creates a forecast that goes on from what {@link #state} returned.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config or the state is invalid
   */
  public ReturnForecast(Config config, ForecastState state) {
    ForecastConfig prior = Validation.checkConfig(config).getForecast();
    maxApps = config.getMaxTrackedApps();
    table = new UsageTable(Validation.checkForecastState(state).getAppsList());
    // Weights for other features mean nothing here. They are learned again; the usage stays.
    ForecastState learned =
        state.getFeaturesVersion() == Features.VERSION ? state : ForecastState.getDefaultInstance();
    lessons = new Lessons(learned.getLessonsList(), table.latestFirst());
    near = new HazardModel(NEAR_LAUNCHES, prior, learned.getNear());
    far = new HazardModel(FAR_LAUNCHES, prior, learned.getFar());
    guard = new RecencyGuard(state.getRegret());
    olderTurn = state.getOlderTurn();
    lastLocalTimeMs =
        state.hasLastLocalTimeMs()
            ? OptionalLong.of(state.getLastLocalTimeMs())
            : OptionalLong.empty();
    forgetExcess();
    forecast();
  }

  /**
   * Learns from a launch. A launch of the latest app again is no switch, and is ignored.
   *
   * @param timeMs on a monotonic clock that counts sleep
   * @param localTimeMs what the user's clock shows, since 1970, if that is known
   */
  public void launched(AppId app, long timeMs, OptionalLong localTimeMs) {
    AppUsage latest = table.latest();
    if (latest != null && latest.app.equals(app)) {
      return;
    }
    AppUsage known = table.find(app);
    int distinctAge = known == null ? -1 : known.distinctAge;
    long elapsedMs = elapsedMs(timeMs, localTimeMs);
    lastTimeMs = OptionalLong.of(timeMs);
    lastLocalTimeMs = localTimeMs;
    lessons.launched(
        table.countLaunch(app, elapsedMs, hour()),
        (features, returnedAfter) -> {
          near.learn(features, returnedAfter);
          far.learn(features, returnedAfter);
        });
    near.drift();
    far.drift();
    forgetExcess();
    setLessons(forecast());
    guard.launched(table.latestFirst(), distinctAge, ReturnForecast::logOdds);
  }

  /** Forgets everything about an app, as when it is uninstalled. */
  public void forget(AppId app) {
    AppUsage usage = table.find(app);
    if (usage != null) {
      remove(usage);
      forecast();
    }
  }

  /**
   * Returns the chance that the user comes back to the app while it would be kept; 0 if it was
   * never launched. Of apps of equal size and cost, the one with the least should go.
   *
   * @param horizonLaunches for how many launches, on average, an unused app is kept: about the
   *     number of apps that the cache holds
   */
  public double returnProbability(AppId app, int horizonLaunches) {
    if (horizonLaunches < 1) {
      throw new IllegalArgumentException(
          "horizonLaunches is " + horizonLaunches + "; give 1 or more");
    }
    AppUsage usage = table.find(app);
    if (usage == null) {
      return 0;
    }
    double hazard = hazard(usage, horizonLaunches);
    // At each launch the app returns, or else is lost with a chance of one in the horizon.
    return hazard / (hazard + (1 - hazard) / horizonLaunches);
  }

  /** Returns the chance that any one of the coming launches is of the app; 0 if none ever was. */
  public double launchProbability(AppId app) {
    AppUsage usage = table.find(app);
    return usage == null ? 0 : hazard(usage, FAR_LAUNCHES);
  }

  /** Returns what has been learned, for storing. */
  public ForecastState state() {
    ForecastState.Builder state =
        ForecastState.newBuilder()
            .addAllApps(table.toState())
            .setFeaturesVersion(Features.VERSION)
            .setNear(near.toState())
            .setFar(far.toState())
            .addAllLessons(lessons.toState())
            .setOlderTurn(olderTurn)
            .setRegret(guard.regret());
    lastLocalTimeMs.ifPresent(state::setLastLocalTimeMs);
    return state.build();
  }

  /** Returns all that {@link #state} leaves out: the monotonic time of the latest launch. */
  @Internal
  public OptionalLong checkpoint() {
    return lastTimeMs;
  }

  /** Makes a new instance, created from the state, go on from a {@link #checkpoint}. */
  @Internal
  public void restore(long latestLaunchMs) {
    lastTimeMs = OptionalLong.of(latestLaunchMs);
  }

  private double hazard(AppUsage usage, int horizon) {
    return HazardModel.chance(guard.guard(logOdds(usage, horizon), usage.distinctAge));
  }

  private static double logOdds(AppUsage usage, int horizon) {
    double farness = FARNESS[Math.min(horizon, FAR_LAUNCHES)];
    return usage.nearLogOdds + farness * (usage.farLogOdds - usage.nearLogOdds);
  }

  private long elapsedMs(long timeMs, OptionalLong localTimeMs) {
    if (lastTimeMs.isPresent()) {
      return Durations.between(lastTimeMs.getAsLong(), timeMs);
    }
    return lastLocalTimeMs.isPresent() && localTimeMs.isPresent()
        ? Math.min(
            LONGEST_RESTART_MS,
            Durations.between(lastLocalTimeMs.getAsLong(), localTimeMs.getAsLong()))
        : 0;
  }

  private int hour() {
    return lastLocalTimeMs.isPresent()
        ? DayProfile.hourOf(lastLocalTimeMs.getAsLong())
        : DayProfile.UNKNOWN_HOUR;
  }

  private Features forecast() {
    List<AppUsage> apps = table.latestFirst();
    Features features = new Features(apps, hour());
    float[] described = new float[Features.COUNT];
    for (int position = 0; position < apps.size(); position++) {
      features.describe(position, described);
      apps.get(position).nearLogOdds = near.logOdds(described);
      apps.get(position).farLogOdds = far.logOdds(described);
    }
    return features;
  }

  private void setLessons(Features features) {
    int apps = table.latestFirst().size();
    int firstOlder = Math.min(apps, 1 + RECENT_LESSONS);
    for (int position = 1; position < firstOlder; position++) {
      setLesson(features, position);
    }
    int older = apps - firstOlder;
    for (int i = 0; i < Math.min(older, OLDER_LESSONS); i++) {
      olderTurn = (olderTurn + 1) % older;
      setLesson(features, firstOlder + olderTurn);
    }
  }

  private void setLesson(Features features, int position) {
    float[] described = new float[Features.COUNT];
    features.describe(position, described);
    lessons.add(table.latestFirst().get(position), described);
  }

  private void forgetExcess() {
    List<AppUsage> apps = table.latestFirst();
    while (apps.size() > maxApps) {
      remove(apps.get(apps.size() - 1));
    }
  }

  private void remove(AppUsage usage) {
    table.forget(usage);
    lessons.forget(usage);
  }

  private static double[] farness() {
    double[] farness = new double[FAR_LAUNCHES + 1];
    for (int horizon = NEAR_LAUNCHES; horizon <= FAR_LAUNCHES; horizon++) {
      farness[horizon] =
          StrictMath.log((double) horizon / NEAR_LAUNCHES)
              / StrictMath.log((double) FAR_LAUNCHES / NEAR_LAUNCHES);
    }
    return farness;
  }
}

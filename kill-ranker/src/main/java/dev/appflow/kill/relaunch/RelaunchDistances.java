package dev.appflow.kill.relaunch;

import dev.appflow.api.internal.Internal;
import dev.appflow.proto.AppId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a predictor is trained on. A launch's relaunch distance is the number of distinct apps
 * launched before the same app is again.
 */
@Internal
public final class RelaunchDistances {
  /** Longer distances count as this one. */
  public static final int CLIP = 16;

  /** The label of a launch whose app does not return. */
  public static final int NON_RETURNING = CLIP + 1;

  private RelaunchDistances() {}

  /** Labels each launch. Give one split at a time, so that no label tells of a later split. */
  public static int[] labels(List<AppId> split) {
    int[] labels = new int[split.size()];
    Arrays.fill(labels, NON_RETURNING);
    DistinctAges ages = new DistinctAges(CLIP);
    Map<AppId, Integer> latestLaunch = new LinkedHashMap<>();
    int launch = 0;
    for (AppId app : split) {
      Integer previous = latestLaunch.put(app, launch++);
      if (previous != null) {
        labels[previous] = Math.min(ages.of(app), CLIP);
      }
      ages.launched(app);
    }
    return labels;
  }

  /** Returns b(k) for these labels, for k from 0 to {@link #CLIP}. */
  public static List<Double> fallbackCurve(int[] labels) {
    FallbackCurve curve = new FallbackCurve(List.of());
    for (int label : labels) {
      if (label != NON_RETURNING) {
        curve.countReturn(label);
      }
    }
    return curve.values();
  }
}

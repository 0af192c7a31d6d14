package dev.appflow.workbench.preload;

import com.google.common.collect.ImmutableSet;
import dev.appflow.proto.PreloadPlan;
import org.jspecify.annotations.Nullable;

/**
 * The most that some apps may load together before their launches.
 *
 * @param group null for the budget, which is the cap on all apps
 */
public record Cap(@Nullable String group, ImmutableSet<Integer> apps, long maxBytes) {
  public long usedBytes(PreloadPlan plan) {
    return apps.stream()
        .mapToLong(app -> plan.getApps(app).getBeforeLaunch().getTotalBytes())
        .sum();
  }
}

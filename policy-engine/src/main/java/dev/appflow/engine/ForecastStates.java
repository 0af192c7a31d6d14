package dev.appflow.engine;

import dev.appflow.proto.AppId;
import dev.appflow.proto.AppUsageState;
import dev.appflow.proto.FollowerState;
import dev.appflow.proto.ForecastState;
import dev.appflow.proto.LessonState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The forecast's share of {@link LearnedStates}. Its apps refer to each other by position. */
final class ForecastStates {
  private ForecastStates() {}

  static ForecastState retain(ForecastState state, Predicate<AppId> kept) {
    return rebuild(state, List.of(state), kept);
  }

  /** Joins two forecasts that have no app in common, under the weights of the first. */
  static ForecastState merge(ForecastState lead, ForecastState other) {
    ForecastState.Builder joining = other.toBuilder();
    if (other.getFeaturesVersion() != lead.getFeaturesVersion()) {
      joining.clearLessons();
    }
    // Parts of one history share its imaginary caches. Those of two would overfill them.
    if (other.getLastLocalTimeMs() != lead.getLastLocalTimeMs()) {
      for (int i = 0; i < other.getAppsCount(); i++) {
        joining.setApps(i, other.getApps(i).toBuilder().setHeldBy(0));
      }
    }
    return rebuild(lead, List.of(lead, joining.build()), app -> true);
  }

  private static ForecastState rebuild(
      ForecastState weights, List<ForecastState> parts, Predicate<AppId> kept) {
    Map<AppId, Integer> positions = new LinkedHashMap<>();
    parts.stream()
        .flatMap(part -> part.getAppsList().stream())
        .filter(usage -> kept.test(usage.getApp()))
        .sorted(Comparator.comparingInt(AppUsageState::getAgeLaunches))
        .forEachOrdered(usage -> positions.put(usage.getApp(), positions.size()));

    AppUsageState[] apps = new AppUsageState[positions.size()];
    List<LessonState> lessons = new ArrayList<>();
    for (ForecastState part : parts) {
      int[] moved =
          part.getAppsList().stream()
              .mapToInt(usage -> positions.getOrDefault(usage.getApp(), -1))
              .toArray();
      for (int i = 0; i < moved.length; i++) {
        if (moved[i] >= 0) {
          apps[moved[i]] = withFollowersMoved(part.getApps(i), moved);
        }
      }
      for (LessonState lesson : part.getLessonsList()) {
        if (moved[lesson.getAppIndex()] >= 0) {
          lessons.add(lesson.toBuilder().setAppIndex(moved[lesson.getAppIndex()]).build());
        }
      }
    }
    lessons.sort(Comparator.comparingInt(LessonState::getAgeLaunches).reversed());
    return weights.toBuilder()
        .clearApps()
        .addAllApps(List.of(apps))
        .clearLessons()
        .addAllLessons(lessons)
        .build();
  }

  private static AppUsageState withFollowersMoved(AppUsageState usage, int[] moved) {
    AppUsageState.Builder result = usage.toBuilder().clearFollowers();
    for (FollowerState follower : usage.getFollowersList()) {
      if (moved[follower.getAppIndex()] >= 0) {
        result.addFollowers(follower.toBuilder().setAppIndex(moved[follower.getAppIndex()]));
      }
    }
    return result.build();
  }
}

package dev.appflow.workbench.preload;

import static com.google.common.math.LongMath.saturatedAdd;
import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.RangeList;
import dev.appflow.workbench.input.InputException;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;

/** What whoever carries out the plan in a file may rely on. */
record PlanRules(String file) {
  private static final long MAX_BYTES = 1L << 40;
  private static final long MIN_BLOCK_BYTES = 4096;
  private static final long MAX_BLOCK_BYTES = 64 << 20;
  private static final int MAX_PACKAGE_CHARS = 1024;
  private static final int MAX_PATH_CHARS = 4096;
  private static final String MISMATCH = "; lines are missing or were changed, so plan again";

  void check(PreloadPlan plan) {
    Set<AppId> seen = new TreeSet<>(AppIds.ORDER);
    long preloadBytes = 0;
    for (int i = 0; i < plan.getAppsCount(); i++) {
      AppPlan app = plan.getApps(i);
      checkApp("apps[" + i + "].", app);
      if (!seen.add(app.getApp())) {
        throw error(quote(AppIds.describe(app.getApp())) + " is listed twice; keep one");
      }
      preloadBytes = saturatedAdd(preloadBytes, app.getBeforeLaunch().getTotalBytes());
    }
    if (plan.getPreloadBytes() != preloadBytes) {
      throw error(
          "preload_bytes is %s, but the apps load %s%s"
              .formatted(plan.getPreloadBytes(), preloadBytes, MISMATCH));
    }
    if (plan.hasBudgetBytes()) {
      range("budget_bytes", plan.getBudgetBytes(), preloadBytes, Long.MAX_VALUE);
    }
    range("gap_us", plan.getGapUs(), 0, Long.MAX_VALUE);
  }

  private void checkApp(String prefix, AppPlan app) {
    range(prefix + "app.user_id", app.getApp().getUserId(), 0, Integer.MAX_VALUE);
    int packageChars = app.getApp().getPackageName().length();
    range(prefix + "app.package_name length", packageChars, 1, MAX_PACKAGE_CHARS);
    range(prefix + "cutoff_bytes", app.getCutoffBytes(), 0, MAX_BYTES);
    range(prefix + "block_bytes", app.getBlockBytes(), MIN_BLOCK_BYTES, MAX_BLOCK_BYTES);
    if (Long.bitCount(app.getBlockBytes()) != 1) {
      throw error(prefix + "block_bytes is " + app.getBlockBytes() + "; give a power of two");
    }
    range(prefix + "stream_time_us", app.getStreamTimeUs(), 0, Long.MAX_VALUE);
    range(prefix + "saved_time_us", app.getSavedTimeUs(), 0, Long.MAX_VALUE);
    checkRanges(prefix + "before_launch.", app.getBeforeLaunch());
    checkRanges(prefix + "during_launch.", app.getDuringLaunch());
  }

  private void checkRanges(String prefix, RangeList list) {
    for (int i = 0; i < list.getRangesCount(); i++) {
      FileRange read = list.getRanges(i);
      String field = prefix + "ranges[" + i + "].";
      range(field + "path length", read.getPath().length(), 1, MAX_PATH_CHARS);
      if (read.getPath().indexOf('\0') >= 0) {
        throw error(field + "path holds a zero byte, which no file's name does");
      }
      range(field + "offset_bytes", read.getOffsetBytes(), 0, MAX_BYTES);
      range(field + "length_bytes", read.getLengthBytes(), 1, MAX_BYTES);
      range(field + "file_size_bytes", read.getFileSizeBytes(), 0, MAX_BYTES);
    }
    // The total is in whole pages, and a plan does not say how large those are.
    if (LongStream.of(1, 4 << 10, 8 << 10, 16 << 10, 32 << 10, 64 << 10)
        .noneMatch(pageBytes -> totalBytes(list, pageBytes) == list.getTotalBytes())) {
      throw error(
          "%stotal_bytes is %s, but its ranges hold %s%s"
              .formatted(prefix, list.getTotalBytes(), totalBytes(list, 1), MISMATCH));
    }
  }

  private static long totalBytes(RangeList list, long pageBytes) {
    long totalBytes = 0;
    for (FileRange read : list.getRangesList()) {
      totalBytes = saturatedAdd(totalBytes, (read.getLengthBytes() + pageBytes - 1) & -pageBytes);
    }
    return totalBytes;
  }

  private void range(String field, long value, long min, long max) {
    if (value < min || value > max) {
      String allowed = max == Long.MAX_VALUE ? min + " or more" : min + " to " + max;
      throw error(field + " is " + value + "; the allowed range is " + allowed);
    }
  }

  private InputException error(String problem) {
    return new InputException(file + ": " + problem);
  }
}

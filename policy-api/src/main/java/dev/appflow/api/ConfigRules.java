package dev.appflow.api;

import static dev.appflow.api.Bounds.GIB;
import static dev.appflow.api.Bounds.KIB;
import static dev.appflow.api.Bounds.MIB;
import static dev.appflow.api.Bounds.powerOfTwo;
import static dev.appflow.api.Bounds.range;
import static dev.appflow.api.Bounds.version;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.Config;
import dev.appflow.proto.ForecastConfig;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.KillOrder;
import dev.appflow.proto.LaunchConfig;
import dev.appflow.proto.Platform;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ReclaimConfig;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.SwapConfig;
import dev.appflow.proto.TransferRate;

/** The allowed range of every setting. Written out because protobuf-lite has no reflection. */
final class ConfigRules {
  private static final long MINUTE_MS = 60_000;
  private static final long DAY_MS = 24 * 60 * MINUTE_MS;
  private static final long MIN_RATE = 100_000;
  private static final long MAX_RATE = 1_000_000_000_000L;

  private ConfigRules() {}

  static void check(Config config) {
    version("format_version", config.getFormatVersion(), StoredFormat.CONFIG);
    checkPlatform(config.getPlatform());
    checkPreload(config.getPreload());
    checkReclaim(config.getReclaim());
    checkSwap(config.getSwap());
    checkKill(config.getKill());
    checkForecast(config.getForecast());
    checkLaunch(config.getLaunch());
    range("max_tracked_apps", config.getMaxTrackedApps(), 1, 10_000);
  }

  private static void checkPlatform(Platform c) {
    powerOfTwo("platform.page_size_bytes", c.getPageSizeBytes(), 4 * KIB, 64 * KIB);
    range("platform.cached_activity_limit", c.getCachedActivityLimit(), 0, 10_000);
    range("platform.swap_in_bytes_per_second", c.getSwapInBytesPerSecond(), MIN_RATE, MAX_RATE);
    range("platform.swap_flash_percent", c.getSwapFlashPercent(), 0, 100);
    checkStorage("platform.storage.", c.getStorage());
  }

  static void checkStorage(String prefix, StorageProfile c) {
    range(prefix + "request_cost_us", c.getRequestCostUs(), 0, 1_000_000);
    range(prefix + "bytes_per_second", c.getBytesPerSecond(), MIN_RATE, MAX_RATE);
    long smaller = 0;
    for (int i = 0; i < c.getTransferRatesCount(); i++) {
      TransferRate rate = c.getTransferRates(i);
      String field = prefix + "transfer_rates[" + i + "].";
      range(field + "block_bytes", rate.getBlockBytes(), smaller + 1, GIB);
      range(field + "bytes_per_second", rate.getBytesPerSecond(), MIN_RATE, MAX_RATE);
      smaller = rate.getBlockBytes();
    }
  }

  private static void checkPreload(PreloadConfig c) {
    range("preload.budget_bytes", c.getBudgetBytes(), 0, 4 * GIB);
    powerOfTwo("preload.max_cutoff_bytes", c.getMaxCutoffBytes(), 4 * KIB, GIB);
    powerOfTwo("preload.max_block_bytes", c.getMaxBlockBytes(), 64 * KIB, 64 * MIB);
    range("preload.hot_read_percent", c.getHotReadPercent(), 1, 100);
    range("preload.min_read_percent", c.getMinReadPercent(), 0, c.getHotReadPercent());
    range("preload.profile_launches", c.getProfileLaunches(), 1, 100);
    range("preload.max_profile_ranges", c.getMaxProfileRanges(), 1, 10_000_000);
    range("preload.min_used_percent", c.getMinUsedPercent(), 0, 100);
    range("preload.max_stale_percent", c.getMaxStalePercent(), 0, 100);
    range("preload.touch_interval_ms", c.getTouchIntervalMs(), 1000, 60 * MINUTE_MS);
    range("preload.max_protected_bytes", c.getMaxProtectedBytes(), 0, 64 * GIB);
    range("preload.backoff_ms", c.getBackoffMs(), 1000, DAY_MS);
    range("preload.boot_budget_bytes", c.getBootBudgetBytes(), 0, 64 * GIB);
    range("preload.boot_window_ms", c.getBootWindowMs(), 1000, 60 * MINUTE_MS);
  }

  private static void checkReclaim(ReclaimConfig c) {
    range("reclaim.sample_interval_ms", c.getSampleIntervalMs(), 10, 1000);
    range("reclaim.low_free_bytes", c.getLowFreeBytes(), 0, 64 * GIB);
    range("reclaim.burst_bytes_per_second", c.getBurstBytesPerSecond(), MIB, MAX_RATE);
    range("reclaim.stall_percent", c.getStallPercent(), 1, 100);
    range("reclaim.thrashing_percent", c.getThrashingPercent(), 1, 10_000);
    range("reclaim.calm_ms", c.getCalmMs(), 0, MINUTE_MS);
    range("reclaim.max_rebalance_ms", c.getMaxRebalanceMs(), 0, 10 * MINUTE_MS);
    range("reclaim.file_floor_bytes", c.getFileFloorBytes(), 0, 64 * GIB);
    range("reclaim.file_reserve_percent", c.getFileReservePercent(), 0, 90);
    range("reclaim.swap_full_percent", c.getSwapFullPercent(), 0, 100);
    range("reclaim.headroom_bytes", c.getHeadroomBytes(), 0, 4 * GIB);
    range("reclaim.lease_ms", c.getLeaseMs(), 4000, 10 * MINUTE_MS);
  }

  private static void checkSwap(SwapConfig c) {
    range("swap.start_after_ms", c.getStartAfterMs(), 0, 60 * MINUTE_MS);
    range("swap.stop_after_ms", c.getStopAfterMs(), 0, MINUTE_MS);
    range("swap.refresh_interval_ms", c.getRefreshIntervalMs(), 1000, 60 * MINUTE_MS);
    range("swap.max_hot_bytes", c.getMaxHotBytes(), 0, 64 * GIB);
    range("swap.room_bytes", c.getRoomBytes(), 0, 64 * GIB);
    range("swap.max_bytes_per_second", c.getMaxBytesPerSecond(), MIB, 4 * GIB);
    range("swap.min_free_percent", c.getMinFreePercent(), 0, 100);
    range("swap.flash_bytes_per_day", c.getFlashBytesPerDay(), 0, Bounds.MAX_BYTES);
    range("swap.assumed_hot_percent", c.getAssumedHotPercent(), 1, 100);
  }

  private static void checkKill(KillConfig c) {
    if (c.getOrder() == KillOrder.KILL_ORDER_UNSPECIFIED) {
      throw new InvalidMessageException(
          "kill.order", "must be KILL_ORDER_NET_FREED or KILL_ORDER_EXPECTED_COST");
    }
    range("kill.recent_ms", c.getRecentMs(), 0, DAY_MS);
    range("kill.min_victim_bytes", c.getMinVictimBytes(), 0, 4 * GIB);
    range("kill.restart_window_ms", c.getRestartWindowMs(), 0, 10 * MINUTE_MS);
    range("kill.max_victims_for_speed", c.getMaxVictimsForSpeed(), 0, 100);
    range("kill.settle_ms", c.getSettleMs(), 0, MINUTE_MS);
  }

  private static void checkForecast(ForecastConfig c) {
    range("forecast.recency_weight_percent", c.getRecencyWeightPercent(), 0, 500);
    range("forecast.habit_weight_percent", c.getHabitWeightPercent(), 0, 100);
    range("forecast.context_weight_percent", c.getContextWeightPercent(), 0, 100);
    range("forecast.weight_deviation_percent", c.getWeightDeviationPercent(), 0, 100);
  }

  private static void checkLaunch(LaunchConfig c) {
    range("launch.timeout_ms", c.getTimeoutMs(), 100, 10 * MINUTE_MS);
    range("launch.failure_window_ms", c.getFailureWindowMs(), 0, 10 * MINUTE_MS);
    range("launch.max_failures", c.getMaxFailures(), 1, 1000);
  }
}

package dev.appflow.kernel.reclaim;

import com.google.common.primitives.Longs;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Protect;
import dev.appflow.proto.SetReclaimMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decisions not yet acted on. A later one replaces an earlier, so they cannot pile up. */
final class Requests {
  @Nullable Lease<SetReclaimMode> mode;
  @Nullable KillRanking ranking;

  /** Empty for a release. */
  final Map<AppId, Optional<Lease<Protect>>> protections = new LinkedHashMap<>();

  /** Returns false for a decision that is not about reclaim. */
  boolean add(Decision decision, long nowMs) {
    if (decision.hasSetReclaimMode()) {
      SetReclaimMode request = decision.getSetReclaimMode();
      mode = lease(request, nowMs, request.getLeaseMs());
    } else if (decision.hasProtect()) {
      Protect request = decision.getProtect();
      protections.put(request.getApp(), Optional.of(lease(request, nowMs, request.getLeaseMs())));
    } else if (decision.getRelease().getPhase() == PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH) {
      protections.put(decision.getRelease().getApp(), Optional.empty());
    } else {
      if (decision.hasKillRanking()) {
        ranking = decision.getKillRanking();
      }
      return false;
    }
    return true;
  }

  /** A ranking alone is no reason to wake. */
  boolean needAction() {
    return mode != null || !protections.isEmpty();
  }

  private static <T> Lease<T> lease(T request, long nowMs, long leaseMs) {
    return new Lease<>(
        request, nowMs + Longs.constrainToRange(leaseMs, 0, ModuleControl.MAX_LEASE_MS));
  }
}

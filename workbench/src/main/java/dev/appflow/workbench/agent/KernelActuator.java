package dev.appflow.workbench.agent;

import com.google.common.primitives.Booleans;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.preload.PreloadExecutor;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.kernel.reclaim.ReclaimExecutor;
import dev.appflow.kernel.swap.SwapExecutor;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.ProcessSnapshot;
import java.io.Closeable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives each decision to the part of the kernel adapter that carries it out. */
final class KernelActuator implements Actuator, Closeable {
  private static final long LAST_REPORT_MS = 1000;

  private final AppProcesses processes;
  private final @Nullable ReclaimExecutor reclaim;
  private final @Nullable SwapExecutor swap;
  private final PreloadExecutor preload;
  private final AgentLog log;
  private final Set<String> told = new HashSet<>();
  private KillRanking ranking = KillRanking.getDefaultInstance();

  /** Takes over the two executors, each of which is null for a policy that has no use for it. */
  KernelActuator(
      AppProcesses processes,
      @Nullable ReclaimExecutor reclaim,
      @Nullable SwapExecutor swap,
      FileAccess access,
      FileGate gate,
      Consumer<PreloadReport> reports,
      AgentLog log) {
    this.processes = processes;
    this.reclaim = reclaim;
    this.swap = swap;
    this.log = log;
    preload = PreloadExecutor.start(access, gate, reports);
  }

  @Override
  public boolean execute(Decision decision) {
    if (decision.hasKill()) {
      return processes.kill(decision.getKill()) > 0;
    } else if (decision.hasAdviseSwap()) {
      return swap != null && swap.execute(decision) && !hasSwapStopped();
    }
    // It sees rankings too, to know whose memory to page out.
    boolean taken = reclaim != null && reclaim.execute(decision);
    if (decision.hasKillRanking()) {
      ranking = decision.getKillRanking();
      processes.rank(ranking);
      return true;
    }
    return taken ? !hasReclaimStopped() : preload.execute(decision) && preload.fault().isEmpty();
  }

  @Override
  public void setRegions(int pid, List<AddressRange> hot, List<AddressRange> cold) {
    if (swap != null) {
      swap.setRegions(pid, hot, cold);
    }
  }

  @Override
  public ProcessSnapshot withHotBytes(ProcessSnapshot snapshot) {
    return swap == null ? snapshot : swap.withHotBytes(snapshot);
  }

  @Override
  public void maintain() {
    // A ranking comes only when the order changes, but owners rewrite scores at any time.
    if (ranking.getAppsCount() > 0) {
      processes.rank(ranking);
    }
    tellNews();
  }

  @Override
  public void close() {
    preload.close();
    if (swap != null) {
      swap.close();
    }
    if (reclaim != null) {
      reclaim.close();
    }
    try {
      preload.awaitIdle(LAST_REPORT_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    tellNews();
  }

  /** Returns how many of the executors a fault has stopped. */
  int faults() {
    return Booleans.countTrue(hasReclaimStopped(), hasSwapStopped(), preload.fault().isPresent());
  }

  private boolean hasSwapStopped() {
    return swap != null && swap.fault().isPresent();
  }

  private boolean hasReclaimStopped() {
    return reclaim != null && reclaim.fault().isPresent();
  }

  private void tellNews() {
    preload.fault().ifPresent(fault -> tell("preloading has stopped: " + fault));
    if (reclaim != null) {
      reclaim.findings().forEach(this::tell);
      reclaim.fault().ifPresent(fault -> tell("reclaim is the kernel's own again: " + fault));
    }
    if (swap != null) {
      swap.findings().forEach(this::tell);
      swap.fault().ifPresent(fault -> tell("swap is no longer guided: " + fault));
    }
  }

  private void tell(String news) {
    if (told.add(news)) {
      log.warn(news);
    }
  }
}

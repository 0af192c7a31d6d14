package dev.appflow.workbench.agent;

import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.preload.PreloadExecutor;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.kernel.reclaim.ReclaimExecutor;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import java.io.Closeable;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives each decision to the part of the kernel adapter that carries it out. */
final class KernelActuator implements Actuator, Closeable {
  private static final long LAST_REPORT_MS = 1000;

  private final AppProcesses processes;
  private final @Nullable ReclaimExecutor reclaim;
  private final PreloadExecutor preload;
  private final AgentLog log;
  private final Set<String> told = new HashSet<>();
  private KillRanking ranking = KillRanking.getDefaultInstance();

  /** Takes over the reclaim executor, which is null for a policy that leaves reclaim alone. */
  KernelActuator(
      AppProcesses processes,
      @Nullable ReclaimExecutor reclaim,
      FileAccess access,
      FileGate gate,
      Consumer<PreloadReport> reports,
      AgentLog log) {
    this.processes = processes;
    this.reclaim = reclaim;
    this.log = log;
    preload = PreloadExecutor.start(access, gate, reports);
  }

  @Override
  public boolean execute(Decision decision) {
    if (decision.hasKill()) {
      return processes.kill(decision.getKill()) > 0;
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

  /** Returns how many of the two executors a fault has stopped. */
  int faults() {
    return (hasReclaimStopped() ? 1 : 0) + (preload.fault().isPresent() ? 1 : 0);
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
  }

  private void tell(String news) {
    if (told.add(news)) {
      log.warn(news);
    }
  }
}

package dev.appflow.kernel.process;

import dev.appflow.api.AppIds;
import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Kill;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The processes that an adapter has been given: the only ones that it reports, scores or kills.
 *
 * <p>Whoever started them owns their {@code oom_score_adj}, and says by it which are cached. Each
 * is held from the moment it is given, so nothing here reaches a later process with the same pid.
 * Not thread-safe.
 */
public final class AppProcesses implements AutoCloseable {
  /** Takes hold of the process that has a pid now, or says in its exception why it cannot. */
  public interface Holder {
    HeldProcess hold(int pid) throws IOException;
  }

  private static final int INIT_PID = 1;

  private final Path proc;
  private final Holder holder;
  private final Scorer scorer;
  private final int ownPid;
  private final Consumer<IOException> failures;

  /** Least recently used first. */
  private final List<AppProcess> processes = new ArrayList<>();

  private final Map<Integer, AppProcess> byPid = new ConcurrentHashMap<>();
  private @Nullable AppId onScreen;

  /**
   * Creates an empty set.
   *
   * @param failures told of each kill or score that the kernel refuses; the others go ahead
   */
  public AppProcesses(
      Path proc, Holder holder, Scorer scorer, int ownPid, Consumer<IOException> failures) {
    this.proc = proc;
    this.holder = holder;
    this.scorer = scorer;
    this.ownPid = ownPid;
    this.failures = failures;
  }

  /**
   * Takes a process as one of the app's. Giving it again changes nothing. Call {@link #reap} first,
   * as a dead process may have had this pid.
   *
   * @throws IOException with the reason, if it cannot be held or must never be killed
   */
  public void give(AppId app, int pid) throws IOException {
    if (pid == INIT_PID || pid == ownPid) {
      throw new IOException(pid == INIT_PID ? "it is init" : "it is this program itself");
    }
    AppProcess known = byPid.get(pid);
    if (known != null) {
      if (!known.app().equals(app)) {
        throw new IOException("it was already given as " + AppIds.describe(known.app()));
      }
      return;
    }
    AppProcess process = new AppProcess(app, holder.hold(pid), scorer, proc);
    try {
      process.open();
    } catch (IOException e) {
      process.close();
      throw e;
    }
    processes.add(process);
    byPid.put(pid, process);
    if (onScreen != null) {
      cameOnScreen(onScreen);
    }
  }

  /** Makes the app the most recently used, and safe from kills whatever its score. */
  public void cameOnScreen(AppId app) {
    onScreen = app;
    processes.sort((a, b) -> Boolean.compare(a.app().equals(app), b.app().equals(app)));
  }

  /**
   * Returns whether the app had a process at the last {@link #reap}, and it is not being killed.
   */
  public boolean isRunning(AppId app) {
    for (AppProcess process : processes) {
      if (process.app().equals(app) && !process.wasKilled()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the given process with this pid. Unlike the rest, any thread may call it. */
  public Optional<HeldProcess> held(int pid) {
    return Optional.ofNullable(byPid.get(pid)).map(process -> process.held);
  }

  /** Lets go of the processes that have ended. The cause is set only for those killed here. */
  public List<ProcessDied> reap() {
    List<ProcessDied> deaths = new ArrayList<>();
    for (Iterator<AppProcess> it = processes.iterator(); it.hasNext(); ) {
      AppProcess process = it.next();
      if (!process.held.isAlive()) {
        ProcessDied.Builder death =
            ProcessDied.newBuilder().setApp(process.app()).setPid(process.held.pid());
        if (process.wasKilled()) {
          death.setCause(DeathCause.DEATH_CAUSE_POLICY);
        }
        deaths.add(death.build());
        process.close();
        it.remove();
        byPid.remove(process.held.pid());
      }
    }
    return deaths;
  }

  /** Reads every process, with the score that its owner gave it. */
  public ProcessSnapshot snapshot() {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    for (AppProcess process : processes) {
      snapshot.addProcesses(process.read());
    }
    return snapshot.build();
  }

  /** Kills those of the victim's processes that are still its own and cached, and counts them. */
  public int kill(Kill kill) {
    AppId app = kill.getVictim().getApp();
    int killed = 0;
    for (ProcessInfo listed : kill.getVictim().getProcessesList()) {
      AppProcess process = byPid.get(listed.getPid());
      try {
        if (process != null
            && process.app().equals(app)
            && !app.equals(onScreen)
            && process.killIfCached()) {
          killed++;
        }
      } catch (IOException e) {
        failures.accept(e);
      }
    }
    return killed;
  }

  /**
   * Scores the ranked processes that are still cached from 999 down to 901, and gives the others
   * their owner's score back. 900 is left for one that has only just become cached.
   */
  public void rank(KillRanking ranking) {
    Map<AppProcess, Integer> scores = new LinkedHashMap<>();
    for (int place = 0; place < ranking.getAppsCount(); place++) {
      AppId app = ranking.getApps(place).getApp();
      for (ProcessInfo listed : ranking.getApps(place).getProcessesList()) {
        AppProcess process = byPid.get(listed.getPid());
        if (process != null && process.app().equals(app) && !app.equals(onScreen)) {
          scores.put(process, Math.max(OomScores.CACHED_MIN + 1, OomScores.CACHED_MAX - place));
        }
      }
    }
    for (AppProcess process : processes) {
      Integer score = scores.get(process);
      try {
        if (score != null) {
          process.overrideScore(score);
        } else if (!process.app().equals(onScreen)) { // Its owner is about to write it.
          process.restoreScore();
        }
      } catch (IOException e) {
        failures.accept(e);
      }
    }
  }

  /** Gives every process its owner's score back, and lets go of it. */
  @Override
  public void close() {
    onScreen = null;
    rank(KillRanking.getDefaultInstance());
    processes.forEach(AppProcess::close);
    processes.clear();
    byPid.clear();
  }
}

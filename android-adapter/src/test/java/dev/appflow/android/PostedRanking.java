package dev.appflow.android;

import static dev.appflow.android.aosp.Members.inert;

import dev.appflow.android.aosp.Outside;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The service's side of a {@link ScoreBoard}, for tests of the hook alone. */
public final class PostedRanking {
  public static final long STALE_AFTER_MS = ScoreBoard.STALE_AFTER_MS;

  public final AtomicInteger wakeUps = new AtomicInteger();
  private final Health health = new Health(inert(Device.class));
  public final ScoreBoard board =
      new ScoreBoard(Outside.CLOCK_MS::get, wakeUps::incrementAndGet, health);

  public void post(RunningProcesses snapshot, List<Integer> firstVictimFirst) {
    List<RunningProcess> victims =
        firstVictimFirst.stream()
            .flatMap(pid -> snapshot.oldestFirst().stream().filter(p -> p.pid() == pid))
            .toList();
    board.catchUp();
    board.post(new ScoreTable(snapshot, CachedScores.of(victims)));
  }

  public void guideSwap() {
    board.setGuidesSwap(true);
  }

  public void withdraw() {
    board.withdraw();
  }

  public long staleRankings() {
    return health.get(Counter.STALE_RANKINGS);
  }

  public Throwable fault() {
    return board.takeFault();
  }
}

package dev.appflow.android.aosp;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The other end of ProcessList's socket: it knows only the packets that it is sent. */
public final class Lmkd {
  private static final int PROCPRIO = 1;
  private static final int PROCS_PRIO = 11;

  /** By pid, in the order in which each got its score. */
  private final Map<Integer, Integer> scores = new LinkedHashMap<>();

  private int updates;

  public Lmkd() {
    Outside.answer("ProcessList.writeLmkd", arguments -> receive((ByteBuffer) arguments[0]));
  }

  /** Returns the cached pids as it would kill them: by score, then the longest at that score. */
  public synchronized List<Integer> killOrder() {
    return scores.keySet().stream()
        .filter(pid -> scores.get(pid) >= 900)
        .sorted(Comparator.comparing(scores::get).reversed())
        .toList();
  }

  public synchronized Map<Integer, Integer> scores() {
    return new TreeMap<>(scores);
  }

  public synchronized int updates() {
    return updates;
  }

  public synchronized void remove(int pid) {
    scores.remove(pid);
  }

  private synchronized boolean receive(ByteBuffer written) {
    ByteBuffer packet = written.duplicate().flip();
    int command = packet.getInt();
    while ((command == PROCPRIO || command == PROCS_PRIO) && packet.hasRemaining()) {
      int pid = packet.getInt();
      packet.getInt(); // The uid.
      scores.remove(pid);
      scores.put(pid, packet.getInt());
      updates++;
      if (command == PROCS_PRIO) {
        packet.getInt(); // The type of process.
      }
    }
    return true;
  }
}

package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.logcat.Kill.Killer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.RandomAccess;

/** A log's kills, joined with what other lines say of each victim. Each is built when asked for. */
final class Kills extends AbstractList<Kill> implements RandomAccess {
  /** The kernel keeps this much of a name, and Android gives it the end. */
  private static final int KERNEL_NAME_LENGTH = 15;

  private static final long MAX_DYING_MS = 10_000;
  private static final int NONE = PidTable.NONE;

  private final Chronicle chronicle;
  private final Map<String, String> packages = new HashMap<>();

  // For each kill, positions in the chronicle.
  private final int[] positions;
  private final int[] restarts;
  private final int[] pssSamples;

  Kills(Chronicle chronicle) {
    this.chronicle = chronicle;
    int count =
        Arrays.stream(EventType.values())
            .filter(EventType::isKill)
            .mapToInt(chronicle::count)
            .sum();
    positions = new int[count];
    restarts = new int[count];
    pssSamples = new int[count];
    Arrays.fill(restarts, NONE);
    if (count > 0) {
      nameVictims();
      link();
    }
  }

  @Override
  public int size() {
    return positions.length;
  }

  @Override
  public Kill get(int index) {
    Event kill = chronicle.get(positions[index]);
    int pss = pssSamples[index];
    return new Kill(
        kill.timeMs() < 0 ? OptionalLong.empty() : OptionalLong.of(kill.timeMs()),
        killer(kill.type()),
        userOf(kill),
        kill.pid(),
        kill.name(),
        packages.computeIfAbsent(kill.name(), Kills::upToColon),
        kill.adj() == Event.UNKNOWN ? OptionalInt.empty() : OptionalInt.of(kill.adj()),
        kill.detail(),
        bytes(kill.value()),
        bytes(kill.extra()),
        pss == NONE ? OptionalLong.empty() : bytes(chronicle.get(pss).value()),
        restarts[index] == NONE
            ? Optional.empty()
            : Optional.of(restart(kill, chronicle.get(restarts[index]))));
  }

  /** Completes the names that the kernel cut or killinfo left out, from lines with the same pid. */
  private void nameVictims() {
    PidTable latest = new PidTable();
    Map<String, Integer> longNames = new HashMap<>();
    boolean anyCut =
        chronicle.count(EventType.KERNEL_KILL) + chronicle.count(EventType.OOM_KILL) > 0;
    for (int i = 0, index = 0; i < chronicle.size(); i++) {
      Event event = chronicle.get(i);
      if (event.pid() == 0 && !event.type().isKill()) {
        continue;
      }
      int earlier = latest.get(event.pid());
      if (earlier != NONE && chronicle.get(earlier).pid() == event.pid()) {
        shareName(chronicle.get(earlier), event);
      }
      latest.put(event.pid(), i);
      if (event.type().isKill()) {
        positions[index++] = i;
      }
      if (anyCut && event.name().length() > KERNEL_NAME_LENGTH) {
        longNames.putIfAbsent(event.name(), i);
      }
    }
    nameByEnding(longNames);
  }

  private static void shareName(Event earlier, Event later) {
    if (later.type().isKill() && earlier.type() != EventType.DEATH && !earlier.type().isKill()) {
      complete(later, earlier);
    } else if (earlier.type().isKill()
        && later.type() == EventType.DEATH
        && Math.abs(later.timeMs() - earlier.timeMs()) <= MAX_DYING_MS) {
      complete(earlier, later);
    }
  }

  private static void complete(Event kill, Event witness) {
    if (witness.name().endsWith(kill.name())) {
      kill.nameAs(witness);
      kill.user(kill.user() == Event.UNKNOWN ? witness.user() : kill.user());
    }
  }

  /** A pid may be in no other line. Then a name will do if no other process ends the same way. */
  private void nameByEnding(Map<String, Integer> longNames) {
    Map<String, Integer> byEnding = new HashMap<>();
    longNames.forEach(
        (name, position) ->
            byEnding.merge(
                name.substring(name.length() - KERNEL_NAME_LENGTH), position, (a, b) -> NONE));
    for (int i = 0; i < positions.length && !byEnding.isEmpty(); i++) {
      Event kill = chronicle.get(positions[i]);
      int witness = byEnding.getOrDefault(kill.name(), NONE);
      if (witness != NONE
          && (kill.type() == EventType.KERNEL_KILL || kill.type() == EventType.OOM_KILL)) {
        kill.nameAs(chronicle.get(witness));
      }
    }
  }

  /** Finds each victim's last PSS sample and its next start. */
  private void link() {
    PidTable samples = new PidTable();
    Map<String, Integer> dead = new HashMap<>();
    int firstRelevant = 0;
    for (int i = 0, index = 0; i < chronicle.size(); i++) {
      Event event = chronicle.get(i);
      firstRelevant = chronicle.startsOver(i) ? i : firstRelevant;
      Integer ended = null;
      if (event.type() == EventType.PSS) {
        samples.put(event.pid(), i);
      } else if (event.type() == EventType.PROCESS_START) {
        ended = dead.remove(keyOf(event));
        if (!event.detail().isEmpty()) {
          packages.put(event.name(), packageOf(event));
        }
      } else if (event.type().isKill()) {
        int sample = samples.get(event.pid());
        boolean sampled = sample >= firstRelevant && isSameProcess(chronicle.get(sample), event);
        pssSamples[index] = sampled ? sample : NONE;
        ended = event.name().isEmpty() ? null : dead.put(keyOf(event), index);
        index++;
      }
      if (ended != null
          && positions[ended] >= firstRelevant
          && chronicle.get(positions[ended]).pid() != event.pid()) {
        restarts[ended] = i;
      }
    }
  }

  /** Several apps start WebView's processes under one name, which stay WebView's. */
  private static String packageOf(Event start) {
    return start.name().indexOf(':') < 0 ? start.detail() : upToColon(start.name());
  }

  private static boolean isSameProcess(Event one, Event other) {
    return one.pid() == other.pid() && one.name().equals(other.name());
  }

  private static Restart restart(Event kill, Event next) {
    return new Restart(
        kill.timeMs() < 0 ? -1 : next.timeMs() - kill.timeMs(),
        next.type() == EventType.PROCESS_START ? next.cause() : Restart.Cause.UNSEEN);
  }

  private static Killer killer(EventType type) {
    return switch (type) {
      case LMKD_KILL -> Killer.LMKD;
      case KERNEL_KILL -> Killer.KERNEL_LMK;
      case OOM_KILL -> Killer.KERNEL_OOM;
      default -> Killer.ACTIVITY_MANAGER;
    };
  }

  private static String keyOf(Event event) {
    return userOf(event) == 0 ? event.name() : event.user() + "/" + event.name();
  }

  private static int userOf(Event event) {
    return Math.max(0, event.user());
  }

  private static String upToColon(String process) {
    int colon = process.indexOf(':');
    return colon < 0 ? process : process.substring(0, colon);
  }

  private static OptionalLong bytes(int kib) {
    return kib == Event.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(kib * 1024L);
  }
}

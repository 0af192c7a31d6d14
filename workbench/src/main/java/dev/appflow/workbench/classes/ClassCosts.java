package dev.appflow.workbench.classes;

import java.util.Map;

/** What a class costs to keep and to load: as the user measured it, or else as assumed. */
public record ClassCosts(Map<String, Long> bytes, Map<String, Double> loadMicros) {
  public static final ClassCosts NONE = new ClassCosts(Map.of(), Map.of());

  // All three are assumed: round figures that no device has confirmed.
  public static final long ASSUMED_BYTES = 2000;
  public static final long ASSUMED_MICROS_PER_CLASS = 50;
  public static final long ASSUMED_MICROS_PER_KB = 25;

  /** Keeps the sum of all gains, in picoseconds, within a long. */
  public static final long MAX_LOAD_MICROS = 1_000_000;

  long bytes(String name, ClassFacts facts) {
    return bytes.getOrDefault(name, facts.fileBytes() > 0 ? facts.fileBytes() : ASSUMED_BYTES);
  }

  double loadMicros(String name, ClassFacts facts) {
    double assumed = ASSUMED_MICROS_PER_CLASS + ASSUMED_MICROS_PER_KB * (bytes(name, facts) / 1e3);
    return loadMicros.getOrDefault(name, Math.min(assumed, MAX_LOAD_MICROS));
  }
}

package dev.appflow.workbench.dump.dumpsys;

import com.google.common.collect.ImmutableSet;
import java.util.Arrays;

/** A band of {@code oom_score_adj}, most important first, with the names that dumpsys gives it. */
public enum Tier {
  NATIVE(-1000, "Native", "native", "ntv"),
  SYSTEM(-900, "System", "sys"),
  PERSISTENT(-800, "Persistent", "pers"),
  PERSISTENT_SERVICE(-700, "Persistent Service", "persvc", "psvc"),
  FOREGROUND(0, "Foreground", "fore", "fg"),
  VISIBLE(100, "Visible", "vis"),
  PERCEPTIBLE(200, "Perceptible", "percept", "prcp"),
  PERCEPTIBLE_MEDIUM(225, "Perceptible Medium", "perceptm", "prcm"),
  PERCEPTIBLE_LOW(250, "Perceptible Low", "perceptl", "prcl"),
  BACKUP(300, "Backup", "backup", "bkup"),
  HEAVY_WEIGHT(400, "Heavy Weight", "heavy", "hvy"),
  SERVICE(500, "A Services", "servicea", "svc"),
  HOME(600, "Home", "home"),
  PREVIOUS(700, "Previous", "prev"),
  OLD_SERVICE(800, "B Services", "serviceb", "svcb"),
  CACHED(900, "Cached", "cached", "cch"),

  /**
   * A vendor's own tier, none in the dump, or the score of a process that has not been given one.
   */
  UNKNOWN(1001);

  private final int minScore;
  private final ImmutableSet<String> names;

  Tier(int minScore, String... names) {
    this.minScore = minScore;
    this.names = ImmutableSet.copyOf(names);
  }

  public int minScore() {
    return minScore;
  }

  public static Tier ofScore(int score) {
    Tier found = NATIVE;
    for (Tier tier : values()) {
      found = score >= tier.minScore ? tier : found;
    }
    return found;
  }

  static Tier named(String name) {
    return Arrays.stream(values()).filter(t -> t.names.contains(name)).findFirst().orElse(UNKNOWN);
  }
}

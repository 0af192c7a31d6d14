package dev.appflow.workbench.classes;

import java.util.Collection;
import java.util.Map;

/**
 * How profman picks classes to preload: by how many packages use them, whatever they cost and
 * however often the packages are launched.
 *
 * @param thresholdPercent its {@code --preloaded-class-threshold}
 * @param specialPackages its {@code --special-package}: another threshold for what each one uses
 */
public record AospRule(int thresholdPercent, Map<String, Integer> specialPackages) {
  public static final int DEFAULT_PERCENT = 10;

  /** As in profman, the share is of the packages that use the most used class, not of them all. */
  boolean admits(Collection<String> users, int mostUsers) {
    int percent = thresholdPercent;
    for (String user : users) {
      percent = Math.min(percent, specialPackages.getOrDefault(user, percent));
    }
    return 100L * users.size() >= (long) percent * mostUsers;
  }
}

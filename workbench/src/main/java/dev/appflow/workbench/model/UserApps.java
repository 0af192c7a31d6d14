package dev.appflow.workbench.model;

import java.util.regex.Pattern;

/** Names the apps of several Android users in one history, as dumpsys meminfo does. */
public final class UserApps {
  private static final Pattern USER = Pattern.compile(" \\(user \\d+\\)$");

  private UserApps() {}

  public static String of(int user, String packageName) {
    return user == 0 ? packageName : packageName + " (user " + user + ")";
  }

  public static String withoutUser(String name) {
    return USER.matcher(name).replaceFirst("");
  }
}

package dev.appflow.api;

import dev.appflow.proto.AppId;
import java.util.Comparator;

/** Helpers for {@link AppId}. Thread-safe. */
public final class AppIds {
  /** By user, then package: the tie-break that keeps decisions free of hash order. */
  public static final Comparator<AppId> ORDER =
      Comparator.comparingInt(AppId::getUserId).thenComparing(AppId::getPackageName);

  private AppIds() {}

  /** Returns the id of a package as the given Android user has it. */
  public static AppId of(int userId, String packageName) {
    return AppId.newBuilder().setUserId(userId).setPackageName(packageName).build();
  }

  /** Returns a name for logs, such as {@code u10/com.example.mail}. */
  public static String describe(AppId app) {
    return "u" + app.getUserId() + "/" + app.getPackageName();
  }
}

package dev.appflow.workbench.explain;

import com.google.protobuf.Message;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.RangeList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the apps that a message names. */
public final class Mentions {
  private Mentions() {}

  /** Returns them in the order of the schema's fields: a ranking's first victim first. */
  public static Set<AppId> in(Message message) {
    Set<AppId> apps = new LinkedHashSet<>();
    collect(message, apps);
    return apps;
  }

  private static void collect(Object value, Set<AppId> apps) {
    if (value instanceof AppId app) {
      apps.add(app);
    } else if (value instanceof LaunchProfile profile) {
      apps.add(profile.getApp());
    } else if (value instanceof List<?> items) {
      items.forEach(item -> collect(item, apps));
    } else if (value instanceof Message message && !(value instanceof RangeList)) {
      message.getAllFields().values().forEach(field -> collect(field, apps));
    }
  }
}

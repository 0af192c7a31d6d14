package dev.appflow.reclaim;

import dev.appflow.proto.AppBytes;
import dev.appflow.proto.AppId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Converts bytes by app to and from a checkpoint's form, in order. */
final class AppAmounts {
  private AppAmounts() {}

  static List<AppBytes> checkpoint(Map<AppId, Long> bytesByApp) {
    List<AppBytes> saved = new ArrayList<>();
    bytesByApp.forEach(
        (app, bytes) -> saved.add(AppBytes.newBuilder().setApp(app).setBytes(bytes).build()));
    return saved;
  }

  static void restore(List<AppBytes> saved, Map<AppId, Long> bytesByApp) {
    saved.forEach(amount -> bytesByApp.put(amount.getApp(), amount.getBytes()));
  }
}

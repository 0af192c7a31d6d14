package dev.appflow.kill;

import static dev.appflow.api.internal.BoundedMaps.putNewest;

import dev.appflow.proto.AppHabits;
import dev.appflow.proto.AppId;
import dev.appflow.proto.KillRankerCheckpoint;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bounded set of {@link AppRecord}s. */
final class AppRecords {
  private final int capacity;

  /** Least recently launched first. */
  private final Map<AppId, AppRecord> records = new LinkedHashMap<>();

  AppRecords(int capacity, List<AppHabits> stored) {
    this.capacity = capacity;
    for (AppHabits habits : stored) {
      putNewest(records, habits.getApp(), AppRecord.from(habits), capacity);
    }
  }

  @Nullable AppRecord find(AppId app) {
    return records.get(app);
  }

  AppRecord findOrAdd(AppId app) {
    AppRecord record = records.get(app);
    if (record == null) {
      record = new AppRecord();
      putNewest(records, app, record, capacity);
    }
    return record;
  }

  void countLaunch(AppId app) {
    putNewest(records, app, findOrAdd(app), capacity);
    records.values().forEach(AppRecord::ageRestarts);
  }

  void forget(AppId app) {
    records.remove(app);
  }

  List<AppHabits> toState() {
    List<AppHabits> state = new ArrayList<>();
    records.forEach((app, record) -> state.add(record.toHabits(app)));
    return state;
  }

  List<KillRankerCheckpoint.AppRecord> checkpoint() {
    return records.values().stream().map(AppRecord::checkpoint).toList();
  }

  void restore(List<KillRankerCheckpoint.AppRecord> saved) {
    Iterator<KillRankerCheckpoint.AppRecord> next = saved.iterator();
    records.values().forEach(record -> record.restore(next.next()));
  }
}

package dev.appflow.android;

import dev.appflow.api.Validation;
import dev.appflow.engine.LearnedStates;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LearnedState;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What has been learned of the running users, between one engine and the next. A user's part is
 * stored only while they are unlocked, and leaves memory when they stop.
 */
final class UserStates {
  private final Device device;
  private final DevicePaths paths;
  private final Health health;
  private final Map<Integer, StateFile> unlocked = new TreeMap<>();
  private final Set<Integer> stopped = new TreeSet<>();
  private LearnedState learned = LearnedStates.EMPTY;

  UserStates(Device device, DevicePaths paths, Health health) {
    this.device = device;
    this.paths = paths;
    this.health = health;
  }

  LearnedState learned() {
    return learned;
  }

  Set<Integer> unlockedUsers() {
    return unlocked.keySet();
  }

  Set<Integer> stoppedUsers() {
    return Set.copyOf(stopped);
  }

  void update(LearnedState latest) {
    learned = Validation.checkState(latest);
  }

  void start(int userId) {
    stopped.remove(userId);
  }

  void unlock(int userId) {
    start(userId);
    if (!unlocked.containsKey(userId)) {
      StateFile file = new StateFile(paths.userDir(userId), health);
      learned = LearnedStates.merge(learned, partOf(userId, file.load()));
      unlocked.put(userId, file);
    }
  }

  void stop(int userId) {
    stopped.add(userId);
    StateFile file = unlocked.remove(userId);
    if (file != null) {
      file.save(partOf(userId, learned));
    }
    forget(app -> app.getUserId() == userId);
  }

  void save() {
    unlocked.forEach((userId, file) -> file.save(partOf(userId, learned)));
  }

  /** Forgets apps whose removal was missed, as it is while their user is stopped. */
  void forgetUninstalled() {
    Set<AppId> gone =
        LearnedStates.apps(learned).stream()
            .filter(app -> device.installedApp(app.getUserId(), app.getPackageName()).isEmpty())
            .collect(Collectors.toSet());
    if (!gone.isEmpty()) {
      forget(gone::contains);
      save();
    }
  }

  void forget(Predicate<AppId> apps) {
    learned = LearnedStates.retain(learned, apps.negate());
  }

  /** Forgets a user's apps, and deletes their files. */
  void erase(int userId) throws IOException {
    StateFile file = unlocked.get(userId);
    if (file == null) {
      throw new IOException("user " + userId + " is not unlocked");
    }
    file.delete();
    forget(app -> app.getUserId() == userId);
  }

  private static LearnedState partOf(int userId, LearnedState whole) {
    LearnedState part = LearnedStates.retain(whole, app -> app.getUserId() == userId);
    if (LearnedStates.apps(part).isEmpty()) {
      return LearnedStates.EMPTY;
    }
    // The image's profiles are read from the image, so that an update replaces them.
    return part.toBuilder()
        .clearProfiles()
        .addAllProfiles(
            part.getProfilesList().stream().filter(p -> !ShippedProfiles.isShipped(p)).toList())
        .build();
  }
}

package dev.appflow.engine;

import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.RestartStateCheckpoint;
import java.util.LinkedHashMap;
import java.util.Map;

/** Puts the engine's restart state into a checkpoint without a second copy of its profiles. */
final class RestartStates {
  private RestartStates() {}

  static RestartStateCheckpoint checkpoint(LearnedState restart, LearnedState learned) {
    Map<AppId, Integer> indexes = new LinkedHashMap<>();
    for (int i = 0; i < learned.getProfilesCount(); i++) {
      indexes.put(learned.getProfiles(i).getApp(), i);
    }
    RestartStateCheckpoint.Builder saved =
        RestartStateCheckpoint.newBuilder().setWithoutProfiles(restart.toBuilder().clearProfiles());
    for (LaunchProfile profile : restart.getProfilesList()) {
      Integer index = indexes.get(profile.getApp());
      RestartStateCheckpoint.Profile.Builder entry = RestartStateCheckpoint.Profile.newBuilder();
      saved.addProfiles(
          index != null && learned.getProfiles(index).equals(profile)
              ? entry.setLearnedIndex(index)
              : entry.setOutdated(profile));
    }
    return saved.build();
  }

  static LearnedState restore(RestartStateCheckpoint saved, LearnedState learned) {
    LearnedState.Builder restart = saved.getWithoutProfiles().toBuilder();
    for (RestartStateCheckpoint.Profile entry : saved.getProfilesList()) {
      restart.addProfiles(
          entry.hasOutdated() ? entry.getOutdated() : learned.getProfiles(entry.getLearnedIndex()));
    }
    return restart.build();
  }
}

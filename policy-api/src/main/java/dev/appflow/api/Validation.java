package dev.appflow.api;

import dev.appflow.api.internal.Internal;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.ForecastState;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.StorageProfile;

/**
 * Checks messages where they enter. Each method throws {@link InvalidMessageException} for the
 * first field that is wrong; what passes cannot overflow the components' arithmetic. Thread-safe.
 */
public final class Validation {
  private Validation() {}

  /** Returns the config, if it is valid. */
  public static Config checkConfig(Config config) {
    ConfigRules.check(config);
    return config;
  }

  /** Returns the storage profile, if it is valid. */
  @Internal
  public static StorageProfile checkStorage(StorageProfile storage) {
    ConfigRules.checkStorage("storage.", storage);
    return storage;
  }

  /** Returns the event, if it is valid. */
  public static Event checkEvent(Event event) {
    EventRules.check(event);
    return event;
  }

  /** Returns the launch profile, if it is valid. */
  public static LaunchProfile checkProfile(LaunchProfile profile) {
    EventRules.checkProfile(profile);
    return profile;
  }

  /** Returns the state, if it is valid and of a format that this release reads. */
  public static LearnedState checkState(LearnedState state) {
    StateRules.check(state);
    return state;
  }

  /** Returns the checkpoint, if it is valid and of a format that this release reads. */
  public static Checkpoint checkCheckpoint(Checkpoint checkpoint) {
    CheckpointRules.check(checkpoint);
    return checkpoint;
  }

  /** Returns the kill ranker's part of a state, if it is valid. */
  @Internal
  public static KillRankerState checkKillRankerState(KillRankerState state) {
    StateRules.checkKillRanker(state);
    return state;
  }

  /** Returns the forecast's part of a state, if it is valid. */
  @Internal
  public static ForecastState checkForecastState(ForecastState state) {
    ForecastRules.check(state);
    return state;
  }

  /** Returns the relaunch-distance ranker's part of a state, if it is valid. */
  @Internal
  public static CalibratedRankerState checkCalibratedRankerState(CalibratedRankerState state) {
    StateRules.checkDistances(state);
    return state;
  }
}

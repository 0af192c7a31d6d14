package dev.appflow.examples;

import dev.appflow.api.AppIds;
import dev.appflow.api.Explanations;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Booted;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.MemorySample;
import java.io.IOException;
import java.util.List;

/** A vehicle starts, and loads its driver's usual apps whole before they are asked for. */
public final class Ignition {
  private static final Config CONFIG = Config.getDefaultInstance();

  private Ignition() {}

  public static void main(String[] args) throws IOException {
    byte[] stored = earlierTrips().toByteArray();

    var engine = PolicyEngine.create(CONFIG, LearnedState.parseFrom(stored));
    engine.onEvent(at(0).setBooted(Booted.getDefaultInstance()).build());
    var memory = MemorySample.newBuilder().setFreeBytes(3000L << 20).setFileBytes(600 << 20);
    for (var decision :
        engine.onEvent(at(100).setMemorySample(memory).build()).getDecisionsList()) {
      if (decision.hasPreload()) {
        System.out.println(Explanations.explain(decision));
      }
    }
  }

  private static LearnedState earlierTrips() {
    var engine = PolicyEngine.create(CONFIG);
    engine.onEvent(at(0).setLaunchProfile(Profiles.of("navigation", 300 << 20)).build());
    engine.onEvent(at(0).setLaunchProfile(Profiles.of("music", 100 << 20)).build());
    engine.onEvent(at(0).setLaunchProfile(Profiles.of("game", 250 << 20)).build());
    List<String> trip = List.of("navigation", "music", "navigation", "phone");
    for (int i = 0; i < 60; i++) {
      var app = AppIds.of(0, i == 3 ? "game" : trip.get(i % trip.size()));
      long nowMs = 600_000L * i;
      engine.onEvent(at(nowMs).setLaunchStarted(LaunchStarted.newBuilder().setApp(app)).build());
      engine.onEvent(
          at(nowMs + 900).setLaunchFinished(LaunchFinished.newBuilder().setApp(app)).build());
    }
    return engine.learnedState();
  }

  private static Event.Builder at(long timeMs) {
    return Event.newBuilder().setTimeMs(timeMs);
  }
}

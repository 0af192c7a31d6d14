package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.AppSwitch.Mark;

/** A part of a launch, named for the moment that ends it. */
public enum Stage {
  INTENT("intent", Mark.INTENT),
  PROCESS_START("process start", Mark.PROCESS_START),
  ATTACH("attach", Mark.ATTACH),

  /** In a cold launch, this includes loading the app and its Application.onCreate. */
  ON_CREATE("onCreate", Mark.ON_CREATE),

  RESUME("resume", Mark.ON_RESUME),
  FIRST_FRAME("first frame", Mark.FIRST_FRAME);

  private final String label;
  final Mark end;

  Stage(String label, Mark end) {
    this.label = label;
    this.end = end;
  }

  public String label() {
    return label;
  }

  boolean isPartOf(LaunchKind kind) {
    return switch (this) {
      case PROCESS_START, ATTACH -> kind == LaunchKind.COLD || kind == LaunchKind.UNKNOWN;
      case ON_CREATE -> kind != LaunchKind.HOT;
      default -> true;
    };
  }
}

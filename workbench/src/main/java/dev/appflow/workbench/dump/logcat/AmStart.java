package dev.appflow.workbench.dump.logcat;

import java.util.OptionalLong;

/**
 * One result of {@code am start -W}.
 *
 * @param activity the class that was shown, in full
 * @param totalMs its TotalTime, or empty if it timed out or nothing was drawn
 * @param wasInFront whether the app was already showing, so that nothing was launched
 */
public record AmStart(
    String packageName,
    String activity,
    StartState state,
    OptionalLong totalMs,
    boolean wasInFront) {}

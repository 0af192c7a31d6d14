package dev.appflow.workbench.timeline;

import java.util.OptionalLong;

/**
 * One app's launches and the kills of its processes.
 *
 * @param peakPssBytes the largest sample of its main process
 */
public record AppSummary(
    App app, LaunchGroup launches, KillCount kills, OptionalLong peakPssBytes) {}

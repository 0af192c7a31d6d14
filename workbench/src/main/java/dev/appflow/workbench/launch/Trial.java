package dev.appflow.workbench.launch;

import dev.appflow.workbench.launch.PlanFiles.Residency;
import org.jspecify.annotations.Nullable;

/**
 * One timed start.
 *
 * @param beforeMs the time spent loading beforehand, which {@code launchMs} leaves out
 * @param afterEviction null for a warm start
 * @param storageBytes read from storage during the launch, by anything on the machine
 * @param preload null unless the start was planned
 */
public record Trial(
    Start start,
    double launchMs,
    double beforeMs,
    @Nullable Residency afterEviction,
    Residency atStart,
    Residency atEnd,
    long storageBytes,
    PlannedLaunch.@Nullable Result preload) {}

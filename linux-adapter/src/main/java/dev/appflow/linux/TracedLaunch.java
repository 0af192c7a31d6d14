package dev.appflow.linux;

import dev.appflow.proto.LaunchProfile;

/**
 * What one traced launch read, and what the recording could not see.
 *
 * @param partlyHiddenProcesses those that run 32-bit code or forbid inspection, as a sandbox may
 * @param lingeringProcesses those left running after the program had exited
 * @param transientFiles files left out because the launch wrote or deleted them
 */
public record TracedLaunch(
    LaunchProfile profile,
    Program.Ending ending,
    int processes,
    int partlyHiddenProcesses,
    int lingeringProcesses,
    int transientFiles) {}

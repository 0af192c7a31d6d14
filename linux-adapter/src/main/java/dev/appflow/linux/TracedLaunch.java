package dev.appflow.linux;

import dev.appflow.proto.LaunchProfile;
import java.util.Map;

/**
 * What one traced launch read, and what the recording could not see.
 *
 * @param partlyHiddenProcesses those that run 32-bit code or forbid inspection, as a sandbox may
 * @param lingeringProcesses those left running after the program had exited
 * @param misnamedFiles files left out because their names are not UTF-8
 * @param transientBytes by path, the reads left out because the launch wrote or deleted them
 */
public record TracedLaunch(
    LaunchProfile profile,
    Program.Ending ending,
    int processes,
    int partlyHiddenProcesses,
    int lingeringProcesses,
    int misnamedFiles,
    Map<String, Long> transientBytes) {}

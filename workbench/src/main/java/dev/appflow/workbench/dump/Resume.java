package dev.appflow.workbench.dump;

/**
 * An activity came to the front.
 *
 * @param timeMs the device's wall clock, read as if it were UTC
 * @param activity its class's full name, or empty if the capture does not say
 */
public record Resume(long timeMs, int user, String packageName, String activity) {}

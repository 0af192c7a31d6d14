package dev.appflow.workbench.model;

/**
 * The size of one app.
 *
 * @param assumed whether the size was drawn from a class, for want of a figure for this app
 * @param seed decides everything else about it that is random
 */
public record AppSpec(
    String name,
    long anonBytes,
    long fileBytes,
    long smallFileBytes,
    long cpuUs,
    long growthBytes,
    JavaHeap javaHeap,
    boolean large,
    boolean assumed,
    long seed) {}

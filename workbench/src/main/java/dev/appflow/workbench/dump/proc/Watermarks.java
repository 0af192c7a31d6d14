package dev.appflow.workbench.dump.proc;

/** The free memory that the kernel keeps, summed over zones, without any passing boost. */
public record Watermarks(long minBytes, long lowBytes, long highBytes) {}

package dev.appflow.workbench.tune;

/** One setup, and how the searched launches went under it. */
public record Trial(Point point, Score score) {}

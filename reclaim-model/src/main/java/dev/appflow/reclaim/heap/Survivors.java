package dev.appflow.reclaim.heap;

import java.util.BitSet;

/** The result of one collection. It speaks only of objects that existed then. Immutable. */
public final class Survivors {
  /** How much was traced, and why. */
  public enum Scope {
    /** Background objects, and the foreground objects on dirty cards. */
    BACKGROUND_ONLY,

    /** Everything, because the runtime asked. */
    FULL_ON_REQUEST,

    /** Everything, because so many cards were dirty. */
    FULL_FOR_DIRTY_CARDS,

    /** Everything, because so much had survived the collection before. */
    FULL_FOR_GROWTH
  }

  private final Scope scope;
  private final BitSet traced;
  private final BitSet presumed;
  private final int foregroundVisited;
  private final int backgroundVisited;

  Survivors(
      Scope scope, BitSet traced, BitSet presumed, int foregroundVisited, int backgroundVisited) {
    this.scope = scope;
    this.traced = traced;
    this.presumed = presumed;
    this.foregroundVisited = foregroundVisited;
    this.backgroundVisited = backgroundVisited;
  }

  /** Returns how much of the heap was traced. */
  public Scope scope() {
    return scope;
  }

  /** Whether an object must be kept. Every other must be freed before its number is used again. */
  public boolean contains(int object) {
    return traced.get(object) || presumed.get(object);
  }

  /** How many foreground objects were read; each may have cost a swap-in. */
  public int foregroundVisited() {
    return foregroundVisited;
  }

  /** Returns how many background objects were read. */
  public int backgroundVisited() {
    return backgroundVisited;
  }
}

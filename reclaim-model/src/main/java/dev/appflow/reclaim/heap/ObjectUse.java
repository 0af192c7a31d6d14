package dev.appflow.reclaim.heap;

import java.util.function.IntPredicate;

/**
 * What a runtime knows of its objects, and a graph alone does not show.
 *
 * @param isYoung allocated in the foreground since the last collection
 * @param isInUse read by the app itself since it went to the background
 */
public record ObjectUse(IntPredicate isYoung, IntPredicate isInUse) {
  /** No object is young or in use, as when only a heap dump is known. */
  public static final ObjectUse UNKNOWN = new ObjectUse(object -> false, object -> false);
}

package dev.appflow.reclaim.heap;

import java.util.function.IntConsumer;

/**
 * A heap, as a runtime shows it to the policy. Objects are numbered from 0; numbers may have gaps,
 * and that of a freed object may be used again. The graph must not change during a call into the
 * policy.
 */
public interface ObjectGraph {
  /** One more than the highest number in use. */
  int objectLimit();

  /** Gives the objects that stacks, handles and other heaps refer to, in any order. */
  void forEachRoot(IntConsumer object);

  /**
   * Gives what an object keeps alive. A weak referent is not among them: the runtime clears those
   * that do not survive, and gives objects that await finalisation as roots.
   */
  void forEachReference(int object, IntConsumer referent);

  /** Is positive, and includes the header. Is asked only of objects that a trace has just read. */
  long sizeBytes(int object);
}

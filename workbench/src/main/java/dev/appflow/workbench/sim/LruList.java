package dev.appflow.workbench.sim;

/** An intrusive, circular list of chunks by age. */
final class LruList {
  private final Chunk ends = new Chunk(0, 0);
  private long bytes;

  /** Makes the chunk this list's newest, wherever it was. */
  void push(Chunk chunk) {
    if (chunk.list == this) {
      renew(chunk, chunk);
    } else {
      unlink(chunk);
      chunk.list = this;
      bytes += chunk.bytes;
      append(chunk, chunk);
    }
  }

  /** Makes a stretch of this list its newest part, in the same order. */
  void renew(Chunk oldest, Chunk newest) {
    oldest.older.newer = newest.newer;
    newest.newer.older = oldest.older;
    append(oldest, newest);
  }

  private void append(Chunk oldest, Chunk newest) {
    oldest.older = ends.older;
    newest.newer = ends;
    ends.older.newer = oldest;
    ends.older = newest;
  }

  static void unlink(Chunk chunk) {
    if (chunk.list != null) {
      chunk.older.newer = chunk.newer;
      chunk.newer.older = chunk.older;
      chunk.list.bytes -= chunk.bytes;
      chunk.list = null;
      // Or an evicted chunk would keep its neighbours, and theirs, from being collected.
      chunk.newer = chunk;
      chunk.older = chunk;
    }
  }

  boolean isEmpty() {
    return ends.newer == ends;
  }

  Chunk oldest() {
    return ends.newer;
  }

  long bytes() {
    return bytes;
  }

  /** Adds up the chunks one by one, to audit the running total. */
  long countBytes() {
    long total = 0;
    for (Chunk chunk = ends.newer; chunk != ends; chunk = chunk.newer) {
      total += chunk.bytes;
    }
    return total;
  }
}

package dev.appflow.workbench.input;

import java.util.Locale;

/**
 * How many of something may be kept, so that too many is a clear error and not a crash.
 *
 * @param things what is counted, in the plural
 */
public record HeapLimit(int most, String things) {
  static final String REMEDY = "give a smaller file, or a heap of up to JAVA_OPTS=-Xmx8g";

  private static final long SMALL_HEAP_BYTES = 256L << 20;
  private static final int MAX_SCALE = 32;

  /** Takes the number that fits a heap of 256 MB. A larger heap allows more, up to 8 GB. */
  public static HeapLimit inSmallHeap(int most, String things) {
    // The JVM reports a little less than it was given.
    long heaps = Math.round((double) Runtime.getRuntime().maxMemory() / SMALL_HEAP_BYTES);
    return new HeapLimit(most * (int) Math.max(1, Math.min(MAX_SCALE, heaps)), things);
  }

  /** Refuses the file if it has brought the count past the limit. */
  public void check(long count, String file) {
    if (count > most) {
      throw new InputException(file + ": " + problem());
    }
  }

  /** Returns the cause and the remedy, for a file that has more. */
  public String problem() {
    return String.format(Locale.ROOT, "is past the limit of %,d %s; %s", most, things, REMEDY);
  }
}

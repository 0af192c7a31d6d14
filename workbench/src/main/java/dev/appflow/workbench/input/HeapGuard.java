package dev.appflow.workbench.input;

/**
 * Refuses a file that fills the heap within every {@link HeapLimit}, as very long names can. The
 * JVM would collect garbage for a long time before it gave up, and could not name the file.
 */
final class HeapGuard {
  private static final double WORTH_COLLECTING = 0.88;
  private static final double FULL = 0.8;

  private HeapGuard() {}

  static void check(String file) {
    if (usedShare() > WORTH_COLLECTING) {
      System.gc();
      if (usedShare() > FULL) {
        throw new InputException(
            file + ": is past the limit of four fifths of the heap; " + HeapLimit.REMEDY);
      }
    }
  }

  private static double usedShare() {
    Runtime jvm = Runtime.getRuntime();
    return (double) (jvm.totalMemory() - jvm.freeMemory()) / jvm.maxMemory();
  }
}

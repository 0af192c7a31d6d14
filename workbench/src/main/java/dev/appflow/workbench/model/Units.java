package dev.appflow.workbench.model;

/** Converts the units of model files to those of the code. */
public final class Units {
  public static final int KIB = 1 << 10;
  public static final int MIB = 1 << 20;

  private Units() {}

  public static long bytes(double mib) {
    return Math.round(mib * MIB);
  }

  public static double mib(long bytes) {
    return (double) bytes / MIB;
  }

  /** Returns the microseconds that these bytes take at this rate. */
  public static long micros(long bytes, double mibPerSecond) {
    return Math.round(bytes * 1e6 / (mibPerSecond * MIB));
  }

  public static long percentOf(long amount, double percent) {
    return Math.round(amount * percent / 100);
  }
}

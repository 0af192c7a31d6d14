package dev.appflow.knapsack;

/** Exact comparison of products, and so of slopes, that may not fit in a long. */
final class Products {
  private Products() {}

  /** Compares {@code a * b} with {@code c * d}, as {@link Long#compare} would. */
  static int compare(long a, long b, long c, long d) {
    long leftHigh = Math.multiplyHigh(a, b);
    long rightHigh = Math.multiplyHigh(c, d);
    return leftHigh == rightHigh
        ? Long.compareUnsigned(a * b, c * d)
        : Long.compare(leftHigh, rightHigh);
  }

  /** Returns {@code whole * part / parts}, rounded down. It must fit, and none may be negative. */
  static long fraction(long whole, long part, long parts) {
    long quotient = 0;
    for (long bit = 1L << (Long.SIZE - 2); bit > 0; bit >>= 1) {
      if (compare(whole, part, quotient | bit, parts) >= 0) {
        quotient |= bit;
      }
    }
    return quotient;
  }
}

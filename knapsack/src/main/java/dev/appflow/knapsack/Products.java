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

  /** Whether {@code a * b >= c * d}. No factor may be {@link Long#MIN_VALUE}. */
  static boolean atLeast(long a, long b, long c, long d) {
    // A 128-bit subtraction, whose sign is the answer; unlike compare, it needs no branch.
    long left = a * b;
    long right = c * d;
    long borrow = ((~left & right) | (~(left ^ right) & (left - right))) >>> (Long.SIZE - 1);
    return Math.multiplyHigh(a, b) - Math.multiplyHigh(c, d) - borrow >= 0;
  }

  /** Returns {@code whole * part / parts}, rounded down. It must fit, and none may be negative. */
  static long fraction(long whole, long part, long parts) {
    long quotient = 0;
    for (long bit = 1L << (Long.SIZE - 2); bit > 0; bit >>= 1) {
      if (atLeast(whole, part, quotient | bit, parts)) {
        quotient |= bit;
      }
    }
    return quotient;
  }
}

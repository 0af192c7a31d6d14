package dev.appflow.api;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.AppId;

/** The single checks from which the rules are made. */
final class Bounds {
  static final long KIB = 1L << 10;
  static final long MIB = 1L << 20;
  static final long GIB = 1L << 30;

  /** Above any device's memory or file, and low enough that millions of them sum in a long. */
  static final long MAX_BYTES = 1L << 40;

  private static final int MAX_PACKAGE_CHARS = 1024;

  private Bounds() {}

  static void range(String field, long value, long min, long max) {
    if (value < min || value > max) {
      throw new InvalidMessageException(
          field, "is " + value + "; the allowed range is " + min + " to " + max);
    }
  }

  static void range(String field, double value, long min, long max) {
    if (!(value >= min && value <= max)) {
      throw new InvalidMessageException(
          field, "is " + value + "; the allowed range is " + min + " to " + max);
    }
  }

  static void version(String field, int found, StoredFormat format) {
    if (found > format.version()) {
      throw new InvalidMessageException(
          field,
          "is " + found + ", from a later release; this one reads up to " + format.version());
    }
    range(field, found, 1, format.version());
  }

  static void bytes(String field, long value) {
    range(field, value, 0, MAX_BYTES);
  }

  static void powerOfTwo(String field, long value, long min, long max) {
    if (value < min || value > max || Long.bitCount(value) != 1) {
      throw new InvalidMessageException(
          field,
          "is " + value + "; the allowed range is " + min + " to " + max + ", powers of two");
    }
  }

  static void app(String field, AppId app) {
    int length = app.getPackageName().length();
    // Tested first so that a valid id, the common case, builds no strings.
    if (app.getUserId() < 0 || length == 0 || length > MAX_PACKAGE_CHARS) {
      range(field + ".user_id", app.getUserId(), 0, Integer.MAX_VALUE);
      range(field + ".package_name length", length, 1, MAX_PACKAGE_CHARS);
    }
  }
}

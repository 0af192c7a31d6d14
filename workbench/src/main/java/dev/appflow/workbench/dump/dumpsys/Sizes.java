package dev.appflow.workbench.dump.dumpsys;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.util.OptionalLong;

/** The two ways in which dumpsys writes a size. */
final class Sizes {
  /** The digits of {@code 12,345K}, or of {@code 12345 kB} before Android 7, as a group. */
  static final String KIB = "(-?\\d[\\d,.]{0,16})";

  static final String KIB_UNIT = " ?(?:K|kB)";

  /** As in {@code 7.5MB}, {@code 7,5MB} or {@code 0.00}, as one group. */
  static final String ROUNDED = "(\\d{1,3}(?:[.,]\\d{1,2})?(?:[KMG]B)?)";

  /** No device comes near 1 TiB, and the engine takes no more. */
  private static final long MAX_KIB = 1L << 30;

  private static final CharMatcher SEPARATOR = CharMatcher.anyOf(",.");

  private Sizes() {}

  /** Returns the bytes in a match of {@link #KIB}, unless they are beyond belief. */
  static OptionalLong ofKib(String digits) {
    Long kib = Longs.tryParse(SEPARATOR.removeFrom(digits));
    return kib == null || kib < -MAX_KIB || kib > MAX_KIB
        ? OptionalLong.empty()
        : OptionalLong.of(kib * 1024);
  }

  /** Returns the bytes in a match of {@link #ROUNDED}. Android writes 0 until it has measured. */
  static OptionalLong ofRounded(String text) {
    int unitStart = text.endsWith("B") ? text.length() - 2 : text.length();
    int shift = text.endsWith("B") ? 10 * (1 + "KMG".indexOf(text.charAt(unitStart))) : 0;
    double number = Double.parseDouble(text.substring(0, unitStart).replace(',', '.'));
    return number == 0 ? OptionalLong.empty() : OptionalLong.of((long) (number * (1L << shift)));
  }

  static OptionalLong either(OptionalLong preferred, OptionalLong other) {
    return preferred.isPresent() ? preferred : other;
  }
}

package dev.appflow.workbench.input;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes text that looks the same compare the same, and text that is shown stay text. */
public final class Text {
  // Joiners stay: they change how emoji and Persian are drawn.
  private static final CharMatcher INVISIBLE =
      CharMatcher.anyOf("\ufeff\u200b\u2060\u200e\u200f\u00ad");
  private static final CharMatcher WIDE_SPACE =
      CharMatcher.anyOf("\u00a0\u202f\u3000").or(CharMatcher.inRange('\u2000', '\u200a'));
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  private Text() {}

  /** Composes accents (NFC), makes every space a plain one and removes invisible marks. */
  public static String clean(String text) {
    if (CharMatcher.ascii().matchesAllOf(text)) {
      return text;
    }
    String visible = WIDE_SPACE.replaceFrom(INVISIBLE.removeFrom(text), ' ');
    return Normalizer.normalize(visible, Normalizer.Form.NFC);
  }

  /** Spells out control and direction characters, which could forge lines or drive the terminal. */
  public static String printable(String text) {
    StringBuilder result = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
      if (Character.isISOControl(c) || reorders) {
        result.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        result.append(c);
      }
    }
    return result.toString();
  }

  /** Returns the text in lower case and without accents, for matching against known words. */
  public static String fold(String text) {
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    return ACCENTS.matcher(decomposed).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** As {@link #key}, but keeps accents: "Caméra" and "Camera" are both spelled correctly. */
  static String keyWithAccents(String text) {
    String lower = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return PUNCTUATION.matcher(lower).replaceAll("");
  }

  /** Returns only the folded letters and digits, so that "App Name" matches "app_name". */
  public static String key(String text) {
    return PUNCTUATION.matcher(fold(text)).replaceAll("");
  }
}

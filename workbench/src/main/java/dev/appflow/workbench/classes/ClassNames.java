package dev.appflow.workbench.classes;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Class names as {@link Class#forName} takes them: {@code a.B$C}, {@code [La.B;} or {@code [I}. */
public final class ClassNames {
  private static final int MAX_LENGTH = 2000;

  // Dex allows '-', which its desugared classes use. An empty part is ruled out in isBinaryName.
  private static final Pattern BINARY_NAME =
      Pattern.compile("[\\p{L}_$-][\\p{L}\\p{M}\\p{N}_$.-]*(?<!\\.)");
  private static final Pattern GENERATED =
      Pattern.compile(
          "\\$\\$(ExternalSynthetic|InternalSynthetic|Lambda)|-\\$Lambda\\$|_LambdaImpl\\d"
              + "|(^|\\.)\\$Proxy\\d+$|\\.Generated\\w+Accessor\\d+$");

  /** What the JVM appends to the name of a hidden class. */
  private static final Pattern ADDRESS = Pattern.compile("[/+](0x\\p{XDigit}+|\\d+)$");

  private static final ImmutableMap<String, String> PRIMITIVES =
      ImmutableMap.of(
          "boolean", "Z", "byte", "B", "char", "C", "short", "S", "int", "I", "long", "J", "float",
          "F", "double", "D");
  private static final CharMatcher BRACKET = CharMatcher.is('[');

  private ClassNames() {}

  /**
   * Reads a name with dots or slashes, a class file's path, a descriptor, or an array as in {@code
   * int[]}.
   */
  public static Optional<String> parse(String text) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    Matcher address = ADDRESS.matcher(text);
    if (address.find()) {
      return Optional.of(text).filter(unused -> isBinaryName(text.substring(0, address.start())));
    }
    String name = text.replaceFirst("\\.class$", "").replace('/', '.');
    String element = BRACKET.trimLeadingFrom(name);
    int dimensions = name.length() - element.length();
    if (element.startsWith("L") && element.endsWith(";")) {
      element = element.substring(1, element.length() - 1);
    } else if (dimensions > 0) {
      return PRIMITIVES.containsValue(element) ? Optional.of(name) : Optional.empty();
    }
    for (; element.endsWith("[]"); dimensions++) {
      element = element.substring(0, element.length() - 2);
    }
    if (!isBinaryName(element)) {
      return Optional.empty();
    }
    return Optional.of(
        dimensions == 0
            ? element
            : "[".repeat(dimensions) + PRIMITIVES.getOrDefault(element, "L" + element + ";"));
  }

  private static boolean isBinaryName(String name) {
    return BINARY_NAME.matcher(name).matches()
        && !name.contains("..")
        && !CharMatcher.anyOf("-_").matchesAllOf(name);
  }

  static boolean isArray(String name) {
    return name.startsWith("[");
  }

  /** Returns the class that an array holds, or any other class itself. Empty for primitives. */
  static Optional<String> element(String name) {
    if (!isArray(name)) {
      return Optional.of(name);
    }
    return name.endsWith(";")
        ? Optional.of(name.substring(name.indexOf('L') + 1, name.length() - 1))
        : Optional.empty();
  }

  /** Whether it is a lambda, proxy or accessor, whose name does not outlast a run or a build. */
  static boolean isGenerated(String name) {
    return isHidden(name) || element(name).filter(GENERATED.asPredicate()).isPresent();
  }

  /** Whether it is a hidden class, which cannot be found by name at all. */
  static boolean isHidden(String name) {
    return ADDRESS.matcher(name).find();
  }

  /** Whether it bears the name by which platform code marks state that is not for Zygote. */
  static boolean isNoPreloadHolder(String name) {
    return name.endsWith("$NoPreloadHolder");
  }
}

package dev.appflow.workbench.classes;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import dev.appflow.workbench.input.SkipReason;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code -Xlog:class+load} and {@code -verbose:class}. At the debug level, a second line for
 * each class gives its size, and its supertypes by their addresses.
 */
final class JvmLog implements ListParser {
  private static final SkipReason OTHER_OUTPUT = new SkipReason("other_output", "other output");

  private static final Pattern SIGNATURE =
      Pattern.compile("\\S source: (jrt:|file:|jar:|shared objects file)|^\\[Loaded \\S+ from ");

  // Sought anywhere in a line: decorators precede it, and so may a program's unfinished output.
  private static final Pattern LOAD =
      Pattern.compile("(?<![^\\s\\]])(?<name>[^\\s\\]]++) source: (?<source>.+)");
  private static final Pattern JAVA_8_LOAD =
      Pattern.compile("\\[Loaded (?<name>\\S++)(?: from (?<source>.+))?]");
  private static final Pattern DETAIL =
      Pattern.compile(
          "klass: (?<address>0x\\p{XDigit}+) super: (?<supertypes>.+?) loader: \\[(?<loader>.*)]"
              + "(?: bytes: (?<bytes>\\d{1,9}) checksum)?");
  private static final Pattern ADDRESS = Pattern.compile("0x\\p{XDigit}+");
  private static final Pattern OTHER_DETAIL = Pattern.compile("\\[debug *]|^\\[Opened | opened: ");

  private static final Pattern JDK_LOADER = Pattern.compile("'bootstrap'|PlatformClassLoader");
  private static final Pattern JDK_SOURCE =
      Pattern.compile("^jrt:/|[/\\\\](jre[^/\\\\]*[/\\\\]lib[/\\\\].*|rt)\\.jar$");
  // The JDK gives its tools to the application class loader.
  private static final Pattern TOOL_SOURCE =
      Pattern.compile(
          "jrt:/jdk\\.(attach|compiler|editpad|hotspot\\.agent|internal\\.(ed|jvmstat|le|md|opt)"
              + "|jartool|javadoc|jcmd|jconsole|jdeps|jdi|jlink|jpackage|jshell|jstatd|random)");

  private final Map<String, String> namesByAddress = new HashMap<>();
  private @Nullable String lastLoaded;

  static boolean recognises(String line) {
    return SIGNATURE.matcher(line).find();
  }

  @Override
  public void parse(String line, Sink sink) {
    Matcher load = load(line);
    Matcher detail = DETAIL.matcher(line);
    if (load != null) {
      lastLoaded = ClassNames.parse(load.group("name")).orElse(null);
      if (lastLoaded == null) {
        sink.skipped(NOT_A_CLASS);
      } else {
        sink.loaded(lastLoaded, List.of());
        sink.learned(lastLoaded, ClassFacts.from(origin(load.group("source"))));
      }
    } else if (detail.find()) {
      if (lastLoaded != null) {
        sink.learned(lastLoaded, facts(detail));
        namesByAddress.put(detail.group("address"), lastLoaded);
      }
      lastLoaded = null;
    } else if (!OTHER_DETAIL.matcher(line).find()) {
      sink.skipped(OTHER_OUTPUT);
    }
  }

  private static @Nullable Matcher load(String line) {
    Matcher load = (line.contains("[Loaded ") ? JAVA_8_LOAD : LOAD).matcher(line);
    return load.find() ? load : null;
  }

  private static Origin origin(@Nullable String source) {
    if (source == null || source.startsWith("shared objects file")) {
      return Origin.UNKNOWN;
    }
    if (source.startsWith("_")) { // Such as __JVM_DefineClass__.
      return Origin.GENERATED;
    }
    return JDK_SOURCE.matcher(source).find() && !TOOL_SOURCE.matcher(source).matches()
        ? Origin.BOOT
        : Origin.APP;
  }

  private ClassFacts facts(Matcher detail) {
    long bytes = detail.group("bytes") == null ? 0 : Long.parseLong(detail.group("bytes"));
    if (!JDK_LOADER.matcher(detail.group("loader")).find()) {
      return new ClassFacts(Origin.APP, bytes, ImmutableSet.of());
    }
    return new ClassFacts(
        Origin.BOOT,
        bytes,
        ADDRESS
            .matcher(detail.group("supertypes"))
            .results()
            .map(address -> namesByAddress.get(address.group()))
            .filter(Objects::nonNull)
            .collect(toImmutableSet()));
  }
}

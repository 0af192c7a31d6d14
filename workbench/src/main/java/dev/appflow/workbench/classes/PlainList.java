package dev.appflow.workbench.classes;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.Source;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A file with a class a line, such as {@code preloaded-classes} or its denylist. A line that is not
 * understood is an error, since to pass over it could preload a class that must not be.
 *
 * @param comments each with its '#', save those that {@link ListSyntax} wrote
 */
public record PlainList(ImmutableSet<String> names, ImmutableList<String> comments) {
  public static final PlainList EMPTY = new PlainList(ImmutableSet.of(), ImmutableList.of());

  // The JVM's own class lists number their classes.
  private static final Pattern REMARK = Pattern.compile("(?<!\\s)\\s++(#|id: \\d).*");
  private static final Pattern FIRST_WORD = Pattern.compile("^#+\\s*([^\\s:,]*).*");
  private static final Pattern DIRECTIVE = Pattern.compile("@(lambda-|cp )");
  private static final Pattern QUALIFIED_NAME = Pattern.compile("\\S+\\.[A-Z][^\\s.]*");

  public static PlainList read(String file) {
    Set<String> names = new LinkedHashSet<>();
    List<String> comments = new ArrayList<>();
    try (Source source = Source.open(file)) {
      Lines lines = Lines.ofLog(source);
      for (String line; (line = lines.next()) != null; ) {
        line = line.strip();
        if (line.startsWith("#")) {
          comments.add(line);
        } else if (!line.isEmpty() && !isDirective(line)) {
          Optional<String> name = ClassNames.parse(withoutRemark(line));
          if (name.isEmpty() || ClassNames.isHidden(name.get())) {
            throw InputException.at(
                source.name(),
                lines.number(),
                quote(line) + " is not a class; give one a line, in full, as in android.os.Looper");
          }
          names.add(name.get());
          if (line.contains("#")) {
            // Zygote would take a remark for part of the name.
            comments.add("# On " + name.get() + ":" + line.substring(line.indexOf('#') + 1));
          }
        }
        StartupLoads.CLASSES.check(names.size() + comments.size(), source.name());
      }
    }
    comments.removeIf(comment -> comment.startsWith(ListSyntax.OWN_COMMENT));
    return new PlainList(ImmutableSet.copyOf(names), ImmutableList.copyOf(comments));
  }

  /** Returns the classes that someone took out by putting '#' before them, with a reason or not. */
  public ImmutableSet<String> commentedOut() {
    return comments.stream()
        .map(comment -> FIRST_WORD.matcher(comment).replaceFirst("$1"))
        .filter(QUALIFIED_NAME.asMatchPredicate())
        .flatMap(text -> ClassNames.parse(text).stream())
        .filter(name -> !names.contains(name))
        .collect(toImmutableSet());
  }

  /** Whether it is one of the lines of a JVM's class list that name no class. */
  static boolean isDirective(String line) {
    return DIRECTIVE.matcher(line).lookingAt();
  }

  static String withoutRemark(String line) {
    return REMARK.matcher(line).replaceFirst("");
  }
}

package dev.appflow.workbench.classes;

import dev.appflow.workbench.input.Text;
import java.util.Collection;
import java.util.List;

/** How a list of classes is written. */
public enum ListSyntax {
  /** For {@code ZygoteInit.preloadClasses}, which hands each line to {@link Class#forName}. */
  ZYGOTE,
  /** For the JVM's {@code -XX:SharedClassListFile}, which takes slashes and no arrays. */
  CDS;

  static final String OWN_COMMENT = "# appflow: ";

  /** Returns a heading, any comments carried over from another list, and the classes, sorted. */
  public String write(String heading, List<String> comments, Collection<String> names) {
    StringBuilder text = new StringBuilder(OWN_COMMENT + Text.printable(heading) + "\n");
    comments.forEach(comment -> text.append(Text.printable(comment)).append('\n'));
    names.stream()
        .filter(name -> this == ZYGOTE || !ClassNames.isArray(name))
        .map(name -> this == ZYGOTE ? name : name.replace('.', '/'))
        .sorted()
        .forEach(name -> text.append(name).append('\n'));
    return text.toString();
  }
}

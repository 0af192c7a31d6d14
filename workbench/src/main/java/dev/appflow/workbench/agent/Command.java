package dev.appflow.workbench.agent;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import dev.appflow.proto.AppId;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One thing that the agent is told.
 *
 * @param pid that of a {@code process} command, and otherwise 0
 */
public record Command(Verb verb, AppId app, int pid) {
  enum Verb {
    LAUNCH,
    PROCESS,
    READY
  }

  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
  private static final Pattern QUOTED = Pattern.compile("^([\"'])(.*)\\1$");

  /** Reads the value of {@code --app}. */
  public static Command ofFlag(String nameAndPid, AppNames names) {
    String text = Text.clean(nameAndPid);
    int equals = text.lastIndexOf('=');
    if (equals < 0) {
      throw new InputException("write it as NAME=PID");
    }
    AppId app = names.resolve(text.substring(0, equals).strip());
    return new Command(Verb.PROCESS, app, pidOf(text.substring(equals + 1).strip()));
  }

  /** Reads a line, or throws an {@link InputException}. A blank line or a comment is no command. */
  static Optional<Command> parse(String line, AppNames names) {
    List<String> words = words(line);
    if (words.isEmpty()) {
      return Optional.empty();
    }
    Verb verb =
        switch (Ascii.toLowerCase(words.get(0))) {
          case "launch" -> Verb.LAUNCH;
          case "process" -> Verb.PROCESS;
          case "ready" -> Verb.READY;
          default -> throw notACommand(line);
        };
    int nameEnd = words.size() - (verb == Verb.PROCESS ? 1 : 0);
    if (nameEnd < 2) {
      throw notACommand(line);
    }
    int pid = verb == Verb.PROCESS ? pidOf(words.get(nameEnd)) : 0;
    String name = String.join(" ", words.subList(1, nameEnd));
    AppId app = names.resolve(QUOTED.matcher(name).replaceFirst("$2"));
    return Optional.of(new Command(verb, app, pid));
  }

  /** Returns the words before any comment. */
  static List<String> words(String line) {
    return WORDS.splitToStream(Text.clean(line)).takeWhile(word -> !word.startsWith("#")).toList();
  }

  static int pidOf(String text) {
    Integer pid = Ints.tryParse(text);
    if (pid == null || pid < 1) {
      throw new InputException(quote(text) + " is not a pid");
    }
    return pid;
  }

  private static InputException notACommand(String line) {
    return new InputException(
        quote(line.strip())
            + " is not 'launch APP', 'process APP PID', 'ready APP' or 'regions PID ...'");
  }
}

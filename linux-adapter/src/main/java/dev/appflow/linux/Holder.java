package dev.appflow.linux;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Holds a program back until a tracer has attached. An inner shell stops itself, and then becomes
 * the program. An outer one keeps it from being the JVM's own child, whose reaper would steal the
 * ptrace stops.
 */
final class Holder {
  private static final Pattern SHELL_NAME = Pattern.compile("[A-Za-z_]\\w*");
  private static final String CARRIER = "APPFLOW_CARRIED_";

  private Holder() {}

  /** Returns how to start the program held. Unless it is relayed, all its output goes to stderr. */
  static Program.Spec around(Program.Spec spec) {
    Map<String, String> environment = new HashMap<>(spec.environment());
    String restore = carryOddVariables(environment);
    String inner = "kill -s STOP $$ && exec " + restore + "\"$@\"";
    List<String> command =
        new ArrayList<>(
            List.of(
                "/bin/sh", "-c", "/bin/sh -c '" + inner + "' appflow \"$@\" >&2; exit", "appflow"));
    command.addAll(spec.command());
    return new Program.Spec(
        command,
        environment,
        spec.inheritsInput(),
        spec.output(),
        spec.until(),
        spec.timeout(),
        spec.endsLeftovers());
  }

  /** Returns the pid that will be the program's, once it has stopped. */
  static int awaitStop(Program held) throws IOException, InterruptedException {
    while (held.handle().isAlive()) {
      Optional<Integer> child = held.handle().children().findAny().map(one -> (int) one.pid());
      if (child.isPresent() && ProcFiles.state(child.get()).equals("T")) {
        return child.get();
      }
      Thread.sleep(1);
    }
    throw new IOException("/bin/sh ended before it could start the program");
  }

  /**
   * A shell drops variables such as {@code app.mode}, so each travels as the value of another.
   * Returns the command that puts them back, which holds none of the user's text.
   */
  private static String carryOddVariables(Map<String, String> changes) {
    Map<String, String> whole = new HashMap<>(System.getenv());
    whole.putAll(changes);
    List<String> odd =
        whole.keySet().stream().filter(SHELL_NAME.asMatchPredicate().negate()).toList();
    StringBuilder options = new StringBuilder();
    StringBuilder assignments = new StringBuilder();
    for (int i = 0; i < odd.size(); i++) {
      changes.put(CARRIER + i, odd.get(i) + "=" + whole.get(odd.get(i)));
      options.append("-u ").append(CARRIER).append(i).append(' ');
      assignments.append("\"$").append(CARRIER).append(i).append("\" ");
    }
    return odd.isEmpty() ? "" : "/usr/bin/env " + options + "-- " + assignments;
  }
}

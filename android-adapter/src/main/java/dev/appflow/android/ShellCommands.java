package dev.appflow.android;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import dev.appflow.engine.Pseudonyms;
import dev.appflow.proto.EventLog;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** {@code cmd appflow}. */
final class ShellCommands {
  private static final long TIMEOUT_MS = 10_000;
  private static final int KEY_BYTES = 32;
  private static final int FAILED = 1;
  private static final int BAD_USAGE = 2;

  private static final String HELP =
      """
      AppFlow commands:
        status        What it is doing, and why; the same as dumpsys appflow.
        log [--hash]  Write the event log, for ./appflow explain. --hash hides all names.
                      It is binary: adb exec-out cmd appflow log > appflow.log
        set FLAG [VALUE]
                      Set a DeviceConfig flag, or unset it. These take true or false: enabled,
                      shadow, preload, preload_first_apps, reclaim, swap, kill_order,
                      kill_at_process_limit, kill_under_pressure, kill_ahead_of_launch.
                      config takes a binary Config in base64.
        save          Save what has been learned, now.
        forget USER   Erase what has been learned of an unlocked user, and the event log.
        restart       Start the engine again, even after repeated faults.
      """;

  private final ServiceLoop loop;
  private final OutputStream out;
  private final PrintWriter err;

  ShellCommands(ServiceLoop loop, OutputStream out, PrintWriter err) {
    this.loop = loop;
    this.out = out;
    this.err = err;
  }

  int run(List<String> arguments) {
    try {
      return dispatch(arguments);
    } catch (TimeoutException e) {
      return fail(FAILED, "the service does not answer; dumpsys appflow shows where it is");
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      return fail(
          FAILED, cause instanceof IOException ? cause.getMessage() : String.valueOf(cause));
    } catch (IOException e) {
      return fail(FAILED, "the output could not be written: " + e.getMessage());
    } catch (RuntimeException | Error e) {
      // An Error that leaves a binder thread ends system_server.
      return fail(FAILED, e.toString());
    }
  }

  private int dispatch(List<String> arguments)
      throws ExecutionException, TimeoutException, IOException {
    String command = String.join(" ", arguments);
    switch (command) {
      case "", "help", "-h", "--help" -> out.write(HELP.getBytes(UTF_8));
      case "status" ->
          new StatusReport(loop).print(new PrintWriter(new OutputStreamWriter(out, UTF_8)));
      case "log" -> eventLog().writeTo(out);
      case "log --hash" -> Pseudonyms.apply(eventLog(), freshKey()).writeTo(out);
      case "save" -> save();
      case "restart" -> loop.tell(TIMEOUT_MS, supervisor -> supervisor.reset("restarted by hand"));
      default -> {
        List<String> rest = arguments.subList(1, arguments.size());
        return switch (arguments.get(0)) {
          case "forget" -> forget(rest);
          case "set" -> set(rest);
          default -> fail(BAD_USAGE, "'" + command + "' is not a command; see cmd appflow help");
        };
      }
    }
    out.flush();
    return 0;
  }

  private int forget(List<String> arguments) throws ExecutionException, TimeoutException {
    Integer userId = arguments.size() == 1 ? Ints.tryParse(arguments.get(0)) : null;
    if (userId == null) {
      return fail(BAD_USAGE, "forget takes the number of one user, as pm list users shows it");
    }
    loop.tell(TIMEOUT_MS, supervisor -> supervisor.erase(userId));
    return 0;
  }

  /** On newer user builds the shell may not write DeviceConfig itself. */
  private int set(List<String> arguments) throws ExecutionException, TimeoutException {
    if (arguments.isEmpty() || arguments.size() > 2) {
      return fail(BAD_USAGE, "set takes a flag and its value, or a flag alone to unset it");
    }
    String name = arguments.get(0);
    String value = arguments.size() == 2 ? arguments.get(1) : "";
    List<String> problems = Settings.problemsWith(name, value);
    if (!problems.isEmpty()) {
      return fail(BAD_USAGE, problems.get(0));
    }
    boolean stored = loop.ask(TIMEOUT_MS, (supervisor, env) -> env.device().setFlag(name, value));
    return stored ? 0 : fail(FAILED, "DeviceConfig did not take the flag");
  }

  private void save() throws ExecutionException, TimeoutException {
    loop.tell(
        TIMEOUT_MS,
        supervisor -> {
          long failedBefore = loop.health.get(Counter.FAILED_SAVES);
          supervisor.save();
          if (loop.health.get(Counter.FAILED_SAVES) > failedBefore) {
            throw new IOException("a user's state was not saved; dumpsys appflow says why");
          }
        });
  }

  private EventLog eventLog() throws ExecutionException, TimeoutException {
    return loop.ask(TIMEOUT_MS, (supervisor, env) -> env.journal().export());
  }

  /** Package names are easy to guess, so a hash without a secret would hide nothing. */
  private static byte[] freshKey() {
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    return key;
  }

  private int fail(int status, @Nullable String why) {
    err.println("appflow: " + why);
    err.flush();
    return status;
  }
}

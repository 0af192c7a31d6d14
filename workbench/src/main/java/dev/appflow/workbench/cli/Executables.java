package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import dev.appflow.workbench.input.InputException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says why a program cannot be started; the kernel's own answer is mostly "no such file". */
final class Executables {
  private static final Pattern SHEBANG = Pattern.compile("#![ \t]*([^ \t\n]+)[^\n]*");
  private static final int SHEBANG_BYTES = 256;

  private Executables() {}

  /** Throws {@link InputException} if the program is sure not to start. */
  static void check(String program) {
    File file = program.contains("/") ? new File(program) : onPath(program);
    if (!isRunnable(file)) {
      String problem = file.exists() ? "is not executable" : "no such file";
      throw new InputException(program + ": " + problem + "; check the command after --");
    }
    Matcher shebang = SHEBANG.matcher(head(file));
    if (shebang.lookingAt() && !isRunnable(new File(shebang.group(1)))) {
      throw new InputException(
          shebang.group().endsWith("\r")
              ? program + ": has Windows line ends; save it with LF"
              : program + ": its interpreter, " + shebang.group(1) + ", is missing; install it");
    }
  }

  private static File onPath(String program) {
    return Splitter.on(':')
        .splitToStream(Objects.requireNonNullElse(System.getenv("PATH"), "/usr/bin:/bin"))
        .map(folder -> new File(folder.isEmpty() ? "." : folder, program))
        .filter(Executables::isRunnable)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    quote(program)
                        + " is not on the PATH; give a program and its arguments as separate words"));
  }

  private static String head(File file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(SHEBANG_BYTES), UTF_8);
    } catch (IOException e) {
      return ""; // A program may be executable and not readable.
    }
  }

  private static boolean isRunnable(File file) {
    return file.isFile() && file.canExecute();
  }
}

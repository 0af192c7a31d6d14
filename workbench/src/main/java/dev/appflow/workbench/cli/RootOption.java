package dev.appflow.workbench.cli;

import dev.appflow.workbench.input.InputException;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The {@code --root} flag of the commands that preload. */
final class RootOption {
  @Option(
      names = "--root",
      paramLabel = "DIR",
      description =
          "Read only under this directory; repeatable. Default: those of the app's files.")
  private List<String> roots = new ArrayList<>();

  /** Returns the given directories as absolute paths, or the default if there are none. */
  List<String> orElse(Supplier<List<String>> byDefault) {
    for (String root : roots) {
      if (!new File(root).isDirectory()) {
        throw new InputException("--root " + root + ": no such directory; check the path");
      }
    }
    return roots.isEmpty()
        ? byDefault.get()
        : roots.stream().map(root -> new File(root).getAbsolutePath()).toList();
  }
}

package dev.appflow.workbench.cli;

import dev.appflow.proto.Config;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --config} flag of every command that runs the engine or a part of it. */
final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings for the engine, as text or binary.")
  private @Nullable String file;

  @Nullable String file() {
    return file;
  }

  /** For a command that has {@code --device}, which is what says how the platform behaves. */
  Config readWithoutPlatform(PrintWriter err) {
    Config config = read();
    if (config.hasPlatform()) {
      Terminal.note(err, file + ": platform is not used; it is taken from --device");
    }
    return config.toBuilder().clearPlatform().build();
  }

  Config read() {
    return file == null ? Config.getDefaultInstance() : ConfigFiles.read(file);
  }
}

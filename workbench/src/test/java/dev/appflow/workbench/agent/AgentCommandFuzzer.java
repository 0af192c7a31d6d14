package dev.appflow.workbench.agent;

import static com.google.common.base.Verify.verify;

import dev.appflow.workbench.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/** The lines that the agent is sent. None is obeyed. */
public final class AgentCommandFuzzer {
  private static final AppNames NAMES = new AppNames(List.of());

  private AgentCommandFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    CommandLines lines = new CommandLines(new ByteArrayInputStream(data));
    for (String line = lines.next(); line != null; line = lines.next()) {
      try {
        RegionsCommand.parse(line).ifPresent(regions -> verify(regions.pid() > 0));
        Command.parse(line, NAMES).ifPresent(command -> verify(command.pid() >= 0));
      } catch (InputException refusal) {
        verify(!refusal.getMessage().isEmpty());
      }
    }
  }
}

package dev.appflow.workbench.cli;

import picocli.CommandLine.Command;

@Command(name = "timeline", hidden = true)
final class TimelineCommand implements Runnable {
  @Override
  public void run() {
    throw new UnsupportedOperationException("timeline is not written yet");
  }
}

package dev.appflow.workbench.cli;

import picocli.CommandLine.Command;

@Command(name = "tune", hidden = true)
final class TuneCommand implements Runnable {
  @Override
  public void run() {
    throw new UnsupportedOperationException("tune is not written yet");
  }
}

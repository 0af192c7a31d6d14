package dev.appflow.workbench.cli;

import picocli.CommandLine.Command;

@Command(name = "inspect", hidden = true)
final class InspectCommand implements Runnable {
  @Override
  public void run() {
    throw new UnsupportedOperationException("inspect is not written yet");
  }
}

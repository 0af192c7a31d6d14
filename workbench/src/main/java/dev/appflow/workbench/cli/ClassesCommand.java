package dev.appflow.workbench.cli;

import picocli.CommandLine.Command;

@Command(name = "classes", hidden = true)
final class ClassesCommand implements Runnable {
  @Override
  public void run() {
    throw new UnsupportedOperationException("classes is not written yet");
  }
}

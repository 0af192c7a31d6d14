package dev.appflow.workbench.cli;

import picocli.CommandLine.Command;

@Command(name = "rank", hidden = true)
final class RankCommand implements Runnable {
  @Override
  public void run() {
    throw new UnsupportedOperationException("rank is not written yet");
  }
}

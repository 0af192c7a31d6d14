package dev.appflow.workbench.dump.proc;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class ProcParser implements Parser<ProcFiles> {
  public ProcParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public ProcFiles finish() {
    return new ProcFiles();
  }
}

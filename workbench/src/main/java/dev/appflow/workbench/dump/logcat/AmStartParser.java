package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class AmStartParser implements Parser<AmStarts> {
  public AmStartParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public AmStarts finish() {
    return new AmStarts();
  }
}

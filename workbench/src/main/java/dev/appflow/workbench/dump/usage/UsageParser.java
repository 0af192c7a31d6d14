package dev.appflow.workbench.dump.usage;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class UsageParser implements Parser<Usage> {
  public UsageParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public Usage finish() {
    return new Usage();
  }
}

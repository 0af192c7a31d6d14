package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class ActivityParser implements Parser<ActivityDump> {
  public ActivityParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public ActivityDump finish() {
    return new ActivityDump();
  }
}

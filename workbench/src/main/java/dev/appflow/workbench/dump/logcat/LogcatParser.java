package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class LogcatParser implements Parser<Log> {
  public LogcatParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public Log finish() {
    return new Log();
  }
}

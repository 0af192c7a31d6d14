package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

public final class MeminfoParser implements Parser<Meminfo> {
  public MeminfoParser(Reading reading) {}

  @Override
  public boolean take(String line) {
    return false;
  }

  @Override
  public Meminfo finish() {
    return new Meminfo();
  }
}

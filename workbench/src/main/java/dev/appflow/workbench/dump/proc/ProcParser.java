package dev.appflow.workbench.dump.proc;

import com.google.common.base.CharMatcher;
import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;

/**
 * Reads copies of /proc/meminfo, vmstat, zoneinfo, pressure/memory and PID/status, each known by
 * its first line. The kernel adapter's readers do not serve: they want a file to themselves.
 */
public final class ProcParser implements Parser<ProcFiles> {
  private static final CharMatcher NOT_BLANK = CharMatcher.whitespace().negate();

  private final SizeFiles sizeFiles;
  private final Zones zones;
  private final VmstatSamples vmstat = new VmstatSamples();
  private final Pressure pressure = new Pressure();

  public ProcParser(Reading reading) {
    sizeFiles = new SizeFiles(reading);
    zones = new Zones(reading);
  }

  @Override
  public boolean take(String line) {
    String text = line.strip();
    if (text.isEmpty()) {
      return false;
    }
    // A zone repeats vmstat's counters, for its own pages.
    boolean taken = zones.take(text, NOT_BLANK.indexIn(line)) || vmstat.take(text);
    taken |= sizeFiles.take(text);
    taken |= pressure.take(text);
    return taken;
  }

  @Override
  public void startSection(String title) {
    sizeFiles.end();
    zones.end();
    vmstat.end();
    pressure.startAfter(title);
  }

  @Override
  public ProcFiles finish() {
    startSection("");
    return new ProcFiles(sizeFiles, vmstat, zones.sums(), pressure.stallUs());
  }
}

package dev.appflow.kernel.proc;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.appflow.kernel.proc.SizeTable.ABSENT;

import com.google.common.math.LongMath;
import dev.appflow.proto.MemorySample;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Samples the state of memory from /proc and /sys, or from copies of them.
 *
 * <p>It keeps its descriptors and its buffer, so a sample allocates only the message. Only meminfo
 * must be there. Thread-safe.
 */
public final class ProcSampler implements MemorySource, Closeable {
  /** Reading zoneinfo takes each zone's lock, and watermarks change only when they are tuned. */
  static final int SAMPLES_PER_SURVEY = 100;

  private static final int FREE = 0;
  private static final int ACTIVE_FILE = 1;
  private static final int INACTIVE_FILE = 2;
  private static final int ACTIVE_ANON = 3;
  private static final int INACTIVE_ANON = 4;
  private static final int SWAP_TOTAL = 5;
  private static final int SWAP_FREE = 6;
  private static final int CMA_FREE = 7;

  private final SizeTable sizes =
      new SizeTable(
          "MemFree:",
          "Active(file):",
          "Inactive(file):",
          "Active(anon):",
          "Inactive(anon):",
          "SwapTotal:",
          "SwapFree:",
          "CmaFree:");
  private final Vmstat counters = new Vmstat();
  private final int pageSizeBytes;
  private final ProcFile meminfo;
  private final ProcFile vmstat;
  private final ProcFile zoneinfo;
  private final ProcFile pressure;
  private final Zram zram;

  private int samplesUntilSurvey;
  private long surveyedSwapBytes;
  private long highWatermarkPages = ABSENT;

  /**
   * Creates a sampler, which opens its files at the first sample.
   *
   * @param pageSizeBytes that of the kernel which wrote the files
   */
  public ProcSampler(Path proc, Path sys, int pageSizeBytes) {
    checkArgument(pageSizeBytes > 0, "the page size is %s", pageSizeBytes);
    this.pageSizeBytes = pageSizeBytes;
    ProcText text = new ProcText();
    meminfo = new ProcFile(proc.resolve("meminfo"), text);
    vmstat = new ProcFile(proc.resolve("vmstat"), text);
    zoneinfo = new ProcFile(proc.resolve("zoneinfo"), text);
    pressure = new ProcFile(proc.resolve("pressure/memory"), text);
    zram = new Zram(proc, sys, text);
  }

  /**
   * {@inheritDoc}
   *
   * @throws ProcFormatException if a file is there but is not what it should be
   */
  @Override
  public synchronized MemorySample sample() throws IOException {
    readMeminfo();
    if (samplesUntilSurvey == 0 || sizes.bytes(SWAP_TOTAL) != surveyedSwapBytes) {
      survey();
    }
    samplesUntilSurvey--;
    counters.parse(vmstat.readIfAvailable());

    MemorySample.Builder sample = MemorySample.newBuilder();
    addSizes(sample);
    long zramBytes = zram.usedBytes();
    if (zramBytes != ABSENT) {
      sample.setZramBytes(zramBytes);
    }
    if (highWatermarkPages != ABSENT) {
      sample.setHighWatermarkBytes(bytesOf(highWatermarkPages));
    }
    if (counters.allocatedPages() != ABSENT) {
      sample.setAllocatedPages(counters.allocatedPages());
    }
    if (counters.refaultedFilePages() != ABSENT) {
      sample.setRefaultedPages(counters.refaultedFilePages());
    }
    long stallUs = readStallUs();
    if (stallUs != ABSENT) {
      sample.setStallUs(stallUs);
    }
    return sample.build();
  }

  /** Returns what the whole machine has read from block devices since it booted. */
  public synchronized long storageReadBytes() throws IOException {
    ProcText text = vmstat.read();
    counters.parse(text);
    if (counters.pagedInKib() == ABSENT) {
      throw text.notA("/proc/vmstat", "it has no pgpgin line");
    }
    return LongMath.saturatedMultiply(counters.pagedInKib(), 1024);
  }

  /** Returns the kernel's OOM kills since boot as of the last sample, or 0 if it does not say. */
  public synchronized long oomKills() {
    return Math.max(0, counters.oomKills());
  }

  /** Closes the files. A later sample opens them again. */
  @Override
  public synchronized void close() {
    meminfo.close();
    vmstat.close();
    pressure.close();
    zram.close();
    samplesUntilSurvey = 0;
  }

  private void readMeminfo() throws IOException {
    ProcText text = meminfo.read();
    sizes.parse(text);
    if (!sizes.has(FREE) || !sizes.has(ACTIVE_FILE) || !sizes.has(INACTIVE_FILE)) {
      throw text.notA("/proc/meminfo", "it needs MemFree, Active(file) and Inactive(file) lines");
    }
  }

  /** Reads what seldom changes, and looks again for what was missing. */
  private void survey() throws IOException {
    vmstat.retry();
    pressure.retry();
    zoneinfo.retry();
    try (zoneinfo) {
      ProcText zones = zoneinfo.readIfAvailable();
      highWatermarkPages = zones == null ? ABSENT : Zoneinfo.highWatermarkPages(zones);
    }
    zram.discover();
    surveyedSwapBytes = sizes.bytes(SWAP_TOTAL);
    samplesUntilSurvey = SAMPLES_PER_SURVEY;
  }

  private void addSizes(MemorySample.Builder sample) {
    // Before Linux 3.19, only vmstat tells the free CMA pages.
    long cmaBytes =
        sizes.has(CMA_FREE) ? sizes.bytes(CMA_FREE) : bytesOf(Math.max(0, counters.freeCmaPages()));
    sample.setFreeBytes(Math.max(0, sizes.bytes(FREE) - cmaBytes));
    sample.setFileBytes(sizes.bytes(ACTIVE_FILE) + sizes.bytes(INACTIVE_FILE));
    if (sizes.has(ACTIVE_ANON) && sizes.has(INACTIVE_ANON)) {
      sample.setAnonBytes(sizes.bytes(ACTIVE_ANON) + sizes.bytes(INACTIVE_ANON));
    }
    // A total alone would read as swap that is full.
    if (sizes.has(SWAP_TOTAL) && sizes.has(SWAP_FREE)) {
      sample.setSwapTotalBytes(sizes.bytes(SWAP_TOTAL));
      sample.setSwapFreeBytes(Math.min(sizes.bytes(SWAP_FREE), sizes.bytes(SWAP_TOTAL)));
    }
  }

  private long readStallUs() throws IOException {
    ProcText text = pressure.readIfAvailable();
    if (text == null) {
      return ABSENT;
    }
    while (text.nextLine()) {
      if (text.takeWord("some")) {
        if (text.isCutOff()) {
          return ABSENT;
        }
        for (; !text.atEndOfLine(); text.skipWord()) {
          if (text.take("total=")) {
            return text.number(Long.MAX_VALUE);
          }
        }
      }
    }
    throw text.notA("/proc/pressure/memory", "it has no line like 'some ... total=0'");
  }

  private long bytesOf(long pages) {
    return LongMath.saturatedMultiply(pages, pageSizeBytes);
  }
}

package dev.appflow.workbench.dump.logcat;

/** One figure of the device's memory, at a time on its wall clock. */
public record MemorySample(long timeMs, Gauge gauge, long bytes) {
  public enum Gauge {
    FREE("Free"),
    FREE_ABOVE_RESERVE("Free above the reserve"),
    FILE_CACHE("File cache"),
    SWAP_FREE("Swap free"),
    ZRAM("zram"),
    KERNEL("Kernel");

    private final String label;

    Gauge(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }
}

package dev.appflow.kernel.proc;

import static com.google.common.base.Preconditions.checkArgument;

/** Part of a process's address space, from {@code start} up to but not including {@code end}. */
public record AddressRange(long start, long end) {
  /**
   * Checks the order of its ends.
   *
   * @throws IllegalArgumentException if it is empty, or starts below zero
   */
  public AddressRange {
    checkArgument(0 <= start && start < end, "a range must end after it starts, at 0 or more");
  }

  /** Returns its size. */
  public long lengthBytes() {
    return end - start;
  }
}

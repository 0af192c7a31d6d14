package dev.appflow.api.internal;

import dev.appflow.api.Validation;
import dev.appflow.proto.StorageProfile;

/** Predicts how long reads take on a storage device. Immutable. */
public final class StorageCost {
  private final double requestCostUs;
  private final long[] blockBytes;
  private final double[] usPerByte;

  /**
   * Creates the cost model of a device.
   *
   * @throws InvalidMessageException if the profile is invalid
   */
  public StorageCost(StorageProfile storage) {
    Validation.checkStorage(storage);
    requestCostUs = storage.getRequestCostUs();
    int rates = storage.getTransferRatesCount();
    blockBytes = new long[Math.max(1, rates)];
    usPerByte = new double[blockBytes.length];
    usPerByte[0] = 1e6 / storage.getBytesPerSecond();
    for (int i = 0; i < rates; i++) {
      blockBytes[i] = storage.getTransferRates(i).getBlockBytes();
      usPerByte[i] = 1e6 / storage.getTransferRates(i).getBytesPerSecond();
    }
  }

  /** Returns the microseconds that one request for this many bytes takes. */
  public double requestUs(long bytes) {
    int rate = blockBytes.length - 1;
    while (rate > 0 && blockBytes[rate] > bytes) {
      rate--;
    }
    return requestCostUs + bytes * usPerByte[rate];
  }

  /** Returns the microseconds to read adjacent bytes in requests of at most the given size. */
  public double readUs(long bytes, long maxRequestBytes) {
    long fullRequests = bytes / maxRequestBytes;
    long rest = bytes % maxRequestBytes;
    return fullRequests * requestUs(maxRequestBytes) + (rest == 0 ? 0 : requestUs(rest));
  }
}

package dev.appflow.knapsack;

import dev.appflow.api.internal.StorageCost;
import dev.appflow.proto.Config;

/** How the device streams: its fastest request size, and the time that reads take. Immutable. */
final class StreamModel {
  private final StorageCost storage;
  private final long blockBytes;

  StreamModel(Config config) {
    storage = new StorageCost(config.getPlatform().getStorage());
    long fastestBytes = config.getPreload().getMaxBlockBytes();
    long pageBytes = config.getPlatform().getPageSizeBytes();
    // Downwards, so that a tie goes to the size that needs fewer requests.
    for (long bytes = fastestBytes / 2; bytes >= pageBytes; bytes /= 2) {
      if (storage.requestUs(bytes) / bytes < storage.requestUs(fastestBytes) / fastestBytes) {
        fastestBytes = bytes;
      }
    }
    blockBytes = fastestBytes;
  }

  long blockBytes() {
    return blockBytes;
  }

  /** Returns the time to read this many adjacent bytes. */
  double readUs(long bytes) {
    return storage.readUs(bytes, blockBytes);
  }
}

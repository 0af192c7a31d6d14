package dev.appflow.workbench.launch;

import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Times reads of a scratch file, one at a time and at random places. They take the executor's own
 * path into the page cache, so the times include what filling it costs.
 */
public final class StorageProbe {
  public static final long MIN_SCRATCH_BYTES = 16 << 20;
  private static final long MAX_BLOCK_BYTES = 4 << 20;
  private static final int MAX_REQUESTS = 256;
  private static final long MAX_ROUND_BYTES = 32 << 20;

  private final KernelFileAccess access;
  private final SplittableRandom random = new SplittableRandom(1);

  public StorageProbe(KernelFileAccess access) {
    this.access = access;
  }

  /**
   * Measures the storage under a directory, in which it creates and removes one file.
   *
   * @param onRound run after each round, and after one more that only warms up
   */
  public Calibration measure(Path directory, long scratchBytes, int rounds, Runnable onRound)
      throws IOException {
    List<Long> sizes = new ArrayList<>();
    for (long bytes = access.pageSizeBytes(); bytes <= MAX_BLOCK_BYTES; bytes *= 2) {
      sizes.add(bytes);
    }
    double[][] meansUs = new double[sizes.size()][rounds];
    try (KernelFile file = scratchFile(directory, scratchBytes)) {
      for (int round = -1; round < rounds; round++) {
        for (int size = 0; size < sizes.size(); size++) {
          evict(file, directory);
          meansUs[size][Math.max(0, round)] = meanRequestUs(file, sizes.get(size));
        }
        onRound.run();
      }
    }
    List<Calibration.Block> blocks = new ArrayList<>();
    for (int size = 0; size < sizes.size(); size++) {
      blocks.add(new Calibration.Block(sizes.get(size), Spread.of(meansUs[size])));
    }
    return new Calibration(blocks);
  }

  /** The file has no name once this returns, so nothing is left however the process ends. */
  private KernelFile scratchFile(Path directory, long bytes) throws IOException {
    Path path = Files.createTempFile(directory, ".appflow-scratch", "");
    path.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(path)) {
      // Random, because a file system or a drive may compress or share anything else.
      byte[] piece = new byte[1 << 20];
      for (long written = 0; written < bytes; written += piece.length) {
        random.nextBytes(piece);
        out.write(piece);
      }
      return access.locate(path.toString());
    } finally {
      Files.delete(path);
    }
  }

  private void evict(KernelFile file, Path directory) throws IOException {
    file.evict();
    int pageCount = (int) (file.sizeBytes() / access.pageSizeBytes());
    if (file.cachedPages(0, pageCount).map(BitSet::cardinality).orElse(0) * 100L > pageCount) {
      throw new InputException(
          directory
              + ": its files stay in memory, as on tmpfs; name a directory on the storage to"
              + " measure");
    }
  }

  private double meanRequestUs(KernelFile file, long blockBytes) throws IOException {
    int blockCount = (int) (file.sizeBytes() / blockBytes);
    long requests = Math.min(MAX_REQUESTS, Math.min(blockCount / 2, MAX_ROUND_BYTES / blockBytes));
    int[] blocks = random.ints(0, blockCount).distinct().limit(requests).toArray();
    long startNs = System.nanoTime();
    for (int block : blocks) {
      file.request(block * blockBytes, blockBytes);
      file.load(block * blockBytes, blockBytes);
    }
    return (System.nanoTime() - startNs) / 1e3 / blocks.length;
  }
}

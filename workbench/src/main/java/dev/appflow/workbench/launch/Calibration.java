package dev.appflow.workbench.launch;

import com.google.common.math.PairedStatsAccumulator;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import java.util.List;

/**
 * The measured time of one read request at each block size, and the cost model that gives back
 * those times.
 *
 * @param blocks by ascending size; at least two
 */
public record Calibration(List<Block> blocks) {
  /**
   * One block size.
   *
   * @param requestUs over the rounds, of each round's mean
   */
  public record Block(long bytes, Spread requestUs) {
    public double bytesPerSecond() {
      return bytes * 1e6 / requestUs.median();
    }
  }

  /** Up to here a request's time is close to a straight line in its size. */
  private static final long MAX_FITTED_BYTES = 128 << 10;

  /** Leaves every block some transfer time, so that its rate is finite. */
  private static final double MAX_COST_SHARE = 0.99;

  private static final double MAX_QUARTILE_RANGE = 0.25;

  /** No flash answers this fast; memory does. */
  private static final double MIN_PLAUSIBLE_US = 10;

  /** Returns where a least-squares line through the small requests' times meets size zero. */
  public int requestCostUs() {
    PairedStatsAccumulator line = new PairedStatsAccumulator();
    for (Block block : blocks) {
      if (block.bytes <= MAX_FITTED_BYTES || line.count() < 2) {
        line.add((double) block.bytes, block.requestUs.median());
      }
    }
    double interceptUs = line.leastSquaresFit().transform(0);
    return (int) Math.max(0, Math.min(interceptUs, MAX_COST_SHARE * fastestUs()));
  }

  public StorageProfile storage() {
    int requestCostUs = requestCostUs();
    StorageProfile.Builder storage = StorageProfile.newBuilder().setRequestCostUs(requestCostUs);
    for (Block block : blocks) {
      double transferUs = block.requestUs.median() - requestCostUs;
      storage.addTransferRates(
          TransferRate.newBuilder()
              .setBlockBytes(block.bytes)
              .setBytesPerSecond(Math.round(block.bytes * 1e6 / transferUs)));
    }
    return storage.build();
  }

  /** Returns whether the rounds disagreed at more than half of the block sizes. */
  public boolean isNoisy() {
    long noisy =
        blocks.stream()
            .map(Block::requestUs)
            .filter(
                us -> us.upperQuartile() - us.lowerQuartile() > MAX_QUARTILE_RANGE * us.median())
            .count();
    return noisy * 2 > blocks.size();
  }

  /** Returns whether some cache below the page cache must have served the reads. */
  public boolean isImplausiblyFast() {
    return fastestUs() < MIN_PLAUSIBLE_US;
  }

  private double fastestUs() {
    return blocks.stream().mapToDouble(block -> block.requestUs.median()).min().orElseThrow();
  }
}

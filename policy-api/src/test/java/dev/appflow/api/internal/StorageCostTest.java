package dev.appflow.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import org.junit.jupiter.api.Test;

class StorageCostTest {
  private final StorageCost cost =
      new StorageCost(
          StorageProfile.newBuilder()
              .setRequestCostUs(100)
              .addTransferRates(
                  TransferRate.newBuilder().setBlockBytes(1000).setBytesPerSecond(1_000_000))
              .addTransferRates(
                  TransferRate.newBuilder().setBlockBytes(8000).setBytesPerSecond(4_000_000))
              .build());

  @Test
  void aRequestGetsTheRateOfTheLargestBlockThatItFills() {
    assertThat(cost.requestUs(500)).isEqualTo(100 + 500);
    assertThat(cost.requestUs(7999)).isEqualTo(100 + 7999);
    assertThat(cost.requestUs(8000)).isEqualTo(100 + 2000);
  }

  @Test
  void aLongReadPaysForEveryRequest() {
    assertThat(cost.readUs(16_500, 8000)).isEqualTo(2 * 2100 + 600);
    assertThat(cost.readUs(0, 8000)).isZero();
  }
}

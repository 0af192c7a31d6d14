package dev.appflow.workbench.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.appflow.api.internal.StorageCost;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private static final StorageProfile STORAGE =
      StorageProfile.newBuilder()
          .setRequestCostUs(7)
          .addTransferRates(TransferRate.newBuilder().setBlockBytes(4096).setBytesPerSecond(9))
          .build();
  private static final String BLOCK =
      """
      storage {
        # why
        request_cost_us: 7
        transfer_rates { block_bytes: 4096 bytes_per_second: 9 }
      }\
      """;

  @Test
  void findsTheCostAndRateOfALinearDevice() {
    Calibration calibration = of(bytes -> 200.5 + bytes / 1000.0);

    assertThat(calibration.requestCostUs()).isEqualTo(200);
    assertThat(calibration.storage().getTransferRates(8).getBytesPerSecond())
        .isCloseTo(1_000_000_000, within(1_000_000L));
    assertThat(calibration.isNoisy()).isFalse();
    assertThat(calibration.isImplausiblyFast()).isFalse();
  }

  @Property(tries = 200, seed = "7")
  void theModelGivesBackEveryMeasuredTimeHoweverOdd(@ForAll long seed) {
    Random random = new Random(seed);
    Calibration calibration = of(bytes -> 100 + bytes / 1e4 + random.nextDouble() * 5000);

    StorageCost cost = new StorageCost(calibration.storage());

    for (Calibration.Block block : calibration.blocks()) {
      assertThat(cost.requestUs(block.bytes())).isCloseTo(block.requestUs().median(), within(0.1));
    }
  }

  @Test
  void noticesNoiseAndCaches() {
    Spread wide = new Spread(50, 80, 100, 130, 300);
    List<Calibration.Block> blocks =
        List.of(new Calibration.Block(4096, wide), new Calibration.Block(8192, wide));

    assertThat(new Calibration(blocks).isNoisy()).isTrue();
    assertThat(of(bytes -> 2 + bytes / 1e4).isImplausiblyFast()).isTrue();
  }

  @Test
  void replacesOnlyTheStorageBlockOfADeviceFile() {
    String before = "# storage { in a comment\nbase: \"4gb\"\nswap { capacity_mib: 1 }\n";
    String after = "  # mine\nram_mib: 4000\n";

    for (String old :
        List.of(
            "storage { transfer_rates { block_bytes: 1 } # }\n }",
            "storage: # why\n < transfer_rates: [{}, {}] >")) {
      assertThat(DeviceText.withStorage(before + old + after, STORAGE, "why"))
          .isEqualTo(before + BLOCK + after);
    }
    assertThat(DeviceText.withStorage(before, STORAGE, "why"))
        .isEqualTo(before + "\n" + BLOCK + "\n");
  }

  private static Calibration of(LongToDoubleFunction requestUs) {
    return new Calibration(
        LongStream.iterate(4096, bytes -> bytes <= 4 << 20, bytes -> 2 * bytes)
            .mapToObj(
                bytes ->
                    new Calibration.Block(
                        bytes, Spread.of(new double[] {requestUs.applyAsDouble(bytes)})))
            .toList());
  }
}

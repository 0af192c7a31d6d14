package dev.appflow.workbench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.JavaHeap;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import org.junit.jupiter.api.Test;

class ColdPenaltiesTest {
  private static final Catalog CATALOG = Catalog.builtIn(1);
  private static final DeviceModel PHONE = Devices.load("6gb");

  private static long penaltyUs(DeviceModel device, AppSpec app) {
    return new ColdPenalties(device, CATALOG.behaviour()).us(app);
  }

  private static AppSpec withoutFiles(long cpuUs) {
    return new AppSpec("app", Units.MIB, 0, 0, cpuUs, 0, JavaHeap.UNKNOWN, false, false, 1);
  }

  @Test
  void withNoFilesItIsTheCpuTimeOverAResumeAndNeverNegative() {
    assertThat(penaltyUs(PHONE, withoutFiles(350_000))).isEqualTo(250_000);
    assertThat(penaltyUs(PHONE, withoutFiles(1000))).isZero();
  }

  @Test
  void itDependsOnTheStorageButNotOnTheRam() {
    AppSpec app = CATALOG.spec("Gemma");
    DeviceModel.Builder slow = PHONE.toBuilder();
    slow.getStorageBuilder().setRequestCostUs(900);

    assertThat(penaltyUs(PHONE, app))
        .isLessThan(penaltyUs(slow.build(), app))
        .isEqualTo(penaltyUs(PHONE.toBuilder().setRamMib(2400).build(), app));
  }
}

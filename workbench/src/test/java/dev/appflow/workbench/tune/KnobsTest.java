package dev.appflow.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class KnobsTest {
  private static final DeviceModel PHONE = Devices.load("4gb");

  private static DeviceModel stock(double swapMib, double scale) {
    Space space = StockKnobs.space(PHONE);
    List<Knob> knobs = space.knobs();
    Point point =
        new Point(
            List.of(knobs.get(0).ladder().indexOf(swapMib), knobs.get(1).ladder().indexOf(scale)));
    return space.setup(point).device();
  }

  @Test
  void everyRungOfTheEngineIsValidAndReadsBack() {
    Space space = EngineKnobs.space(PHONE, Config.getDefaultInstance());

    for (int knob = 0; knob < space.knobs().size(); knob++) {
      for (int rung = 0; rung < space.rungs(knob); rung++) {
        Point point = space.origin().with(knob, rung);
        Config config = Validation.checkConfig(space.setup(point).config());
        assertThat(EngineKnobs.space(PHONE, config).origin()).isEqualTo(point);
      }
    }
  }

  @Test
  void everyStockSetupIsAnotherValidDeviceWithNoMoreSwapThanRam() {
    Space space = StockKnobs.space(PHONE);

    assertThat(space.points().stream().map(point -> space.setup(point).device()))
        .doesNotHaveDuplicates()
        .contains(PHONE)
        .allSatisfy(device -> Devices.check("tuned", device))
        .allMatch(device -> device.getSwap().getCapacityMib() <= device.getRamMib());
  }

  @Test
  void theBuildLinesNameOnlyWhatChanged() {
    assertThat(BuildLines.between(PHONE, PHONE)).isEmpty();
    assertThat(String.join("\n", BuildLines.between(PHONE, stock(1024, 0))))
        .contains("zramsize=1073741824")
        .doesNotContain("lmk");
    assertThat(String.join("\n", BuildLines.between(PHONE, stock(2089, 0.5))))
        .contains("use_minfree_levels=true", "cgroup v1", "MinFreeKbytesAbsolute\">161280<")
        .doesNotContain("zram");
    assertThat(String.join("\n", BuildLines.between(stock(512, 2), stock(0, 0))))
        .contains("remove the zram line", "use_minfree_levels=false");
  }

  @Test
  void theManualListsEveryKnobAndTheServiceKnowsEveryFlag() throws IOException {
    String manual = Files.readString(Path.of("../docs/tune.md"));
    String service = Files.readString(Path.of("../docs/android.md"));

    for (Space space :
        List.of(EngineKnobs.space(PHONE, Config.getDefaultInstance()), StockKnobs.space(PHONE))) {
      assertThat(space.knobs()).allMatch(knob -> manual.contains("| `" + knob.name() + "` |"));
    }
    assertThat(DeviceFlags.commands(Config.getDefaultInstance()))
        .map(command -> command.replaceFirst(".* appflow (\\w+) .*", "| `$1` |"))
        .allMatch(service::contains);
  }
}

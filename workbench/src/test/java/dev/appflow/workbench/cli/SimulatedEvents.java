package dev.appflow.workbench.cli;

import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.replay.Scenario;
import dev.appflow.workbench.sim.Script;
import dev.appflow.workbench.sim.Simulation;
import java.util.ArrayList;
import java.util.List;

/** What an engine hears on a simulated 4 GB device during a generated user's first launches. */
final class SimulatedEvents {
  private static final DeviceModel DEVICE = Devices.load("4gb");
  static final Config CONFIG = Config.newBuilder().setPlatform(Devices.platform(DEVICE)).build();

  private SimulatedEvents() {}

  static List<Event> of(int launches) {
    UserHistory whole = Scenario.DAILY.scripts(1).get(0).history();
    UserHistory.Builder history = UserHistory.builder("user");
    for (int i = 0; i < launches; i++) {
      history.add(whole.timeMs(i), whole.app(i));
    }
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    List<Event> events = new ArrayList<>();
    Simulation.run(
        DEVICE,
        Catalog.builtIn(1),
        event -> {
          events.add(event);
          return engine.onEvent(event);
        },
        Script.of(history.build()),
        () -> {});
    return events;
  }
}

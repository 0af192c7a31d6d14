package dev.appflow.workbench.cli;

import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.List;

/**
 * Everything that a simulation needs but a policy.
 *
 * @param notes what was assumed and left out in reading it, for a report
 */
record Setting(
    Workload workload,
    String deviceName,
    DeviceModel device,
    Catalog catalog,
    long seed,
    List<String> notes) {}

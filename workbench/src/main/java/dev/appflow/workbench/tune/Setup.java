package dev.appflow.workbench.tune;

import dev.appflow.proto.Config;
import dev.appflow.workbench.proto.DeviceModel;

/** Everything that tuning may change: the engine's config, or for stock the device itself. */
public record Setup(DeviceModel device, Config config) {}

package dev.appflow.workbench.policies;

import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.KillOrder;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.Policy;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The policies, by their names on the command line and in JSON. */
public enum PolicyName {
  STOCK("Android as it ships"),
  PREFETCH_ONLY("Reads an app's files ahead at the tap"),
  RECLAIM_ONLY("Keeps memory free in advance"),
  NAIVE_COMBINATION("Both of those, unaware of each other"),
  APPFLOW_PRELOAD("AppFlow's preloading alone"),
  APPFLOW_RECLAIM("AppFlow's reclaim alone"),
  APPFLOW_KILL("AppFlow's killing alone"),
  APPFLOW_NET_FREED("AppFlow, killing by memory freed"),
  APPFLOW("Preloading, reclaim and killing, decided together"),
  NO_SWAP("Android without swap"),
  LRU_SWAP("Android, swapping only as memory runs short"),
  PAGE_OUT_ALL("Android, paging out all of each frozen app"),
  GUIDED_SWAP("AppFlow's guided swap alone"),
  APPFLOW_GUIDED_SWAP("AppFlow with guided swap");

  private final String description;

  PolicyName(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  /** Returns those that a replay compares unless told otherwise. */
  public static List<PolicyName> usual() {
    return List.of(
        STOCK,
        PREFETCH_ONLY,
        RECLAIM_ONLY,
        NAIVE_COMBINATION,
        APPFLOW_PRELOAD,
        APPFLOW_RECLAIM,
        APPFLOW_KILL,
        APPFLOW);
  }

  /** Returns a new instance, for one simulation. */
  public Policy create(Config config) {
    return create(config, EnginePolicy::new);
  }

  /** Returns a new instance that, as on a device, carries on after a fault of the engine. */
  public Policy createForDevice(Config config) {
    return create(config, settings -> PolicyEngine.create(settings)::onEvent);
  }

  /** Returns whether it may ever set a reclaim mode or protect pages. */
  public boolean controlsReclaim() {
    return switch (this) {
      case STOCK, PREFETCH_ONLY, NO_SWAP, LRU_SWAP, PAGE_OUT_ALL, GUIDED_SWAP -> false;
      default -> true;
    };
  }

  /** Returns whether it gives swap advice under this config. */
  public boolean guidesSwap(Config config) {
    return switch (this) {
      case GUIDED_SWAP, APPFLOW_GUIDED_SWAP -> true;
      case APPFLOW, APPFLOW_NET_FREED -> config.getSwap().getEnabled();
      default -> false;
    };
  }

  /** Returns whether it swaps in a way of its own, whatever the device would do. */
  public boolean isSwapArm(Config config) {
    return this == NO_SWAP || this == LRU_SWAP || this == PAGE_OUT_ALL || guidesSwap(config);
  }

  /** Returns the device as it is set up to run this policy. */
  public DeviceModel setUp(DeviceModel device, Config config) {
    DeviceModel.Builder changed = device.toBuilder();
    if (isSwapArm(config)) {
      changed.getFrameworkBuilder().setCompactFrozenApps(this == PAGE_OUT_ALL);
    }
    if (this == NO_SWAP) {
      changed.getSwapBuilder().setCapacityMib(0);
    }
    return changed.build();
  }

  private Policy create(Config config, Function<Config, Policy> newEngine) {
    Config.Builder engine = config.toBuilder();
    engine.getSwapBuilder().setEnabled(guidesSwap(config));
    return switch (this) {
      case STOCK, NO_SWAP, LRU_SWAP, PAGE_OUT_ALL -> unused -> Decisions.getDefaultInstance();
      case PREFETCH_ONLY -> new PrefetchOnly(config);
      case RECLAIM_ONLY -> new ReclaimOnly(config);
      case NAIVE_COMBINATION -> both(new PrefetchOnly(config), new ReclaimOnly(config));
      case APPFLOW_PRELOAD, APPFLOW_RECLAIM, APPFLOW_KILL, GUIDED_SWAP -> {
        engine.getPreloadBuilder().setEnabled(this == APPFLOW_PRELOAD);
        engine.getReclaimBuilder().setEnabled(this == APPFLOW_RECLAIM);
        engine.getKillBuilder().setEnabled(this == APPFLOW_KILL);
        yield newEngine.apply(engine.build());
      }
      case APPFLOW_NET_FREED -> {
        engine.getKillBuilder().setOrder(KillOrder.KILL_ORDER_NET_FREED);
        yield newEngine.apply(engine.build());
      }
      case APPFLOW, APPFLOW_GUIDED_SWAP -> newEngine.apply(engine.build());
    };
  }

  /** Neither knows of the other. At most one of them may ask to be woken. */
  private static Policy both(Policy first, Policy second) {
    return event -> first.onEvent(event).toBuilder().mergeFrom(second.onEvent(event)).build();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

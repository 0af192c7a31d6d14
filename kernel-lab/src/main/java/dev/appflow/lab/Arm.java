package dev.appflow.lab;

import dev.appflow.workbench.policies.PolicyName;
import java.util.Locale;

/** What is compared. {@code device/main.sh} starts the agent for each. */
enum Arm {
  STOCK(PolicyName.STOCK),
  PREFETCH_ONLY(PolicyName.PREFETCH_ONLY),
  NO_MODULE(PolicyName.APPFLOW),
  MODULE(PolicyName.APPFLOW),
  NO_SWAP(PolicyName.NO_SWAP),
  LRU_SWAP(PolicyName.LRU_SWAP),
  PAGE_OUT_ALL(PolicyName.PAGE_OUT_ALL),
  GUIDED_SWAP(PolicyName.GUIDED_SWAP),
  GUIDED_REGIONS(PolicyName.GUIDED_SWAP);

  /** The model knows one kernel, which obeys modes and protection. */
  final PolicyName modelled;

  Arm(PolicyName modelled) {
    this.modelled = modelled;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

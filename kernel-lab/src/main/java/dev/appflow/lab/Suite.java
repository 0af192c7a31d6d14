package dev.appflow.lab;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** A workload, with the arms and figures that it is there to compare. */
enum Suite {
  /** Cold launches of GB-scale apps. */
  COLD,

  /** Returns to ordinary apps under memory pressure, after Fleet's section 7. */
  SWAP;

  /** Returns the arms that the others are set against. */
  List<Arm> baselines() {
    return this == COLD ? List.of(Arm.STOCK) : List.of(Arm.LRU_SWAP, Arm.PAGE_OUT_ALL);
  }

  /** Returns how long an app is used after its first frame, or 0 to go by the history's times. */
  long onScreenMs() {
    return this == COLD ? 0 : 1000;
  }

  ImmutableList<Figure> figures() {
    return switch (this) {
      case COLD ->
          ImmutableList.of(
              Figure.LARGE_COLD_LAUNCH_MS,
              Figure.HOT_LAUNCH_MS,
              Figure.MEAN_LAUNCH_MS,
              Figure.COLD_LAUNCHES,
              Figure.LARGE_COLD_LAUNCHES,
              Figure.FAILED_LAUNCHES,
              Figure.KILLS,
              Figure.LMKD_KILLS,
              Figure.OOM_KILLS,
              Figure.MEAN_RUNNING_APPS,
              Figure.DIRECT_RECLAIMS,
              Figure.LOST_PAGES,
              Figure.LOST_SYSTEM_PAGES,
              Figure.READ_MIB,
              Figure.SWAPPED_OUT_MIB);
      case SWAP ->
          ImmutableList.of(
              Figure.HOT_LAUNCH_MEDIAN_MS,
              Figure.HOT_LAUNCH_P90_MS,
              Figure.MEAN_RUNNING_APPS,
              Figure.MEAN_LAUNCH_MS,
              Figure.COLD_LAUNCHES,
              Figure.FAILED_LAUNCHES,
              Figure.KILLS,
              Figure.LMKD_KILLS,
              Figure.OOM_KILLS,
              Figure.SWAPPED_OUT_MIB,
              Figure.SWAPPED_IN_MIB);
    };
  }
}

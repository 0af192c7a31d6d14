package dev.appflow.kernel.swap;

/**
 * Learns which of one process's pages its hot launches touch.
 *
 * <p>A stock kernel shows only one kind of touch: a page that was in swap is present again. So what
 * is kept in RAM can no longer be watched, and would be kept for ever. Hence two sets:
 *
 * <ul>
 *   <li><b>Kept</b> pages stay in RAM: those of the first launch seen, and those that pass a trial.
 *   <li>Pages <b>on trial</b> are paged out, but prefetched at the intent: those seen once since,
 *       and after each launch an eighth of the kept ones. One that is not touched then is dropped.
 * </ul>
 */
final class LaunchPages {
  private static final int STRIPES = 8;

  /** Other threads read it. */
  private volatile PageSet kept = PageSet.EMPTY;

  private PageSet onTrial = PageSet.EMPTY;
  private int nextStripe;

  /** In swap at the last look. */
  private PageSet watched = PageSet.EMPTY;

  PageSet kept() {
    return kept;
  }

  PageSet onTrial() {
    return onTrial;
  }

  PageSet watched() {
    return watched;
  }

  void watch(PageSet swapped) {
    watched = swapped;
  }

  /** Learns from the watched pages that are present at the first frame. */
  void launched(PageSet touched) {
    PageSet unwatchedTrials = onTrial.minus(watched);
    if (kept.isEmpty()) {
      kept = touched;
      onTrial = unwatchedTrials;
    } else {
      PageSet passed = touched.within(onTrial.plus(kept));
      PageSet unseen = kept.minus(watched);
      PageSet due = unseen.stripe(nextStripe, STRIPES);
      nextStripe = (nextStripe + 1) % STRIPES;
      kept = unseen.minus(due).plus(passed);
      onTrial = touched.minus(passed).plus(due).plus(unwatchedTrials);
    }
  }

  /** Forgets the pages that are no longer mapped. */
  void retain(PageSet mapped) {
    kept = kept.within(mapped);
    onTrial = onTrial.within(mapped);
  }
}

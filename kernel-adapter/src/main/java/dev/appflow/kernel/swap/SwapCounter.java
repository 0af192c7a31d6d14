package dev.appflow.kernel.swap;

/** What a {@link SwapExecutor} counts, from its start. */
public enum SwapCounter {
  /** By how much processes' swap grew during their page-outs. */
  PAGED_OUT_BYTES,

  /** Given to {@code MADV_WILLNEED} by refreshes. */
  REFRESHED_BYTES,

  /** The same, at intents. Most of it is usually in RAM already. */
  PREFETCHED_BYTES,

  /** Hot launches that were learned from. */
  LEARNED_LAUNCHES,

  /** What those launches brought back from swap, prefetched or not. */
  LAUNCH_TOUCHED_BYTES,

  /** Page-outs that stopped because the process was in use. */
  INTERRUPTED_PAGE_OUTS,

  /** Advice that the kernel refused, or whose process could not be read. */
  REFUSALS
}

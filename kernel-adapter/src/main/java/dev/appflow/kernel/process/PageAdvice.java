package dev.appflow.kernel.process;

/** The advice of {@code process_madvise}. Neither changes what a process reads from its memory. */
public enum PageAdvice {
  /** {@code MADV_PAGEOUT}: swap the pages out, and wait for that. Shared pages stay. */
  PAGE_OUT,

  /** {@code MADV_WILLNEED}: read them into the swap cache, from where a fault only maps them. */
  WILL_NEED
}

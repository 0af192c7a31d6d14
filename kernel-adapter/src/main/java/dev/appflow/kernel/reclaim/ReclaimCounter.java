package dev.appflow.kernel.reclaim;

/** What a {@link ReclaimExecutor} counts, from its start. */
public enum ReclaimCounter {
  /** Changes of the mode in force. A renewal is none. */
  MODE_CHANGES,

  /** Modes and protections that ran out instead of being renewed or released. */
  EXPIRED_LEASES,

  /** Whole pages given to the module, or locked. */
  PROTECTED_BYTES,

  /** Times that a protection was cut short by the cap or by {@code RLIMIT_MEMLOCK}. */
  CAPPED_PROTECTIONS,

  /** Ranges left unprotected because the gate or the kernel refused their file. */
  SKIPPED_RANGES,

  /** Samples of memory taken. */
  POLLS,

  /** Samples that could not be taken. */
  FAILED_POLLS,

  /** Asked of {@code memory.reclaim} and granted. The kernel may have taken more. */
  RECLAIMED_BYTES,

  /** Times that {@code memory.reclaim} fell short, and was left alone for a while. */
  RECLAIM_BACKOFFS,

  /** Address space given to {@code process_madvise}. Not all of it need have been resident. */
  ADVISED_BYTES,

  /** Times that the safety valve opened. */
  VALVE_OPENINGS
}

package dev.appflow.kernel.proc;

import dev.appflow.proto.MemorySample;
import java.io.IOException;

/**
 * Tells the state of memory. An executor calls it on its own thread, so one that is shared must be
 * thread-safe.
 */
public interface MemorySource {
  /** Returns the state now, with whatever the kernel does not report left unset. */
  MemorySample sample() throws IOException;
}

package dev.appflow.kernel.proc;

import dev.appflow.proto.MemorySample;
import java.io.IOException;

/** Tells the state of memory. */
public interface MemorySource {
  /** Returns the state now, with whatever the kernel does not report left unset. */
  MemorySample sample() throws IOException;
}

package dev.appflow.workbench.capture;

import dev.appflow.workbench.input.HeapLimit;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that holds one launch, and maybe much else. */
interface Capture {
  HeapLimit READS = HeapLimit.inSmallHeap(500_000, "reads and writes");

  /**
   * Whose launch to take.
   *
   * @param packageName the app of the profile
   * @param isNamed false if that is only a label, because neither the user nor a capture named one
   * @param user null to infer it
   * @param pids if not empty, the processes or threads to keep, whatever their names
   */
  record Target(String packageName, boolean isNamed, @Nullable Integer user, Set<Integer> pids) {}

  String name();

  /** Returns the package that was launched, if the capture shows it. */
  Optional<String> launchedPackage();

  RecordedLaunch toLaunch(Target target, FileSizes sizes);
}

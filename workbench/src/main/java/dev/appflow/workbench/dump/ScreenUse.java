package dev.appflow.workbench.dump;

import java.util.List;
import java.util.Set;

/**
 * What a capture shows of the apps on screen: the raw material of a launch history.
 *
 * @param resumes the launcher's and system UI's too, in the order they happened
 * @param bootTimesMs when the device started, on the same clock
 * @param homePackages the packages that the capture shows to be home screens
 */
public record ScreenUse(List<Resume> resumes, List<Long> bootTimesMs, Set<String> homePackages) {
  public static final ScreenUse NONE = new ScreenUse(List.of(), List.of(), Set.of());
}

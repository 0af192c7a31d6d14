package dev.appflow.workbench.capture;

import dev.appflow.proto.LaunchProfile;
import java.util.List;

/**
 * One launch, imported or recorded live, on its way into a profile.
 *
 * @param source its name in messages
 * @param kind how it was recorded: a stable name, for JSON
 * @param profile the profile of this launch alone
 * @param notes what was assumed, and what the user should beware of
 */
public record RecordedLaunch(
    String source, String kind, LaunchProfile profile, List<LeftOut> leftOut, List<String> notes) {
  public RecordedLaunch {
    leftOut = List.copyOf(leftOut);
    notes = List.copyOf(notes);
  }
}

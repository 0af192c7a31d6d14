package dev.appflow.reclaim;

import dev.appflow.proto.AppId;
import java.util.OptionalInt;

/**
 * What {@link SwapController} needs to know of an app's future. A kill ranker can tell it. It is
 * asked only during a call to the controller, on the thread that makes it.
 */
public interface Outlook {
  /** Returns the chance, from 0 to 1, that the user comes back before the app would die anyway. */
  double returnProbability(AppId app);

  /** Returns how long a cold launch takes, if one has been timed. Until then, it is not killed. */
  OptionalInt coldLaunchMs(AppId app);

  /** Returns whether the app may be killed now. It is asked only where that would be better. */
  boolean mayBeKilled(AppId app);
}

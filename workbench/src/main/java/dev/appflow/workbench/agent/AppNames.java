package dev.appflow.workbench.agent;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells which app a name means. An app needs no profile. Immutable. */
public final class AppNames {
  private static final Pattern WITH_USER = Pattern.compile("u(\\d{1,9})/(.+)");

  private final List<AppId> profiled;

  public AppNames(List<LaunchProfile> profiles) {
    profiled = profiles.stream().map(LaunchProfile::getApp).toList();
  }

  /** Takes {@code u10/NAME} as written, and a plain name as its one profile's or as user 0's. */
  AppId resolve(String name) {
    Matcher qualified = WITH_USER.matcher(name);
    boolean hasUser = qualified.matches();
    AppId written =
        hasUser
            ? AppIds.of(Integer.parseInt(qualified.group(1)), qualified.group(2))
            : AppIds.of(0, name);
    AppId found = written;
    int namesakes = 0;
    for (AppId app : profiled) {
      if (Text.clean(app.getPackageName()).equals(written.getPackageName())) {
        if (app.getUserId() == written.getUserId()) {
          return app;
        } else if (!hasUser) {
          found = app;
          namesakes++;
        }
      }
    }
    if (namesakes > 1) {
      throw new InputException(
          "several users have %s; write it as %s".formatted(quote(name), AppIds.describe(found)));
    }
    return checked(found);
  }

  private static AppId checked(AppId app) {
    try {
      Validation.checkEvent(
          Event.newBuilder().setLaunchStarted(LaunchStarted.newBuilder().setApp(app)).build());
      return app;
    } catch (InvalidMessageException e) {
      throw new InputException(quote(app.getPackageName()) + " is empty or too long for a name", e);
    }
  }
}

package dev.appflow.workbench.history;

import dev.appflow.workbench.input.Text;
import java.util.regex.Pattern;

/** Knows the launchers and system dialogs that people pass through on the way to an app. */
public final class SystemApps {
  private static final Pattern SYSTEM_UI =
      AppFilter.anyOf(
          "system ?ui|android system|package installer|permission controller",
          "interface( du)? systeme|systeme android|programme d.installation (du kit|de package)",
          "android|com\\.android\\.(systemui|intentresolver|credentialmanager|provision|sdksetup)",
          "com\\.[\\w.]+\\.(packageinstaller|permissioncontroller|recents)",
          "com\\.[\\w.]+\\.\\w*setup(wizard|wraith)",
          "com\\.(vivo\\.upslide|huawei\\.android\\.internal\\.app)");
  private static final Pattern HOME_SCREEN =
      AppFilter.anyOf(
          // Game launchers are ordinary apps.
          "(?!.*(game|gaming|minecraft|rocket))(.+ )?launcher ?\\d?",
          "(?!.*game)[\\w.]+\\.\\w*launcher\\d?",
          "(one ui|samsung experience|touchwiz|bixby|huawei|honor|xperia|lg) home",
          "(ecran d.)?accueil (one ui|samsung experience|touchwiz|huawei|xperia)",
          "lanceur (d.applications|pixel|du systeme)|quickstep|trebuchet|lawnchair",
          "com\\.(miui|sonyericsson|sonymobile)\\.home|(app|ch\\.deletescape)\\.lawnchair(\\.\\w+)?",
          "com\\.\\w+\\.android\\.wearable\\.sysui",
          "com\\.actionlauncher\\.playstore|ginlemon\\.flowerfree|com\\.spocky\\.projengmenu",
          "com\\.google\\.android\\.apps\\.tv\\.launcherx");

  /** These belong to Settings and the Google app, but stand in for the home screen. */
  private static final Pattern HOME_ACTIVITY =
      Pattern.compile(".*\\.(FallbackHome|CryptKeeper)|com\\.google\\.android\\.launcher\\.GEL");

  private SystemApps() {}

  /** Takes a package's name or an app's label. */
  public static boolean isHomeOrSystemUi(String name) {
    String folded = Text.fold(name);
    return SYSTEM_UI.matcher(folded).matches() || HOME_SCREEN.matcher(folded).matches();
  }

  /** Takes an activity's class. */
  public static boolean isHomeActivity(String activity) {
    return HOME_ACTIVITY.matcher(activity).matches();
  }
}

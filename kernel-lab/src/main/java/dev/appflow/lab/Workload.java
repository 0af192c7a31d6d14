package dev.appflow.lab;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.protobuf.TextFormat;
import dev.appflow.workbench.history.HistoryReader;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.replay.GeneratedUsers;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The launches and apps of a comparison. They are kept in the files that {@code replay} reads, so
 * that the guest and the model cannot be given different ones.
 */
record Workload(UserHistory history, Catalog catalog) {
  /** As many as the guest's programs have room for. */
  static final int MAX_APPS = 64;

  /** The catalogue's GB-scale apps but the language models, and six that were measured. */
  private static final ImmutableList<String> APPS =
      ImmutableList.of(
          "TikTok",
          "Snow",
          "RedNote",
          "Photoshop",
          "PUBG",
          "Roblox",
          "Call of Duty",
          "Genshin Impact",
          "CapCut",
          "Instagram",
          "YouTube",
          "Chrome",
          "Gmail",
          "Maps",
          "Twitter");

  /** Fleet's table 3, but for TikTok, which is GB-scale in the catalogue. */
  private static final ImmutableList<String> FLEET_APPS =
      ImmutableList.of(
          "Twitter",
          "Facebook",
          "Instagram",
          "Telegram",
          "Line",
          "YouTube",
          "Spotify",
          "Twitch",
          "Rave",
          "BigoLive",
          "AmazonShop",
          "Maps",
          "Chrome",
          "Firefox",
          "LinkedIn",
          "Angry Birds Classic",
          "Candy Crush Saga");

  /** Those of Fleet's apps that the catalogue lacks are drawn from this one's size class. */
  private static final String ORDINARY_APP = "Facebook";

  private static final int QUICK_RETURN_DEPTH = 4;
  private static final long SMALL_APP_MS = 2000;
  private static final long LARGE_APP_MS = 3500;

  /** Only for replay, which needs times where the guest waits for the first frame; assumed. */
  private static final long USUAL_LAUNCH_MS = 400;

  private static final long START_MS = 1_700_000_000_000L;

  /** Sizes are drawn as {@code replay} draws them by default, whatever the history's seed. */
  private static final long SIZE_SEED = 1;

  private static final Catalog PHONE = Catalog.builtIn(SIZE_SEED);

  /** Writes generated launches of the built-in apps. */
  static void writeGenerated(Layout layout, Suite suite, long seed, int launches)
      throws IOException {
    List<String> apps = suite == Suite.COLD ? APPS : FLEET_APPS;
    write(
        layout,
        suite,
        apps,
        suite == Suite.COLD ? PHONE::spec : Workload::ordinary,
        withoutQuickReturns(GeneratedUsers.switches(seed, apps), launches));
  }

  private static AppSpec ordinary(String app) {
    return PHONE.origin(app) == Catalog.Origin.ASSUMED
        ? PHONE.withSeed(SIZE_SEED + FLEET_APPS.indexOf(app)).spec(ORDINARY_APP)
        : PHONE.spec(app);
  }

  /** Writes the first launches of a history's first user. */
  static void writeRecorded(Layout layout, Suite suite, String file, int launches)
      throws IOException {
    UserHistory user = HistoryReader.read(file).users().get(0);
    List<String> first =
        withoutQuickReturns(IntStream.range(0, user.size()).mapToObj(user::app), launches);
    write(layout, suite, first.stream().distinct().sorted().toList(), PHONE::spec, first);
  }

  /** A return to one of the last few apps is hot under any policy, and would only take time. */
  private static List<String> withoutQuickReturns(Stream<String> apps, int launches) {
    List<String> kept = new ArrayList<>();
    for (Iterator<String> next = apps.iterator(); next.hasNext() && kept.size() < launches; ) {
      String app = next.next();
      if (!kept.subList(Math.max(0, kept.size() - QUICK_RETURN_DEPTH), kept.size()).contains(app)) {
        kept.add(app);
      }
    }
    if (kept.size() < launches) {
      throw new InputException(
          ("the history has %d launches that are not returns to one of the last %d apps;"
                  + " %d were asked for, by --launches")
              .formatted(kept.size(), QUICK_RETURN_DEPTH, launches));
    }
    return kept;
  }

  /** A round that opens each app fills memory first. Its order says nothing of what follows. */
  private static void write(
      Layout layout,
      Suite suite,
      List<String> apps,
      Function<String, AppSpec> specs,
      List<String> launches)
      throws IOException {
    if (apps.size() < 2 || apps.size() > MAX_APPS) {
      throw new InputException(
          "the launches are of %d apps; the lab takes 2 to %d".formatted(apps.size(), MAX_APPS));
    }
    AppCatalog.Builder guest =
        AppCatalog.newBuilder().setBehaviour(Scale.behaviour(PHONE.behaviour()));
    if (suite == Suite.COLD) {
      guest.getBehaviourBuilder().setHotRepeatPercent(0);
    }
    for (String app : apps) {
      guest.addApps(Scale.app(specs.apply(app), name(apps, app)));
    }
    Files.writeString(layout.apps(), TextFormat.printer().printToString(guest));

    StringBuilder csv = new StringBuilder("time,app\n");
    long timeMs = START_MS;
    for (String app : Iterables.concat(apps, launches)) {
      csv.append(timeMs).append(',').append(name(apps, app)).append('\n');
      timeMs += msUntilNext(suite, specs.apply(app));
    }
    Files.writeString(layout.history(), csv);
  }

  private static long msUntilNext(Suite suite, AppSpec app) {
    if (suite.onScreenMs() > 0) {
      return USUAL_LAUNCH_MS + suite.onScreenMs();
    }
    return app.large() ? LARGE_APP_MS : SMALL_APP_MS;
  }

  static Workload read(Layout layout) {
    return new Workload(
        HistoryReader.read(layout.history().toString()).users().get(0),
        Catalog.withFile(layout.apps().toString(), SIZE_SEED));
  }

  /** Returns the apps, in the order of the unmeasured round that opens each once. */
  List<String> apps() {
    return IntStream.range(0, history.size()).mapToObj(history::app).distinct().toList();
  }

  int warmUpLaunches() {
    return apps().size();
  }

  /** A name that is safe as a path and in the guest's script, and unlike any other. */
  private static String name(List<String> apps, String app) {
    String plain = app.replaceAll("[^A-Za-z0-9]", "");
    return plain.substring(0, Math.min(plain.length(), 32)) + "_" + apps.indexOf(app);
  }
}

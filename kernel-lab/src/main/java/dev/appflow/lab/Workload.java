package dev.appflow.lab;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.TextFormat;
import dev.appflow.workbench.history.HistoryReader;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.replay.GeneratedUsers;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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

  private static final long SMALL_APP_MS = 2000;
  private static final long LARGE_APP_MS = 3500;
  private static final long START_MS = 1_700_000_000_000L;

  /** Sizes are drawn as {@code replay} draws them by default, whatever the history's seed. */
  private static final long SIZE_SEED = 1;

  static List<String> generated(long seed, int launches) {
    return GeneratedUsers.switches(seed, APPS, launches);
  }

  /** Returns the first launches of a history's first user. */
  static List<String> recorded(String file, int launches) {
    UserHistory user = HistoryReader.read(file).users().get(0);
    return IntStream.range(0, Math.min(launches, user.size())).mapToObj(user::app).toList();
  }

  /**
   * Writes a workload that opens each app once, to fill memory, and then makes these launches.
   *
   * @param idle further apps, which only that first round opens
   */
  static void write(Layout layout, List<String> launches, List<String> idle) throws IOException {
    List<String> apps = new ArrayList<>(launches);
    apps.addAll(idle);
    apps = apps.stream().distinct().toList();
    if (apps.size() < 2 || apps.size() > MAX_APPS) {
      throw new InputException(
          "the launches are of %d apps; the lab takes 2 to %d".formatted(apps.size(), MAX_APPS));
    }
    Catalog phone = Catalog.builtIn(SIZE_SEED);
    AppCatalog.Builder guest =
        AppCatalog.newBuilder().setBehaviour(Scale.behaviour(phone.behaviour()));
    for (String app : apps) {
      guest.addApps(Scale.app(phone.spec(app), name(apps, app)));
    }
    Files.writeString(layout.apps(), TextFormat.printer().printToString(guest));

    // The round ends with the apps that are used soonest, but for the very first: that would be
    // a launch of the app on screen.
    List<String> all = new ArrayList<>(ImmutableList.copyOf(apps).reverse());
    all.add(0, all.remove(all.size() - 1));
    all.addAll(launches);
    StringBuilder csv = new StringBuilder("time,app\n");
    long timeMs = START_MS;
    for (String app : all) {
      csv.append(timeMs).append(',').append(name(apps, app)).append('\n');
      timeMs += phone.spec(app).large() ? LARGE_APP_MS : SMALL_APP_MS;
    }
    Files.writeString(layout.history(), csv);
  }

  static List<String> builtInApps() {
    return APPS;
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

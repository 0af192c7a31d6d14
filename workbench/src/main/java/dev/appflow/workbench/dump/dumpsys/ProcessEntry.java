package dev.appflow.workbench.dump.dumpsys;

import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gathers what the activity manager's lists and records say of one process. */
final class ProcessEntry {
  /**
   * As {@code 812:com.example.mail/u10a45}, {@code …/u0a45i3}, {@code …/u10s1000} or {@code
   * …/1000}.
   */
  static final String ID =
      "(?<pid>\\d{1,9}):(?<name>\\S{1,1000})/"
          + "(?:u(?<user>\\d{1,5})(?:a(?<app>\\d{1,5})|s\\d+|(?=i))(?<isolated>i-?\\d+)?|\\d+)";

  private static final int FIRST_APP_ID = 10_000;

  // Each value needs the text after it, so that a line that is cut off gives none.
  private static final Pattern SIZE =
      Pattern.compile("\\blast(Pss|SwapPss|Rss)=" + Sizes.ROUNDED + "(?:(?<=B)|(?= ))");
  private static final Pattern SCORE =
      Pattern.compile("oom(?: adj)?: max=.* cur=(-?\\d{1,4}) set=");
  private static final Pattern DATA_DIRECTORY =
      Pattern.compile("dir=.* data=\\S*/(?:data/data|(?:user|user_de)/\\d+)/([\\w.]{1,255})");
  private static final Pattern PACKAGES = Pattern.compile("packageList=\\{([\\w., ]+)}");
  private static final Pattern SINCE_TOP =
      Pattern.compile(
          "lastTopTime=-(?:(\\d{1,5})d)?(?:(\\d\\d?)h)?(?:(\\d\\d?)m)?(?:(\\d\\d?)s)?(\\d{1,3})ms");
  private static final long[] MS_PER_UNIT = {86_400_000, 3_600_000, 60_000, 1000, 1};

  final int pid;
  final String name;
  private final int user;
  private final int appId;
  private final boolean isolated;
  private final Map<String, OptionalLong> sizes = new HashMap<>();
  private String dataOwner = "";
  private Optional<String> packageName = Optional.empty();
  private OptionalInt score = OptionalInt.empty();
  private String tierName = "";
  private int age;
  private boolean hasActivities;
  private OptionalLong sinceTopMs = OptionalLong.empty();

  /** Takes a match of {@link #ID}. */
  ProcessEntry(Matcher id) {
    pid = Integer.parseInt(id.group("pid"));
    name = id.group("name");
    user = id.group("user") == null ? 0 : Integer.parseInt(id.group("user"));
    appId = id.group("app") == null ? 0 : FIRST_APP_ID + Integer.parseInt(id.group("app"));
    isolated = id.group("isolated") != null;
  }

  void listed(String tierName, int aboveTier, int age, boolean showsActivities) {
    Tier tier = Tier.named(tierName);
    this.tierName = tierName;
    this.age = age;
    score = tier == Tier.UNKNOWN ? OptionalInt.empty() : bounded(tier.minScore() + aboveTier);
    hasActivities |= showsActivities;
  }

  /** Takes a line from under the process's record or row. */
  void takeDetail(String text) {
    if (text.startsWith("last") || text.startsWith("state:") || text.startsWith("adjSeq")) {
      for (Matcher size = SIZE.matcher(text); size.find(); ) {
        sizes.put(size.group(1), Sizes.ofRounded(size.group(2)));
      }
      takeSinceTop(SINCE_TOP.matcher(text));
    } else if (text.startsWith("oom")) {
      // A list's word comes first: it means the same before Android 7, when scores ran to 15.
      Matcher matcher = SCORE.matcher(text);
      if (tierName.isEmpty() && matcher.lookingAt()) {
        score = bounded(Integer.parseInt(matcher.group(1)));
      }
    } else if (text.startsWith("dir=")) {
      Matcher directory = DATA_DIRECTORY.matcher(text);
      dataOwner = directory.matches() ? directory.group(1) : "";
    } else if (text.startsWith("packageList=")) {
      takePackages(PACKAGES.matcher(text));
    } else if (text.startsWith("- ActivityRecord{")) {
      hasActivities = true;
    }
  }

  ListedProcess toProcess() {
    return new ListedProcess(
        name,
        packageName,
        user,
        appId,
        isolated,
        pid,
        score,
        tierName,
        age,
        hasActivities,
        sizes.getOrDefault("Pss", OptionalLong.empty()),
        sizes.getOrDefault("SwapPss", OptionalLong.empty()),
        sizes.getOrDefault("Rss", OptionalLong.empty()),
        sinceTopMs);
  }

  /** Of several packages, the process was started for the one whose data directory it has. */
  private void takePackages(Matcher list) {
    if (list.matches()) {
      List<String> packages = Splitter.on(',').trimResults().splitToList(list.group(1));
      String owner = packages.size() == 1 ? packages.get(0) : dataOwner;
      packageName = Optional.of(owner).filter(found -> !found.isEmpty() && found.length() <= 255);
    }
  }

  private void takeSinceTop(Matcher time) {
    if (time.lookingAt()) {
      long ms = 0;
      for (int unit = 0; unit < MS_PER_UNIT.length; unit++) {
        String count = time.group(unit + 1);
        ms += count == null ? 0 : Long.parseLong(count) * MS_PER_UNIT[unit];
      }
      sinceTopMs = OptionalLong.of(ms);
    }
  }

  private static OptionalInt bounded(int score) {
    return score < Tier.NATIVE.minScore()
        ? OptionalInt.empty()
        : OptionalInt.of(Math.min(score, Tier.UNKNOWN.minScore()));
  }
}

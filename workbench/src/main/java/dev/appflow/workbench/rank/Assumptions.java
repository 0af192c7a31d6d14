package dev.appflow.workbench.rank;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.dumpsys.ActivityDump;
import dev.appflow.workbench.dump.dumpsys.Meminfo;
import java.util.ArrayList;
import java.util.List;

/** Says what a device's engine would know and the captures do not, and what stands in for it. */
final class Assumptions {
  private static final String PROCESSES = Kind.commands(Kind.PROCESSES);
  private static final String MEMINFO = Kind.commands(Kind.MEMINFO);

  private final List<String> lines = new ArrayList<>();
  private final List<CapturedProcess> cached;

  private Assumptions(List<CapturedProcess> processes) {
    cached = processes.stream().filter(CapturedProcess::isCached).toList();
  }

  static List<String> of(
      Captures captures, List<CapturedProcess> processes, int disagreements, PastUse use) {
    Assumptions all = new Assumptions(processes);
    if (!all.cached.isEmpty()) {
      all.addUse(use, processes);
      all.addSizes(captures.meminfo());
      all.addStock(use);
      all.addOwners(captures.activity());
      all.lines.add(
          "Relaunch times and sizes are the ranker's defaults, and no app is taken to restart by"
              + " itself or to await a result. A device learns these.");
    }
    if (disagreements > 0) {
      all.lines.add(
          "The two dumps differ on "
              + disagreements
              + " of the processes, so they are of different moments. One that either shows in use"
              + " is protected.");
    }
    return List.copyOf(all.lines);
  }

  private void addUse(PastUse use, List<CapturedProcess> processes) {
    String advice = " Add " + Kind.commands(Kind.USAGESTATS) + ".";
    switch (use.source()) {
      case NONE ->
          lines.add(
              "No launches are captured, so no app counts as recent or likely to return." + advice);
      case LAST_TOP_TIME ->
          lines.add(
              "No launches are captured, so each app counts as opened once, when it was last on top."
                  + advice);
      case HISTORY -> {
        if (!use.knowsNow()) {
          lines.add("The processes are taken to be captured as the history ends.");
        }
        if (processes.stream().allMatch(process -> use.lastUsedMs(process.app()) == 0)) {
          lines.add("No running app is in the history. Is it from this device?");
        }
      }
    }
  }

  private void addSizes(Meminfo meminfo) {
    if (count(Footprint.Source.MEMINFO) > 0) {
      boolean detailed = meminfo.processes().stream().anyMatch(p -> p.codeBytes().isPresent());
      lines.add(
          detailed
              ? "Sizes are PSS, less the file-backed part where meminfo has the process's table."
              : "Sizes are PSS, which includes file pages. 'dumpsys meminfo -a' tells those and"
                  + " swap apart.");
    }
    addIfAny(
        Footprint.Source.LAST_PSS, "Android's last PSS sample, which is rounded and may be old.");
    addIfAny(
        Footprint.Source.LAST_RSS, "Android's last RSS sample, which counts shared pages in full.");
    addIfAny(Footprint.Source.ASSUMED, "not captured, and are taken as the median of the others.");
    addIfAny(Footprint.Source.UNKNOWN, "not captured, so size plays no part. Add " + MEMINFO + ".");
  }

  private void addIfAny(Footprint.Source source, String what) {
    long count = count(source);
    if (count > 0) {
      String which =
          count == cached.size()
              ? " of the cached processes"
              : " of " + count + " in " + cached.size() + " cached processes";
      lines.add("Sizes" + which + " are " + what);
    }
  }

  private long count(Footprint.Source source) {
    return cached.stream().filter(process -> process.footprint().source() == source).count();
  }

  private void addStock(PastUse use) {
    long unscored = cached.stream().filter(process -> process.score().isEmpty()).count();
    if (unscored == cached.size()) {
      String rule =
          use.source() == PastUse.Source.HISTORY
              ? "longest unused first"
              : "largest process first, as lmkd can be set to choose among equals";
      lines.add(
          "Meminfo has no scores, so stock's order is an estimate: "
              + rule
              + ". Add "
              + PROCESSES
              + ".");
    } else if (unscored > 0) {
      lines.add("Cached processes that only meminfo has are put last in stock's order.");
    }
  }

  private void addOwners(ActivityDump activity) {
    if (activity.processes().isEmpty()) {
      lines.add("Packages are told from process names, so a WebView sandbox is not its app's.");
    } else if (activity.processes().stream().allMatch(p -> p.packageName().isEmpty())) {
      lines.add("Packages are told from process names and uids.");
    }
  }
}

package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;
import static dev.appflow.workbench.cli.TextTable.count;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.workbench.dump.Account;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.history.CapturedHistory;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What one capture holds, as a table or as JSON. */
final class InspectReport {
  /** What a whole capture of a device has. */
  private static final List<Kind> EXPECTED =
      List.of(Kind.LOGCAT, Kind.USAGESTATS, Kind.MEMINFO, Kind.PROCESSES);

  private final Account account;
  private final Set<Kind> kinds;
  private final List<Fact> facts;
  private final List<String> notes;
  private final List<String> commands = new ArrayList<>();

  InspectReport(Captures captures) {
    account = captures.account();
    kinds = captures.kinds();
    facts = new ArrayList<>(captures.facts());
    notes = CaptureNotes.of(captures);
    int launches = CapturedHistory.of(captures).launches().size();
    if (kinds.contains(Kind.USAGESTATS) || kinds.contains(Kind.LOGCAT)) {
      facts.add(new Fact("history_launches", "App launches to replay", launches));
    }
    if (Stream.of(Kind.LOGCAT, Kind.AM_START, Kind.EXIT_INFO).anyMatch(kinds::contains)) {
      commands.add("timeline");
    }
    if (kinds.contains(Kind.MEMINFO) || kinds.contains(Kind.PROCESSES)) {
      commands.add("rank");
    }
    if (launches > 0) {
      commands.addAll(List.of("replay", "evict", "tune"));
    }
  }

  void print(PrintWriter out) {
    line(out, "%s: %s", account.name(), kinds.stream().map(Kind::label).collect(joining(", ")));
    TextTable table = new TextTable(1);
    facts.forEach(fact -> table.add(List.of("  " + fact.label(), value(fact))));
    table.print(out);
    line(out, "  Read %s%s.", count(account.lines(), "line", "lines"), passedOver());
    notes.forEach(note -> line(out, "  %s", Words.sentence(note)));
    if (account.isBugreport()) {
      EXPECTED.stream()
          .filter(kind -> !kinds.contains(kind))
          .forEach(
              kind -> line(out, "  No %s; capture with %s.", kind.label(), Kind.commands(kind)));
    }
    if (!commands.isEmpty()) {
      line(out, "  Give it to: %s.", String.join(", ", commands));
    }
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("file", account.name());
    json.add(
        "kinds",
        JsonValues.array(List.copyOf(kinds), kind -> new JsonPrimitive(JsonValues.key(kind))));
    facts.forEach(fact -> json.addProperty(fact.key(), fact.value()));
    json.addProperty("lines", account.lines());
    JsonObject skipped = new JsonObject();
    skipped.addProperty("other_lines", account.otherLines());
    skipped.addProperty("sections", account.skippedSections().count());
    skipped.addProperty("files", account.skippedFiles().count());
    account.skippedLines().forEach(s -> skipped.addProperty(s.reason().key(), s.count()));
    json.add("skipped", skipped);
    json.add("notes", JsonValues.array(account.notes(), JsonPrimitive::new));
    return json;
  }

  private String passedOver() {
    List<String> parts = new ArrayList<>();
    if (account.otherLines() > 0) {
      parts.add(count(account.otherLines(), "other line", "other lines"));
    }
    if (account.skippedSections().count() > 0) {
      parts.add(named(account.skippedSections(), "section", "sections"));
    }
    if (account.skippedFiles().count() > 0) {
      parts.add(named(account.skippedFiles(), "file in the archive", "files in the archive"));
    }
    return parts.isEmpty() ? "" : "; skipped " + String.join(", ", parts);
  }

  private static String named(Account.Names names, String one, String many) {
    return "%s (%s%s)"
        .formatted(
            count(names.count(), one, many),
            String.join(", ", names.examples()),
            names.count() > names.examples().size() ? ", ..." : "");
  }

  private static String value(Fact fact) {
    if (fact.key().endsWith("_bytes") && Math.abs(fact.value()) < 10 << 20) {
      return TextTable.whole(fact.value() / 1024) + " KiB";
    } else if (fact.key().endsWith("_bytes")) {
      return Words.mib((double) fact.value());
    }
    return fact.key().endsWith("_ms")
        ? Words.duration((double) fact.value())
        : TextTable.whole(fact.value());
  }
}

package dev.appflow.workbench.history;

import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.history.UserRows.Steps;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Skipped;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Reads a launch history in one pass, keeping only its launches in memory. {@code
 * docs/histories.md} lists what it accepts.
 */
public final class HistoryReader {
  private static final long MAX_ROWS = 50_000_000;
  private static final HeapLimit LAUNCHES = HeapLimit.inSmallHeap(2_000_000, "launches");
  private static final HeapLimit USERS = HeapLimit.inSmallHeap(50_000, "users");
  private static final HeapLimit APPS = HeapLimit.inSmallHeap(50_000, "apps");

  /** The longest that the engine takes. */
  private static final int MAX_NAME_CHARS = 1024;

  private final TableReader table;
  private final HistoryColumns columns;
  private final ReadLog log;
  private final DateParser dates;
  private final TimeParser times;
  private final EventFilter events;
  private final AppFilter apps;
  private final NavigableMap<String, UserRows> users = new TreeMap<>();
  private long launches;

  private HistoryReader(TableReader table, HistoryColumns columns, ReadOptions options) {
    this.table = table;
    this.columns = columns;
    log = table.log();
    dates = new DateParser(options.dateOrder());
    String timeHeading = table.header().headingsOf(columns.time()).get(0);
    times = new TimeParser(dates, new EpochParser(options.timeUnit(), timeHeading, log), log);
    events = new EventFilter(options.launchEvents());
    apps = new AppFilter(options);
  }

  public static History read(String fileOrDash) {
    return read(fileOrDash, ReadOptions.DETECT);
  }

  /**
   * Reads a table or a capture, from a file or from standard input for "-".
   *
   * @throws InputException if the file or any row cannot be understood, or there is no launch
   */
  public static History read(String fileOrDash, ReadOptions options) {
    return new HistoryFiles(List.of(fileOrDash), options).history();
  }

  static History read(Source source, ReadOptions options) {
    HistoryColumns columns = HistoryColumns.with(options.headings());
    try (TableReader table = open(source, columns, options)) {
      if (!options.launchEvents().isEmpty() && !table.header().has(columns.event())) {
        throw new InputException(
            table.name() + ": has no event column for --launch-event; give --column event=HEADING");
      }
      return new HistoryReader(table, columns, options).readAll();
    }
  }

  /** Returns why a source does not start as a table does, and leaves it unread. */
  static Optional<InputException> headerProblem(Source source, ReadOptions options) {
    HistoryColumns columns = HistoryColumns.with(options.headings());
    try {
      open(source.head(), columns, options).close();
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e);
    }
  }

  /** A file that fails before its first row may be of another kind altogether. */
  private static TableReader open(Source source, HistoryColumns columns, ReadOptions options) {
    TableReader.Layout layout =
        new TableReader.Layout(columns.all(), MAX_ROWS, ", or give --column ROLE=HEADING");
    try {
      return TableReader.open(source.asSoleFile(), options.encoding(), layout);
    } catch (InputException e) {
      throw new InputException(
          e.getMessage()
              + " (a device's history comes from "
              + Kind.commands(Kind.USAGESTATS)
              + ")",
          e);
    }
  }

  private History readAll() {
    columns.noteChoices(table.header(), log);
    for (Row row; (row = table.next()) != null; ) {
      take(row);
    }
    log.noteLookalikes("users", users.keySet());
    List<UserHistory> histories = inTimeOrder();
    if (histories.isEmpty()) {
      throw noLaunches();
    }
    times.noteDoubts();
    apps.noteDoubts(log);
    return new History(histories, table.rows(), log.skipped(), log.notes());
  }

  private void take(Row row) {
    RowTime time = times.parse(row.require(columns.time()), row.get(columns.date()), row);
    String id =
        table.header().has(columns.user()) ? row.require(columns.user()) : History.SOLE_USER;
    UserRows user = users.computeIfAbsent(id, UserRows::new);
    USERS.check(users.size(), table.name());
    user.see(time);
    if (table.header().has(columns.event())) {
      String event = row.require(columns.event());
      if (!events.isLaunch(event, row)) {
        log.skip(EventFilter.OTHER_EVENT, row.line(), event);
        return;
      }
    }
    AppFilter.Verdict app = apps.judge(row.require(columns.app()));
    APPS.check(apps.namesSeen(), table.name());
    SkipReason reason = app.skipReason();
    if (app.name().length() > MAX_NAME_CHARS) {
      throw row.error(
          "the app's name is over " + MAX_NAME_CHARS + " characters; is a quote unclosed?");
    }
    if (reason == null) {
      LAUNCHES.check(++launches, table.name());
      user.addLaunch(time, app.name());
    } else {
      log.skip(reason, row.line(), app.name());
    }
  }

  private List<UserHistory> inTimeOrder() {
    boolean monthFirst = dates.isMonthFirst();
    Steps inFile =
        users.values().stream().map(user -> user.steps(monthFirst)).reduce(Steps.NONE, Steps::plus);
    List<UserHistory> histories = new ArrayList<>();
    long outOfOrder = 0;
    while (!users.isEmpty()) {
      // Taken out, so that each user's rows can be freed as soon as they are sorted.
      UserRows user = users.pollFirstEntry().getValue();
      Steps steps = user.steps(monthFirst);
      outOfOrder += steps.outOfOrder();
      boolean newestFirst = (steps.equals(Steps.NONE) ? inFile : steps).isNewestFirst();
      UserHistory history = user.toHistory(monthFirst, newestFirst, log);
      if (history.size() > 0) {
        histories.add(history);
      }
    }
    if (outOfOrder > 0) {
      String places = outOfOrder == 1 ? "place" : "places";
      log.note(
          String.format(
              Locale.ROOT,
              "sorted by time; the rows were out of order in %,d %s",
              outOfOrder,
              places));
    }
    return histories;
  }

  private InputException noLaunches() {
    String why = log.skipped().stream().map(Skipped::describe).collect(joining("; "));
    return new InputException(
        table.name() + ": has no launches; " + (why.isEmpty() ? "add rows under the header" : why));
  }
}

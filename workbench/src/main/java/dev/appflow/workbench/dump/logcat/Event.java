package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A view of one row of {@link Events}. A long log has millions, so they are not kept as objects.
 * Two are equal if they are the same line, from whichever section.
 */
@SuppressWarnings("EnumOrdinal") // The positions never leave this object.
final class Event {
  /** Who wrote the line. Much is logged by two. */
  enum Origin {
    MESSAGE,
    EVENT_LOG,
    KERNEL_BUFFER,
    DMESG
  }

  static final int COLUMNS = 9;

  /** Some time in 2106. */
  static final long MAX_TIME_MS = 1000L << 32;

  /** For a user, an oom_score_adj, a value or an extra. */
  static final int UNKNOWN = Short.MIN_VALUE;

  // The columns. The last holds the type, the origins and the section, from its low end.
  private static final int TIME_HIGH = 0;
  private static final int TIME_LOW = 1;
  private static final int PID = 2;
  private static final int NAME = 3;
  private static final int DETAIL = 4;
  private static final int VALUE = 5;
  private static final int EXTRA = 6;
  private static final int USER_AND_ADJ = 7;
  private static final int LABELS = 8;

  private static final int TYPE_MASK = 0xff;
  private static final int ORIGINS_MASK = 0xff00;
  private static final int ADJ_MASK = 0xffff;

  private static final EventType[] TYPES = EventType.values();
  private static final Restart.Cause[] CAUSES = Restart.Cause.values();
  private static final StartState[] STATES = StartState.values();

  private final Names names;
  private final int[] rows;
  private final int at;

  Event(Names names, int[] rows, int at) {
    this.names = names;
    this.rows = rows;
    this.at = at;
  }

  void initialise(EventType type, Origin origin, int section) {
    rows[at + LABELS] = (section << 16) | bit(origin) | type.ordinal();
    user(UNKNOWN).adj(UNKNOWN).value(UNKNOWN).extra(UNKNOWN);
  }

  EventType type() {
    return TYPES[labels() & TYPE_MASK];
  }

  /** The file, or the part of a bugreport. */
  int section() {
    return labels() >>> 16;
  }

  boolean isFrom(Origin origin) {
    return (labels() & bit(origin)) != 0;
  }

  boolean sharesOriginWith(Event other) {
    return (labels() & other.labels() & ORIGINS_MASK) != 0;
  }

  /** Takes from another account of the same thing whatever this one lacks. */
  void absorb(Event twin) {
    rows[at + LABELS] |= twin.labels() & ORIGINS_MASK;
    // A message has the reason in full, where killinfo has a code.
    if (detail().isEmpty() || (twin.isFrom(Origin.MESSAGE) && !twin.detail().isEmpty())) {
      rows[at + DETAIL] = twin.rows[twin.at + DETAIL];
    }
    if (twin.name().length() > name().length()) {
      nameAs(twin);
    }
    user(user() == UNKNOWN ? twin.user() : user());
    adj(adj() == UNKNOWN ? twin.adj() : adj());
    value(value() == UNKNOWN ? twin.value() : value());
    extra(extra() == UNKNOWN ? twin.extra() : extra());
  }

  /** Is negative for a line without a time, and then only says which line came first. */
  long timeMs() {
    return ((long) rows[at + TIME_HIGH] << 32) | Integer.toUnsignedLong(rows[at + TIME_LOW]);
  }

  void timeMs(long timeMs) {
    rows[at + TIME_HIGH] = (int) (timeMs >> 32);
    rows[at + TIME_LOW] = (int) timeMs;
  }

  int pid() {
    return rows[at + PID];
  }

  @CanIgnoreReturnValue
  Event pid(int pid) {
    rows[at + PID] = pid;
    return this;
  }

  int user() {
    return rows[at + USER_AND_ADJ] >> 16;
  }

  @CanIgnoreReturnValue
  Event user(int user) {
    rows[at + USER_AND_ADJ] = (user << 16) | (adj() & ADJ_MASK);
    return this;
  }

  /** The package of an activity, or the name of a process. */
  String name() {
    return names.get(rows[at + NAME]);
  }

  @CanIgnoreReturnValue
  Event name(String name) {
    rows[at + NAME] = names.idOf(name);
    return this;
  }

  void nameAs(Event other) {
    rows[at + NAME] = other.rows[other.at + NAME];
  }

  /** The class of an activity, unless the type says otherwise. */
  String detail() {
    return names.get(rows[at + DETAIL]);
  }

  @CanIgnoreReturnValue
  Event detail(String detail) {
    rows[at + DETAIL] = names.idOf(detail);
    return this;
  }

  @CanIgnoreReturnValue
  Event component(Component component) {
    return name(component.packageName()).detail(component.activity());
  }

  int adj() {
    return (short) rows[at + USER_AND_ADJ];
  }

  @CanIgnoreReturnValue
  Event adj(int adj) {
    rows[at + USER_AND_ADJ] = (user() << 16) | (adj & ADJ_MASK);
    return this;
  }

  int value() {
    return rows[at + VALUE];
  }

  @CanIgnoreReturnValue
  Event value(int value) {
    rows[at + VALUE] = value;
    return this;
  }

  int extra() {
    return rows[at + EXTRA];
  }

  @CanIgnoreReturnValue
  Event extra(int extra) {
    rows[at + EXTRA] = extra;
    return this;
  }

  Restart.Cause cause() {
    return CAUSES[value()];
  }

  void cause(Restart.Cause cause) {
    value(cause.ordinal());
  }

  StartState state() {
    return STATES[extra()];
  }

  void state(StartState state) {
    extra(state.ordinal());
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Event other
        && Arrays.equals(rows, at, at + LABELS, other.rows, other.at, other.at + LABELS)
        && type() == other.type()
        && sharesOriginWith(other);
  }

  @Override
  public int hashCode() {
    return (pid() * 31 + rows[at + DETAIL]) * 31 + (labels() & TYPE_MASK);
  }

  private int labels() {
    return rows[at + LABELS];
  }

  private static int bit(Origin origin) {
    return 0x100 << origin.ordinal();
  }
}

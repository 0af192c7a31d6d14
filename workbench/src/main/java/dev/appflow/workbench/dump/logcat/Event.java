package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.ByteBuffer;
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

  static final int BYTES = 36;

  /** Some time in 2106. */
  static final long MAX_TIME_MS = 1000L << 32;

  /** For a user, an oom_score_adj, a value or an extra. */
  static final int UNKNOWN = Short.MIN_VALUE;

  private static final int TIME = 0;
  private static final int PID = 8;
  private static final int NAME = 12;
  private static final int DETAIL = 16;
  private static final int VALUE = 20;
  private static final int EXTRA = 24;
  private static final int USER = 28;
  private static final int ADJ = 30;
  private static final int TYPE = 32;
  private static final int ORIGINS = 33;
  private static final int SECTION = 34;

  private static final EventType[] TYPES = EventType.values();
  private static final Restart.Cause[] CAUSES = Restart.Cause.values();
  private static final StartState[] STATES = StartState.values();

  private final Names names;
  private final ByteBuffer rows;
  private final int at;

  Event(Names names, ByteBuffer rows, int at) {
    this.names = names;
    this.rows = rows;
    this.at = at;
  }

  void initialise(EventType type, Origin origin, int section) {
    rows.put(at + TYPE, (byte) type.ordinal()).put(at + ORIGINS, (byte) (1 << origin.ordinal()));
    rows.putShort(at + SECTION, (short) section);
    user(UNKNOWN).adj(UNKNOWN).value(UNKNOWN).extra(UNKNOWN);
  }

  EventType type() {
    return TYPES[rows.get(at + TYPE)];
  }

  /** The file, or the part of a bugreport. */
  int section() {
    return rows.getShort(at + SECTION);
  }

  boolean isFrom(Origin origin) {
    return (rows.get(at + ORIGINS) & (1 << origin.ordinal())) != 0;
  }

  boolean sharesOriginWith(Event other) {
    return (rows.get(at + ORIGINS) & other.rows.get(other.at + ORIGINS)) != 0;
  }

  /** Takes from another account of the same thing whatever this one lacks. */
  void absorb(Event twin) {
    rows.put(at + ORIGINS, (byte) (rows.get(at + ORIGINS) | twin.rows.get(twin.at + ORIGINS)));
    // A message has the reason in full, where killinfo has a code.
    if (detail().isEmpty() || (twin.isFrom(Origin.MESSAGE) && !twin.detail().isEmpty())) {
      rows.putInt(at + DETAIL, twin.rows.getInt(twin.at + DETAIL));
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
    return rows.getLong(at + TIME);
  }

  void timeMs(long timeMs) {
    rows.putLong(at + TIME, timeMs);
  }

  int pid() {
    return rows.getInt(at + PID);
  }

  @CanIgnoreReturnValue
  Event pid(int pid) {
    rows.putInt(at + PID, pid);
    return this;
  }

  int user() {
    return rows.getShort(at + USER);
  }

  @CanIgnoreReturnValue
  Event user(int user) {
    rows.putShort(at + USER, (short) user);
    return this;
  }

  /** The package of an activity, or the name of a process. */
  String name() {
    return names.get(rows.getInt(at + NAME));
  }

  @CanIgnoreReturnValue
  Event name(String name) {
    rows.putInt(at + NAME, names.idOf(name));
    return this;
  }

  void nameAs(Event other) {
    rows.putInt(at + NAME, other.rows.getInt(other.at + NAME));
  }

  /** The class of an activity, unless the type says otherwise. */
  String detail() {
    return names.get(rows.getInt(at + DETAIL));
  }

  @CanIgnoreReturnValue
  Event detail(String detail) {
    rows.putInt(at + DETAIL, names.idOf(detail));
    return this;
  }

  @CanIgnoreReturnValue
  Event component(Component component) {
    return name(component.packageName()).detail(component.activity());
  }

  int adj() {
    return rows.getShort(at + ADJ);
  }

  @CanIgnoreReturnValue
  Event adj(int adj) {
    rows.putShort(at + ADJ, (short) adj);
    return this;
  }

  int value() {
    return rows.getInt(at + VALUE);
  }

  @CanIgnoreReturnValue
  Event value(int value) {
    rows.putInt(at + VALUE, value);
    return this;
  }

  int extra() {
    return rows.getInt(at + EXTRA);
  }

  @CanIgnoreReturnValue
  Event extra(int extra) {
    rows.putInt(at + EXTRA, extra);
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
    if (!(object instanceof Event other)) {
      return false;
    }
    for (int i = 0; i < TYPE; i += Long.BYTES) {
      if (rows.getLong(at + i) != other.rows.getLong(other.at + i)) {
        return false;
      }
    }
    return type() == other.type() && sharesOriginWith(other);
  }

  @Override
  public int hashCode() {
    return (pid() * 31 + rows.getInt(at + DETAIL)) * 31 + rows.get(at + TYPE);
  }
}

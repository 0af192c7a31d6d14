package dev.appflow.engine;

import com.google.protobuf.ByteString;
import dev.appflow.api.internal.Internal;

/** What marks a message, or a file, as an event log. */
@Internal
public final class EventLogFormat {
  /** The {@code EventLog.format_version} that this release writes, and the latest it reads. */
  public static final int VERSION = 1;

  /** The readable start of {@link #SIGNATURE}. */
  public static final String TITLE = "AppFlow event log";

  /** Every log's {@code signature}. */
  public static final ByteString SIGNATURE =
      ByteString.copyFromUtf8(TITLE)
          .concat(ByteString.copyFrom(new byte[] {(byte) 0x89, '\r', '\n'}));

  private EventLogFormat() {}
}

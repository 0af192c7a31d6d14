package dev.appflow.engine;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.LogEntry;
import dev.appflow.proto.LogSegment;

/**
 * A checkpoint and the entries since, which are kept serialized: as objects they are far larger.
 */
final class JournalSegment {
  private final Checkpoint start;
  private final String why;
  private final boolean continues;
  private final ByteString.Output entries = ByteString.newOutput();

  /** A segment continues the one before if the engine is the same, and no event lies between. */
  JournalSegment(Checkpoint start, String why, boolean continues) {
    this.start = start;
    this.why = why;
    this.continues = continues;
  }

  /** Returns a segment of just this entry. Such segments join when their bytes are joined. */
  static LogSegment framed(LogEntry entry) {
    return LogSegment.newBuilder().addEntries(entry).build();
  }

  void add(LogSegment framed) {
    byte[] bytes = framed.toByteArray();
    entries.write(bytes, 0, bytes.length);
  }

  int entryBytes() {
    return entries.size();
  }

  LogSegment export(boolean first) {
    LogSegment.Builder segment = LogSegment.newBuilder();
    if (first || !continues) {
      segment.setCheckpoint(start).setWhy(continues ? why + ", earlier events dropped" : why);
    }
    try {
      return segment.mergeFrom(entries.toByteString()).build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the journal cannot read what it wrote", e);
    }
  }
}

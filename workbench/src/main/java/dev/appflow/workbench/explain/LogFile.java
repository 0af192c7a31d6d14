package dev.appflow.workbench.explain;

import static dev.appflow.workbench.input.InputException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.engine.EventLogFormat;
import dev.appflow.proto.EventLog;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.model.ProtoLimits;
import java.io.IOException;
import java.util.Optional;

/** An event log as it was read from a file, which tells how one that cannot be read was spoiled. */
public record LogFile(String name, EventLog log) {
  public static final String PULL = "adb exec-out cmd appflow log > appflow.log";

  private static final String PULL_AGAIN =
      "; pull it with '" + PULL + "' ('log --hash' for hashed names)";
  private static final String PULL_ON_WINDOWS =
      "; in PowerShell, pull it with: cmd /c \"" + PULL + "\"";
  private static final String CUT_SHORT = "is cut short or damaged" + PULL_AGAIN;
  private static final StoredFormat FORMAT =
      new StoredFormat(EventLog.FORMAT_VERSION_FIELD_NUMBER, EventLogFormat.VERSION);

  /** The bytes that every log starts with, a character for each. */
  private static final String START =
      EventLog.newBuilder()
          .setSignature(EventLogFormat.SIGNATURE)
          .build()
          .toByteString()
          .toString(ISO_8859_1);

  /** Reads a file, which may be packed, or standard input for "-". */
  public static LogFile read(String fileOrDash) {
    try (Source source = open(fileOrDash)) {
      String head = source.peek();
      if (!head.startsWith(START)) {
        throw new InputException(source.name() + ": " + diagnose(head));
      }
      return new LogFile(source.name(), parse(source));
    }
  }

  /** Returns the error for a log that was read, but that the engine refuses. */
  InputException refused(IllegalArgumentException e) {
    return new InputException(
        name
            + ": cannot be replayed: "
            + e.getMessage()
            + "; use the AppFlow release that the device runs, or pull the log again with '"
            + PULL
            + "'",
        e);
  }

  private static Source open(String fileOrDash) {
    try {
      return Source.open(fileOrDash);
    } catch (InputException e) {
      // That advice is for tables.
      throw new InputException(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  "; (export the table as CSV|save it as plain text)$",
                  ", not an event log" + PULL_AGAIN),
          e);
    }
  }

  private static EventLog parse(Source source) {
    String name = source.name();
    Optional<String> refusal = FORMAT.refusal(ByteString.copyFrom(source.peek(), ISO_8859_1));
    if (refusal.isPresent()) {
      throw new InputException(
          name + ": " + refusal.get() + "; use the AppFlow release that the device runs");
    }
    try {
      ByteString bytes = ProtoLimits.read(source);
      ProtoLimits.checkMessages(name, bytes, EventLog.getDescriptor());
      EventLog log = DiscardUnknownFieldsParser.wrap(EventLog.parser()).parseFrom(bytes);
      if (!log.getComplete()) {
        throw new InputException(name + ": " + CUT_SHORT);
      }
      return log;
    } catch (IOException e) {
      throw new InputException(name + ": " + CUT_SHORT, e);
    }
  }

  private static String diagnose(String head) {
    if (head.isEmpty()) {
      return "is empty; check that 'adb devices' lists the device" + PULL_AGAIN;
    }
    if (START.startsWith(head)) {
      return CUT_SHORT;
    }
    if (head.contains(START)) {
      return "has other output before the log" + PULL_AGAIN;
    }
    if (head.contains(EventLogFormat.TITLE + "\u0089")) {
      return "has had its line ends changed, as by 'adb shell'" + PULL_AGAIN;
    }
    boolean wide = head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff");
    String text =
        new String(head.getBytes(ISO_8859_1), wide ? UTF_16 : UTF_8).replace("\ufeff", "");
    // The signature's length comes just before it, and tells it from a mention in a text.
    if (text.contains(START.charAt(1) + EventLogFormat.TITLE)) {
      return "was converted to text, as by PowerShell's '>'" + PULL_ON_WINDOWS;
    }
    String firstLine = text.strip().lines().findFirst().orElse("");
    boolean readable =
        !firstLine.isEmpty()
            && firstLine.chars().allMatch(c -> c == '\t' || (c >= ' ' && c != 0xfffd));
    return (readable ? "is text, not an event log: " + quote(firstLine) : "is not an event log")
        + PULL_AGAIN;
  }
}

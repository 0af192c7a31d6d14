package dev.appflow.workbench.explain;

import static com.google.common.base.Verify.verify;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.TextFormat;
import dev.appflow.engine.Pseudonyms;
import dev.appflow.proto.Decision;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.ReasonCode;
import dev.appflow.workbench.fuzz.Fuzzing;

/**
 * An event log, and so a checkpoint, a learned state, a config and events, through the engine. A
 * log as text is encoded first: changes to text reach the values, where most changes to bytes only
 * break the framing.
 */
public final class EventLogFuzzer {
  private static final Selection ALL = new Selection(true, null);

  private EventLogFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(encoded(data), file -> replay(LogFile.read(file)));
  }

  private static byte[] encoded(byte[] data) {
    try {
      return TextFormat.parse(new String(data, UTF_8), EventLog.class).toByteArray();
    } catch (TextFormat.ParseException e) {
      return data;
    }
  }

  private static void replay(LogFile file) {
    for (Story.Item item : Story.of(file, ALL).items()) {
      if (item instanceof Story.Answer answer) {
        EventWords.of(answer.step().event());
        for (Decision decision : answer.step().decisions().getDecisionsList()) {
          verify(
              decision.getReason().getCode() != ReasonCode.REASON_CODE_ENGINE_FAULT
                  || answer.step().recorded().hasFault(),
              ALL.explain(decision));
        }
      }
    }
    Pseudonyms.apply(file.log(), new byte[32]);
  }
}

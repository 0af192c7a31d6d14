package dev.appflow.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor.JavaType;
import com.google.protobuf.Message;
import dev.appflow.api.AppIds;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchProfile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the walks that device code writes out by hand against the schema, field by field. */
class LogSchemaTest {
  private static final String SECRET = "com.secret";
  private static final String OTHER = "com.other";

  @Test
  void hashingMissesNoTextOrBytesField() {
    List<List<FieldDescriptor>> paths =
        leaves(EventLog.getDescriptor()).stream()
            .filter(path -> List.of(JavaType.STRING, JavaType.BYTE_STRING).contains(type(path)))
            .toList();
    List<String> missed = new ArrayList<>();
    for (List<FieldDescriptor> path : paths) {
      Object secret = type(path) == JavaType.STRING ? SECRET : ByteString.copyFromUtf8(SECRET);
      EventLog log = (EventLog) with(EventLog.getDefaultInstance(), path, secret);
      if (Pseudonyms.apply(log, new byte[16])
          .toByteString()
          .toString(ISO_8859_1)
          .contains("secret")) {
        missed.add(name(path));
      }
    }

    assertThat(paths).hasSizeGreaterThan(60);
    assertThat(missed).containsExactly("signature");
  }

  @Test
  void everyFieldOfADecisionCountsInItsFingerprint() {
    List<List<FieldDescriptor>> paths = leaves(Decision.getDescriptor());

    assertThat(paths)
        .hasSizeGreaterThan(80)
        .allSatisfy(
            path ->
                assertThat(fingerprint(path, value(path, 1), SECRET, OTHER))
                    .as(name(path))
                    .isNotEqualTo(fingerprint(path, value(path, 2), SECRET, OTHER)));
  }

  @Test
  void noNameCountsInAFingerprint() {
    List<String> counted =
        leaves(Decision.getDescriptor()).stream()
            .filter(path -> type(path) == JavaType.STRING)
            .filter(
                path ->
                    !fingerprint(path, SECRET, SECRET, OTHER)
                        .equals(fingerprint(path, "a", "a", "b")))
            .map(LogSchemaTest::name)
            .toList();

    assertThat(counted).containsExactly("reason.figures.name", "reason.detail");
  }

  @Test
  void anAnswerHasNoFieldThatALogEntryLacks() {
    assertThat(Decisions.getDescriptor().getFields())
        .extracting(FieldDescriptor::getName)
        .containsExactly("decisions", "wake_after_ms");
  }

  /** The known names are those of running apps, and of the files of every profile. */
  private static List<Long> fingerprint(
      List<FieldDescriptor> path, Object value, String... knownNames) {
    Event.Builder event = Event.newBuilder();
    LaunchProfile.Builder profile = LaunchProfile.newBuilder();
    for (String name : knownNames) {
      event.getProcessSnapshotBuilder().addProcessesBuilder().setApp(AppIds.of(0, name));
      profile.addFilesBuilder().setPath(name);
    }
    Decision decision = (Decision) with(Decision.getDefaultInstance(), path, value);
    return new Fingerprints(Checkpoint.getDefaultInstance())
        .of(
            event.build(),
            Decisions.newBuilder().addDecisions(decision).build(),
            unused -> Optional.of(profile.build()));
  }

  private static Object value(List<FieldDescriptor> path, int which) {
    return switch (type(path)) {
      case INT -> which;
      case LONG -> (long) which;
      case FLOAT -> (float) which;
      case DOUBLE -> (double) which;
      case BOOLEAN -> which == 1;
      case STRING -> which == 1 ? SECRET : OTHER;
      case BYTE_STRING -> ByteString.copyFrom(new byte[which]);
      case ENUM -> Iterables.getLast(path).getEnumType().getValues().get(which);
      case MESSAGE -> throw new IllegalArgumentException(name(path) + " is no leaf");
    };
  }

  /** Returns every way from the message down to a field that is no message. */
  private static List<List<FieldDescriptor>> leaves(Descriptor message) {
    List<List<FieldDescriptor>> paths = new ArrayList<>();
    for (FieldDescriptor field : message.getFields()) {
      if (field.getJavaType() == JavaType.MESSAGE) {
        leaves(field.getMessageType())
            .forEach(rest -> paths.add(Stream.concat(Stream.of(field), rest.stream()).toList()));
      } else {
        paths.add(List.of(field));
      }
    }
    return paths;
  }

  private static Message with(Message empty, List<FieldDescriptor> path, Object leaf) {
    Message.Builder builder = empty.toBuilder();
    FieldDescriptor field = path.get(0);
    Object value =
        path.size() == 1
            ? leaf
            : with(builder.newBuilderForField(field).build(), path.subList(1, path.size()), leaf);
    return builder.setField(field, field.isRepeated() ? List.of(value) : value).build();
  }

  private static JavaType type(List<FieldDescriptor> path) {
    return Iterables.getLast(path).getJavaType();
  }

  private static String name(List<FieldDescriptor> path) {
    return String.join(".", Lists.transform(path, FieldDescriptor::getName));
  }
}

package dev.appflow.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScaleTest {
  /** A new setting in bytes or milliseconds fails here until someone decides how it scales. */
  @Test
  void everyAmountAndTimeIsAnEighthUnlessItBelongsToALaunchOrARequest() {
    Config phone = Config.getDefaultInstance();
    Config guest = Validation.checkConfig(Scale.config(phone));
    List<String> unscaled = new ArrayList<>();
    for (String part : List.of("preload", "reclaim", "swap", "kill", "launch", "forecast")) {
      FieldDescriptor section = Config.getDescriptor().findFieldByName(part);
      for (FieldDescriptor field : section.getMessageType().getFields()) {
        Object before = ((Message) phone.getField(section)).getField(field);
        Object after = ((Message) guest.getField(section)).getField(field);
        if (!before.equals(after)) {
          assertThat(after).isEqualTo((long) before / 8);
        } else if (field.getName().matches(".*_(bytes|ms).*")) {
          unscaled.add(field.getName());
        }
      }
    }
    assertThat(unscaled)
        .containsExactlyInAnyOrder(
            "max_cutoff_bytes",
            "max_block_bytes",
            "sample_interval_ms",
            "calm_ms",
            "lease_ms",
            "max_bytes_per_second",
            "settle_ms",
            "timeout_ms");
  }
}

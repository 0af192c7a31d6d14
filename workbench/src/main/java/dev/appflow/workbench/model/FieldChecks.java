package dev.appflow.workbench.model;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.appflow.workbench.input.InputException;
import java.math.BigDecimal;

/** Checks the numbers of one message in a model file, and names the field that is wrong. */
public record FieldChecks(String file, String prefix, Message message) {
  public FieldChecks range(String field, double min, double max) {
    FieldDescriptor descriptor = message.getDescriptorForType().findFieldByName(field);
    double number = ((Number) message.getField(descriptor)).doubleValue();
    if (!(number >= min && number <= max)) {
      throw new InputException(
          "%s: %s%s is %s; the allowed range is %s to %s"
              .formatted(
                  file,
                  prefix,
                  field,
                  message.hasField(descriptor) ? plain(number) : "missing",
                  plain(min),
                  plain(max)));
    }
    return this;
  }

  /** For fields whose range holds zero, but which must not be left out. */
  FieldChecks given(String... fields) {
    for (String field : fields) {
      if (!message.hasField(message.getDescriptorForType().findFieldByName(field))) {
        throw new InputException(file + ": " + prefix + field + " is missing; add it");
      }
    }
    return this;
  }

  FieldChecks percent(String field) {
    return range(field, 0, 100);
  }

  FieldChecks rate(String field) {
    return range(field, 1, 1_000_000);
  }

  private static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}

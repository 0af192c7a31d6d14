package dev.appflow.workbench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.TextFormat;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Holds the table in docs/configuration.md to the schema's defaults and the validator's ranges. */
class ConfigReferenceTest {
  private static Map<String, List<String>> documented() throws IOException {
    Map<String, List<String>> rows = new TreeMap<>();
    for (String line : Files.readAllLines(Path.of("../docs/configuration.md"))) {
      if (line.startsWith("| `")) {
        List<String> cells = Splitter.on('|').trimResults().splitToList(line.replace("`", ""));
        rows.put(cells.get(1), cells.subList(2, 4));
      }
    }
    return rows;
  }

  private static Map<String, FieldDescriptor> settings(String prefix, Descriptor message) {
    Map<String, FieldDescriptor> settings = new TreeMap<>();
    for (FieldDescriptor field : message.getFields()) {
      if (field.getType() == FieldDescriptor.Type.MESSAGE && !field.isRepeated()) {
        settings.putAll(settings(prefix + field.getName() + ".", field.getMessageType()));
      } else {
        settings.put(prefix + field.getName(), field);
      }
    }
    return settings;
  }

  private static void check(String setting, long value) throws TextFormat.ParseException {
    String text =
        setting.replace(".", " {") + ": " + value + "}".repeat(setting.split("\\.", -1).length - 1);
    Validation.checkConfig(TextFormat.parse(text, Config.class));
  }

  @Test
  void everySettingIsListedWithItsDefault() throws IOException {
    Map<String, String> defaults = new TreeMap<>();
    settings("", Config.getDescriptor())
        .forEach(
            (name, f) ->
                defaults.put(name, f.isRepeated() ? "none" : f.getDefaultValue().toString()));
    Map<String, String> listed = new TreeMap<>();
    documented().forEach((name, cells) -> listed.put(name, cells.get(0)));

    assertThat(listed).isEqualTo(defaults);
  }

  @Test
  void everyNumberIsRefusedJustOutsideItsListedRange() throws IOException {
    Map<String, List<String>> rows = documented();
    settings("", Config.getDescriptor())
        .forEach(
            (name, field) -> {
              if (!field.isRepeated() && field.getDefaultValue() instanceof Number) {
                String range = rows.get(name).get(1);
                List<Long> ends =
                    Splitter.on(" to ").splitToStream(range).map(Long::valueOf).toList();
                for (long outside : new long[] {ends.get(0) - 1, ends.get(1) + 1}) {
                  boolean later = name.equals("format_version") && outside > ends.get(1);
                  String why = later ? ", from a later release" : "; the allowed range is " + range;
                  assertThatThrownBy(() -> check(name, outside))
                      .hasMessageStartingWith(name + " is " + outside + why);
                }
              }
            });
  }
}

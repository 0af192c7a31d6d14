package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TextFile;
import dev.appflow.workbench.model.TextProtos;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads a config as protobuf text, or in the binary form that a device loads. */
final class ConfigFiles {
  private static final int MAX_CHARS = 16 << 20;

  private ConfigFiles() {}

  static boolean hasBinaryName(String file) {
    return file.toLowerCase(Locale.ROOT).endsWith(".pb");
  }

  /** Returns the valid config in a file, whatever its name, or throws {@link InputException}. */
  static Config read(String file) {
    try (Source source = Source.open(file)) {
      return Validation.checkConfig(binary(source).orElseGet(() -> text(file, source)));
    } catch (InvalidMessageException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Text and other messages may parse too, but only into fields that a config does not have. */
  private static Optional<Config> binary(Source source) {
    try {
      Config config = Config.parseFrom(source.peek().getBytes(ISO_8859_1));
      return hasUnknownFields(config) ? Optional.empty() : Optional.of(config);
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }

  private static boolean hasUnknownFields(Object value) {
    if (value instanceof Message message) {
      return !message.getUnknownFields().asMap().isEmpty()
          || hasUnknownFields(List.copyOf(message.getAllFields().values()));
    }
    return value instanceof List<?> all && all.stream().anyMatch(ConfigFiles::hasUnknownFields);
  }

  private static Config text(String file, Source source) {
    try {
      return TextProtos.parse(file, TextFile.read(source, MAX_CHARS), Config.newBuilder()).build();
    } catch (InputException e) {
      if (hasBinaryName(file)) {
        throw new InputException(
            file + ": is no binary Config, or is damaged; give one that tune -o wrote, or text", e);
      }
      throw e;
    }
  }
}

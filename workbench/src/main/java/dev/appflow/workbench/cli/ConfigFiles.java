package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.model.FileVersions;
import dev.appflow.workbench.model.LaterFormatException;
import dev.appflow.workbench.model.TextProtos;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads a config as protobuf text, or in the binary form that a device loads. */
final class ConfigFiles {
  /** Text can look like a version in binary, but has none of these unless it is UTF-16. */
  private static final CharMatcher CONTROL = CharMatcher.inRange('\1', '\10');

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
    String head = source.peek();
    ByteString bytes = ByteString.copyFrom(head, ISO_8859_1);
    if (CONTROL.matchesAnyOf(head)) {
      FileVersions.refuseLater(source.name(), bytes, Config.getDescriptor());
    }
    try {
      Config.Builder config = Config.newBuilder().mergeFrom(bytes);
      if (hasUnknownFields(config.build())) {
        return Optional.empty();
      }
      FileVersions.takeOff(source.name(), config);
      return Optional.of(config.build());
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
      return TextProtos.read(source, Config.newBuilder()).build();
    } catch (InputException e) {
      if (hasBinaryName(file) && !LaterFormatException.caused(e)) {
        throw new InputException(
            file + ": is no binary Config, or is damaged; give one that tune -o wrote, or text", e);
      }
      throw e;
    }
  }
}

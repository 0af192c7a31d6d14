package dev.appflow.android;

import static com.google.common.base.Verify.verify;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Config;
import dev.appflow.proto.LearnedState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The same bytes as an image's flags, config and profile, and as a user's state. */
public final class ImageFuzzer {
  private static final Device DEVICE = SilentDevice.create();
  private static final DevicePaths PATHS = newImage();

  private ImageFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    Path profile = PATHS.shippedProfiles().resolve("game.pb");
    for (Path file : List.of(PATHS.shippedFlags(), PATHS.shippedConfig(), profile)) {
      Files.deleteIfExists(file);
      Files.write(file, data);
    }
    PolicyEngine.create(Settings.read(DEVICE, PATHS).config());
    Health health = new Health(DEVICE);
    verify(ShippedProfiles.read(PATHS, health).size() + health.findings().size() == 1);
    try {
      StateCodec.decode(ByteString.copyFrom(data));
    } catch (InvalidProtocolBufferException | LaterFormatException refusal) {
      verify(!refusal.getMessage().isEmpty());
    }
    try {
      // No change would get past the checksum, so it is made anew.
      LearnedState state = StateCodec.decode(StateCodec.encode(LearnedState.parseFrom(data)));
      PolicyEngine.create(Config.getDefaultInstance(), state);
    } catch (InvalidProtocolBufferException | LaterFormatException refusal) {
      verify(!refusal.getMessage().isEmpty());
    }
  }

  private static DevicePaths newImage() {
    try {
      DevicePaths paths = new DevicePaths(Files.createTempDirectory("image"));
      Files.createDirectories(paths.shippedProfiles());
      return paths;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.appflow.kill.relaunch;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import dev.appflow.api.internal.Internal;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.RelaunchModel;
import dev.appflow.proto.RelaunchModel.User;
import dev.appflow.proto.RelaunchModelFile;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A checked model, or the reason that there is none. A {@link CalibratedRanker} takes either, so a
 * bad file costs predictions and nothing else. Immutable.
 */
public final class TrainedModel {
  /** The {@code format_version} that this release writes, and the latest it reads. */
  public static final int FORMAT_VERSION = 1;

  /** The largest file that is used. */
  public static final int MAX_FILE_BYTES = 64 << 20;

  /** The largest vocabulary. */
  @Internal public static final int MAX_APPS = 4096;

  /** The most users with a calibration of their own. */
  @Internal public static final int MAX_USERS = 10_000;

  private static final StoredFormat FORMAT =
      new StoredFormat(RelaunchModelFile.FORMAT_VERSION_FIELD_NUMBER, FORMAT_VERSION);

  private static final int MAX_FIELDS = MAX_APPS + MAX_USERS + 100;

  /** Why a model is not used. */
  public enum Cause {
    MISSING,
    TOO_LARGE,
    DAMAGED,
    LATER_VERSION
  }

  /** A cause, and a line about it for a log. */
  public record Problem(Cause cause, String detail) {}

  private final RelaunchModel message;
  private final @Nullable User user;
  private final @Nullable Problem problem;

  private TrainedModel(RelaunchModel message, @Nullable User user, @Nullable Problem problem) {
    this.message = message;
    this.user = user;
    this.problem = problem;
  }

  /** Reads the bytes of a model file. Does not throw, whatever they are. */
  public static TrainedModel load(byte[] bytes) {
    Optional<String> refusal = FORMAT.refusal(UnsafeByteOperations.unsafeWrap(bytes));
    if (refusal.isPresent()) {
      return unusable(Cause.LATER_VERSION, "the model " + refusal.get());
    }
    if (bytes.length > MAX_FILE_BYTES) {
      return unusable(Cause.TOO_LARGE, "the model is larger than " + MAX_FILE_BYTES + " bytes");
    }
    try {
      RelaunchModelFile file = RelaunchModelFile.parseFrom(bounded(ByteString.copyFrom(bytes)));
      if (file.getFormatVersion() < 1 || !file.hasModel() || !file.hasModelCrc32()) {
        return damaged("its version, checksum or body is missing");
      }
      if (crc32(file.getModel()) != file.getModelCrc32()) {
        return damaged("its checksum does not match");
      }
      return of(RelaunchModel.parseFrom(bounded(file.getModel())));
    } catch (Exception e) {
      // An IOException, which device code may not name.
      return damaged("it is cut short, or is another kind of file");
    } catch (OutOfMemoryError e) {
      // All that was allocated is local to this call, so the heap is whole again.
      return unusable(Cause.TOO_LARGE, "the model does not fit in the heap");
    }
  }

  /** Checks a message's dimensions and values. Does not throw, whatever they are. */
  @Internal
  public static TrainedModel of(RelaunchModel message) {
    try {
      ModelRules.check(message);
      return new TrainedModel(message, null, null);
    } catch (IllegalArgumentException e) {
      return damaged(String.valueOf(e.getMessage()));
    }
  }

  /** For whoever reads the file, when there are no bytes to {@link #load}. */
  @Internal
  public static TrainedModel unusable(Cause cause, String detail) {
    return new TrainedModel(RelaunchModel.getDefaultInstance(), null, new Problem(cause, detail));
  }

  /** Returns the bytes of the file for this message. */
  @Internal
  public static byte[] encode(RelaunchModel message) {
    ByteString body = message.toByteString();
    return RelaunchModelFile.newBuilder()
        .setFormatVersion(FORMAT_VERSION)
        .setModelCrc32(crc32(body))
        .setModel(body)
        .build()
        .toByteArray();
  }

  /** Returns why there is no model, or empty if there is one. */
  public Optional<Problem> problem() {
    return Optional.ofNullable(problem);
  }

  /** Returns the model; the default instance if there is a problem. */
  @Internal
  public RelaunchModel message() {
    return message;
  }

  /**
   * Returns the model with the calibration and vocabulary of one user of its training history. For
   * anyone else, it is uncalibrated and predicts every app that it knows.
   */
  @Internal
  public TrainedModel forUser(String name) {
    User found =
        message.getUsersList().stream()
            .filter(candidate -> candidate.getName().equals(name))
            .findFirst()
            .orElse(null);
    return new TrainedModel(message, found, problem);
  }

  /** Returns the transformer, for one thread; one that knows no app if there is a problem. */
  public RelaunchPredictor newPredictor() {
    return problem == null ? new TransformerPredictor(message, user) : RelaunchPredictor.NONE;
  }

  /** Two bytes can parse into an object, so a message's fields are counted before it is parsed. */
  private static ByteString bounded(ByteString message) throws Exception {
    CodedInputStream in = message.newCodedInput();
    for (int fields = 0; !in.isAtEnd(); fields++) {
      if (fields == MAX_FIELDS || !in.skipField(in.readTag())) {
        throw new InvalidProtocolBufferException("too many fields, or a stray one");
      }
    }
    return message;
  }

  private static int crc32(ByteString bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes.toByteArray());
    return (int) crc.getValue();
  }

  private static TrainedModel damaged(String how) {
    return unusable(Cause.DAMAGED, "the model is damaged: " + how);
  }
}

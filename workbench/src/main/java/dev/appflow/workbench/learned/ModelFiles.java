package dev.appflow.workbench.learned;

import dev.appflow.kill.relaunch.TrainedModel;
import dev.appflow.kill.relaunch.TrainedModel.Cause;
import dev.appflow.proto.RelaunchModel.User;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.LaterFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads model files. */
public final class ModelFiles {
  private ModelFiles() {}

  /** Returns the model, or one whose {@link TrainedModel#problem} says why not. Does not throw. */
  public static TrainedModel read(String file) {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      return parse(in.readNBytes(TrainedModel.MAX_FILE_BYTES + 1));
    } catch (NoSuchFileException | InvalidPathException e) {
      return TrainedModel.unusable(Cause.MISSING, "there is no such file");
    } catch (AccessDeniedException e) {
      return TrainedModel.unusable(Cause.MISSING, "there is no permission to read it");
    } catch (IOException e) {
      return TrainedModel.unusable(Cause.MISSING, "it cannot be read: " + e.getMessage());
    }
  }

  /** As {@link #read}, but throws {@link InputException} for a model that cannot be used. */
  public static TrainedModel readUsable(String file) {
    TrainedModel model = read(file);
    TrainedModel.Problem problem = model.problem().orElse(null);
    if (problem == null) {
      return model;
    }
    throw problem.cause() == Cause.LATER_VERSION
        ? LaterFormatException.refuse(file, problem.detail())
        : new InputException(file + ": " + problem.detail());
  }

  /** As {@link TrainedModel#load}, and also checks the LSTMs, which a device passes over. */
  public static TrainedModel parse(byte[] bytes) {
    TrainedModel model = TrainedModel.load(bytes);
    try {
      model.message().getUsersList().stream().filter(User::hasLstm).forEach(LstmPredictor::check);
      return model;
    } catch (IllegalArgumentException e) {
      return TrainedModel.unusable(Cause.DAMAGED, "the model is damaged: " + e.getMessage());
    }
  }
}

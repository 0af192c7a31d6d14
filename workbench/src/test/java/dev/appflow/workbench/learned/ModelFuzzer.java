package dev.appflow.workbench.learned;

import static com.google.common.base.Verify.verify;

import dev.appflow.api.AppIds;
import dev.appflow.kill.relaunch.TrainedModel;
import dev.appflow.proto.AppId;
import dev.appflow.proto.RelaunchModel;
import java.io.IOException;
import java.util.List;

/** A model's file; and the bare message, which no change could bring past the file's checksum. */
public final class ModelFuzzer {
  private static final List<AppId> LAUNCHES =
      List.of(AppIds.of(0, "app1"), AppIds.of(0, "other"), AppIds.of(0, "app2"));

  private ModelFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    use(ModelFiles.parse(data));
    try {
      use(ModelFiles.parse(TrainedModel.encode(RelaunchModel.parseFrom(data))));
    } catch (IOException e) {
      // It is no message.
    }
  }

  private static void use(TrainedModel model) {
    boolean predicts = model.newPredictor().predict(LAUNCHES).isPresent();
    verify(!predicts || model.problem().isEmpty());
    for (RelaunchModel.User user : model.message().getUsersList()) {
      model.forUser(user.getName()).newPredictor().predict(LAUNCHES);
      LstmPredictor.of(model, user.getName()).ifPresent(lstm -> lstm.predict(LAUNCHES));
    }
  }
}

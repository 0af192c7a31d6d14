package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.appflow.proto.RelaunchModel;
import dev.appflow.workbench.learned.ModelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainEndToEndTest {
  @TempDir Path directory;
  private Run run;

  @Test
  void writesAModelAndReportsInJson() throws IOException {
    Path file = train("--no-lstm", "--format", "json");

    JsonObject json = run.json();
    assertThat(json.get("model_bytes").getAsLong()).isEqualTo(Files.size(file));
    assertThat(json.get("training_launches").getAsInt()).isEqualTo(70);
    assertThat(json.getAsJsonObject("networks").keySet()).containsExactly("transformer");
    RelaunchModel model = ModelFiles.read(file.toString()).message();
    assertThat(model.getVocabularyList()).containsExactly("app0", "app1", "app2");
    assertThat(model.getUsers(0).hasLstm()).isFalse();
  }

  @Test
  void printsATableAndKeepsProgressApart() throws IOException {
    train();

    assertThat(run.out()).contains("max disagreement", "transformer", "lstm");
    assertThat(run.err()).contains("epoch 1: training loss").doesNotContain("epoch 2");
  }

  private Path train(String... flags) throws IOException {
    StringBuilder table = new StringBuilder("app,time\n");
    for (int i = 0; i < 100; i++) {
      table.append("app").append(i % 3).append(',').append(1_700_000_000 + i * 60).append('\n');
    }
    Path trace = Files.writeString(directory.resolve("history.csv"), table);
    Path model = directory.resolve("model");
    List<String> args =
        new ArrayList<>(
            List.of(
                "train", trace.toString(), "-o", model.toString(), "--epochs=1", "--threads=1"));
    args.addAll(List.of(flags));
    run = Run.appflow(args.toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return model;
  }
}

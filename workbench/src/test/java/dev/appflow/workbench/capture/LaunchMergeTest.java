package dev.appflow.workbench.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.workbench.input.ReadLog;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LaunchMergeTest {
  private static final String FIRST = "/data/app/~~a==/com.example.game-b-c==/base.apk";
  private static final String SECOND = "/data/app/~~d==/com.example.game-e==/base.apk";

  private final List<String> notes = new ArrayList<>();

  private static RecordedLaunch launch(String path, long sizeBytes) {
    LaunchBuilder launch = new LaunchBuilder("launch", "faults", new ReadLog());
    launch.read(path, sizeBytes, 0, 4096);
    return launch.build("com.example.game", 0);
  }

  private LaunchProfile merge(RecordedLaunch... launches) {
    return LaunchMerge.of(List.of(launches), notes::add);
  }

  @Test
  void followsAReinstallOfTheSameBuild() {
    LaunchProfile merged = merge(launch(FIRST, 9000), launch(SECOND, 9000));

    assertThat(merged.getFilesList()).extracting(ProfiledFile::getPath).containsExactly(SECOND);
    assertThat(merged.getRangesList()).extracting(ProfiledRange::getReadCount).containsExactly(2);
    assertThat(notes).singleElement().asString().contains("two installs");
  }

  @Test
  void refusesAnotherBuildOrOneThatMayBe() {
    assertThatThrownBy(() -> merge(launch(FIRST, 9000), launch(SECOND, 9001)))
        .hasMessageContaining("different builds (base.apk has 9,000 and 9,001 bytes)");
    assertThatThrownBy(() -> merge(launch(FIRST, -1), launch(SECOND, -1)))
        .hasMessageContaining("may be different builds");
  }

  @Test
  void anUpdateOfAnotherPackageIsOnlyAWarning() {
    LaunchProfile merged =
        merge(
            launch("/data/app/org.webview-1/base.apk", 9000),
            launch("/data/app/org.webview-2/base.apk", 9001));

    assertThat(merged.getFilesCount()).isEqualTo(2);
    assertThat(notes).singleElement().asString().contains("counted apart");
  }

  @Test
  void saysWhenAFileHasChanged() {
    merge(launch("/system/a.so", 9000), launch("/system/a.so", 9001));

    assertThat(notes).singleElement().asString().startsWith("/system/a.so changed size");
  }

  @Test
  void aSavedProfileWithAVersionKeepsItsLaunches() {
    LaunchProfile launch = launch(FIRST, 9000).profile();
    LaunchProfile saved = launch.toBuilder().setPackageVersion(7).build();
    LaunchProfile updated = launch.toBuilder().setPackageVersion(8).build();

    LaunchProfile merged = LaunchMerge.into("saved", saved, launch, notes::add);

    assertThat(merged.getLaunchCount()).isEqualTo(2);
    assertThat(merged.getPackageVersion()).isEqualTo(7);
    assertThatThrownBy(() -> LaunchMerge.into("saved", saved, updated, notes::add))
        .hasMessageContaining("--fresh");
  }
}

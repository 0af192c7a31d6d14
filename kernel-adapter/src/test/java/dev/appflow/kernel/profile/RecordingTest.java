package dev.appflow.kernel.profile;

import static dev.appflow.kernel.profile.Profiles.APP;
import static dev.appflow.kernel.profile.Profiles.PAGE;
import static dev.appflow.kernel.profile.Profiles.ranges;
import static dev.appflow.kernel.profile.Profiles.sized;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RecordingTest {
  private final Recording recording = new Recording();

  @Test
  void keepsEachPageOnceAtItsFirstUse() {
    recording.add("/b", 5 * PAGE + 10, 1);
    recording.add("/a", 0, 100);
    recording.add("/b", 3 * PAGE, 4 * PAGE);
    recording.add("/a", 50, 100);

    assertThat(ranges(recording.toProfile(APP, path -> sized(100 * PAGE))))
        .containsExactly("/b 5+1 x1", "/a 0+1 x1", "/b 3+2 x1", "/b 6+1 x1");
  }

  @Test
  void joinsSequentialReadsThatTakeTurnsButNotThoseFarApart() {
    for (int page = 0; page < 10; page++) {
      recording.add("/a", page * PAGE, PAGE);
      recording.add("/b", page * PAGE, PAGE);
    }
    recording.add("/c", 0, 100 * PAGE);
    recording.add("/a", 10 * PAGE, PAGE);

    assertThat(ranges(recording.toProfile(APP, path -> sized(100 * PAGE))))
        .containsExactly("/a 0+10 x1", "/b 0+10 x1", "/c 0+100 x1", "/a 10+1 x1");
  }

  @Test
  void clipsToTheFileAndLeavesOutWhatIsNotDescribed() {
    recording.add("/gone", 0, PAGE);
    recording.add("/empty", 0, PAGE);
    recording.add("/a", 0, 9 * PAGE);
    recording.add("/a", 20 * PAGE, PAGE);

    LaunchProfile profile =
        recording.toProfile(
            APP,
            path -> path.equals("/gone") ? Optional.empty() : sized(path.equals("/a") ? 5000 : 0));

    assertThat(Validation.checkProfile(profile).getFilesList())
        .extracting(ProfiledFile::getPath)
        .containsExactly("/a");
    assertThat(profile.getRangesList()).singleElement().matches(r -> r.getLengthBytes() == 5000);
  }

  @Test
  void marksASizeThatItHadToGuess() {
    recording.add("/a", 7 * PAGE, 1);

    ProfiledFile file =
        recording
            .toProfile(APP, path -> Optional.of(ProfiledFile.getDefaultInstance()))
            .getFiles(0);

    assertThat(file.getSizeBytes()).isEqualTo(8 * PAGE);
    assertThat(file.getSizeIsLowerBound()).isTrue();
  }

  @Test
  void refusesRangesThatNoFileHas() {
    assertThatIllegalArgumentException().isThrownBy(() -> recording.add("/a", -1, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> recording.add("/a", 1, Long.MAX_VALUE));
  }
}

package dev.appflow.kernel.profile;

import static dev.appflow.kernel.profile.ProfileMerger.merge;
import static dev.appflow.kernel.profile.Profiles.APP;
import static dev.appflow.kernel.profile.Profiles.PAGE;
import static dev.appflow.kernel.profile.Profiles.ranges;
import static dev.appflow.kernel.profile.Profiles.sized;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.base.Splitter;
import dev.appflow.api.AppIds;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ProfileMergerTest {
  @Test
  void countsTheLaunchesThatReadEachPart() {
    LaunchProfile merged = merge(merge(launch("/a 0 4"), launch("/a 2 4")), launch("/a 0 6"));

    assertThat(merged.getLaunchCount()).isEqualTo(3);
    assertThat(ranges(merged)).containsExactly("/a 0+2 x2", "/a 2+2 x3", "/a 4+2 x2");
  }

  @Test
  void ordersByTheMajorityOfLaunches() {
    LaunchProfile odd = launch("/b 0 1", "/a 0 1");
    LaunchProfile usual = launch("/a 0 1", "/b 0 1");

    assertThat(ranges(merge(merge(usual, usual), odd))).containsExactly("/a 0+1 x3", "/b 0+1 x3");
    assertThat(ranges(merge(merge(odd, usual), usual))).containsExactly("/a 0+1 x3", "/b 0+1 x3");
  }

  @Test
  void whatOnlyOneLaunchReadStaysBehindWhatItFollowed() {
    LaunchProfile longer = launch("/x 0 1", "/a 0 2", "/b 0 50", "/c 0 1");

    assertThat(ranges(merge(launch("/a 0 1", "/y 0 1", "/c 0 1"), longer)))
        .containsExactly(
            "/x 0+1 x1", "/a 0+1 x2", "/y 0+1 x1", "/a 1+1 x1", "/b 0+50 x1", "/c 0+1 x2");
  }

  @Test
  void aChangedFileKeepsOnlyItsLaterRangesAndTheirCounts() {
    LaunchProfile before = withFirstFile(launch("/a 0 2", "/b 0 1"), f -> f.setModifiedTimeMs(1));
    LaunchProfile after = withFirstFile(launch("/a 5 2", "/b 0 1"), f -> f.setModifiedTimeMs(2));

    LaunchProfile merged = merge(merge(before, before), after);

    assertThat(ranges(merged)).containsExactly("/a 5+2 x1", "/b 0+1 x3");
    assertThat(merged.getFiles(0).getModifiedTimeMs()).isEqualTo(2);
  }

  @Test
  void aGuessedSizeIsNoChangeAndYieldsToAKnownOne() {
    LaunchProfile guessed =
        withFirstFile(launch("/a 0 2"), f -> f.setSizeBytes(2 * PAGE).setSizeIsLowerBound(true));

    for (LaunchProfile merged :
        List.of(merge(guessed, launch("/a 1 2")), merge(launch("/a 1 2"), guessed))) {
      assertThat(ranges(merged)).containsExactlyInAnyOrder("/a 0+1 x1", "/a 1+1 x2", "/a 2+1 x1");
      assertThat(merged.getFiles(0)).isEqualTo(launch("/a 0 1").getFiles(0));
    }
  }

  @Test
  void aNewVersionStartsAgainAndAnotherAppIsRefused() {
    LaunchProfile updated = launch("/b 0 1").toBuilder().setPackageVersion(2).build();
    LaunchProfile other = updated.toBuilder().setApp(AppIds.of(10, "app")).build();

    assertThat(merge(launch("/a 0 1"), updated)).isEqualTo(updated);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> merge(updated, other))
        .withMessageContaining("u10/app");
  }

  @Test
  void overlapsWithinOneProfileAreOneLaunch() {
    LaunchProfile once = launch("/a 0 2");
    LaunchProfile repeated = once.toBuilder().addRanges(once.getRanges(0)).build();

    assertThat(ranges(merge(repeated, once))).containsExactly("/a 0+2 x2");
  }

  @Property(tries = 200, seed = "4")
  void agreesWithCountingPageByPage(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, Integer> expected = new TreeMap<>();
    LaunchProfile merged = null;
    for (int launches = 1 + random.nextInt(5); launches > 0; launches--) {
      Recording recording = new Recording();
      Set<String> pages = new HashSet<>();
      for (int reads = random.nextInt(20); reads > 0; reads--) {
        String path = "/" + random.nextInt(3);
        int first = random.nextInt(60);
        int count = 1 + random.nextInt(30);
        recording.add(path, first * PAGE, count * PAGE);
        for (int page = first; page < first + count; page++) {
          pages.add(path + " " + page);
        }
      }
      pages.forEach(page -> expected.merge(page, 1, Integer::sum));
      LaunchProfile launch = recording.toProfile(APP, path -> sized(100 * PAGE));
      merged = merged == null ? launch : merge(merged, launch);
    }

    Map<String, Integer> actual = new TreeMap<>();
    for (ProfiledRange range : merged.getRangesList()) {
      for (long at = 0; at < range.getLengthBytes(); at += PAGE) {
        String path = merged.getFiles(range.getFileIndex()).getPath();
        String page = path + " " + (range.getOffsetBytes() + at) / PAGE;
        assertThat(actual.put(page, range.getReadCount())).as("listed twice").isNull();
      }
    }
    assertThat(actual).isEqualTo(expected);
  }

  /** Takes reads as "path firstPage pages". */
  private static LaunchProfile launch(String... reads) {
    Recording recording = new Recording();
    for (String read : reads) {
      List<String> words = Splitter.on(' ').splitToList(read);
      recording.add(
          words.get(0), Long.parseLong(words.get(1)) * PAGE, Long.parseLong(words.get(2)) * PAGE);
    }
    return recording.toProfile(APP, path -> sized(100 * PAGE));
  }

  private static LaunchProfile withFirstFile(
      LaunchProfile profile, UnaryOperator<ProfiledFile.Builder> change) {
    return profile.toBuilder().setFiles(0, change.apply(profile.getFiles(0).toBuilder())).build();
  }
}

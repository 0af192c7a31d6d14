package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.proto.RangeList;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreloadFilesTest {
  private static final String APK = "/data/app/maps/base.apk";
  private static final String MENU = "/data/maps/caf\u00e9 \"menu\".db";

  private static final LaunchProfile PROFILE =
      LaunchProfile.newBuilder()
          .setApp(AppIds.of(10, "com.example.maps"))
          .setLaunchCount(3)
          .addFiles(file(APK, 9_000_000).setModifiedTimeMs(1_700_000_000_000L))
          .addFiles(file(MENU, 5000).setSizeIsLowerBound(true))
          .addRanges(range(1, 0, 5000).setReadCount(3))
          .addRanges(range(0, 4096, 8 << 20).setReadCount(2))
          .setAnonBytes(200_000_000)
          .setPackageVersion(42)
          .build();

  private static final PreloadPlan PLAN =
      PreloadPlan.newBuilder()
          .addApps(
              AppPlan.newBuilder()
                  .setApp(PROFILE.getApp())
                  .setCutoffBytes(8192)
                  .setBeforeLaunch(only(read(MENU, 0, 8192)))
                  .setDuringLaunch(
                      only(
                          read(APK, 4096, 8 << 20)
                              .setFileSizeBytes(9_000_000)
                              .setFileModifiedTimeMs(1_700_000_000_000L)))
                  .setBlockBytes(1 << 20)
                  .setStreamTimeUs(8591)
                  .setSavedTimeUs(220))
          .setBudgetBytes(100_000_000)
          .setPreloadBytes(8192)
          .build();

  @TempDir Path dir;

  /** Users keep such files. Never change these samples: a new format gets new ones beside them. */
  @ParameterizedTest
  @ValueSource(strings = {"textproto", "pb"})
  void opensTheFilesOfTheFirstRelease(String form) throws IOException {
    assertThat(PreloadFiles.readProfile(save(sample("profile-1." + form)))).isEqualTo(PROFILE);
    assertThat(PreloadFiles.readPlan(save(sample("plan-1." + form)))).isEqualTo(PLAN);
  }

  @Test
  void exchangesFilesWithPlainProtobuf() throws IOException {
    PreloadPlan stored = PLAN.toBuilder().setFormatVersion(1).build();
    assertThat(LaunchProfile.parseFrom(PreloadFiles.encode(PROFILE, "a.pb")))
        .isEqualTo(PROFILE.toBuilder().setFormatVersion(1).build());
    assertThat(PreloadPlan.parseFrom(PreloadFiles.encode(PLAN, "a.PB"))).isEqualTo(stored);
    assertThat(TextFormat.parse(text(PLAN), PreloadPlan.class)).isEqualTo(stored);

    assertThat(PreloadFiles.readProfile(save(PROFILE.toByteArray()))).isEqualTo(PROFILE);
    assertThat(PreloadFiles.readPlan(save(PLAN.toByteArray()))).isEqualTo(PLAN);
    assertThat(PreloadFiles.readPlan(save(TextFormat.printer().printToString(PLAN))))
        .isEqualTo(PLAN);
  }

  @Test
  void writesAReadableLineForEachFileAndRange() {
    assertThat(text(PROFILE))
        .startsWith("# An AppFlow launch profile")
        .contains(
            "\nfiles { path: \"/data/maps/caf\u00e9 \\\"menu\\\".db\" size_bytes: 5000 size_is_lower_bound: true }\n",
            "\nranges { file_index: 1 offset_bytes: 0 length_bytes: 5000 read_count: 3 }\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.txt", "a.pb"})
  void keepsEveryPath(String name) throws IOException {
    LaunchProfile.Builder profile = PROFILE.toBuilder();
    List.of(
            " two  spaces ",
            "'\"\\n\\ # }",
            "line\nfeed\r\n\t\u001b\u2028",
            "\n# End.\n",
            "\n\u0303",
            "cafe\u0301",
            "no\u00a0break\u200b\ufeff",
            "\u5730\u56fe\ud83d\uddfa",
            "\u200b".repeat(4096))
        .forEach(path -> profile.addFiles(file(path, 1)));

    assertThat(PreloadFiles.readProfile(save(PreloadFiles.encode(profile.build(), name))))
        .isEqualTo(profile.build());
  }

  @Test
  void knowsABinaryProfileWhicheverFieldItStartsWith() throws IOException {
    LaunchProfile bare = LaunchProfile.newBuilder().setApp(PROFILE.getApp()).build();
    for (LaunchProfile.Builder profile :
        List.of(
            bare.toBuilder(),
            bare.toBuilder().setLaunchCount(2),
            bare.toBuilder().addFiles(file(APK, 1)),
            bare.toBuilder().setAnonBytes(1L << 40),
            bare.toBuilder().setPackageVersion(-1))) {
      assertThat(PreloadFiles.readProfile(save(PreloadFiles.encode(profile.build(), "a.pb"))))
          .isEqualTo(profile.build());
    }
  }

  @Test
  void readsAProfileWithAllTheRangesAllowed() throws IOException {
    LaunchProfile.Builder profile = PROFILE.toBuilder().clearRanges();
    profile.addFiles(file("/large", 1L << 40));
    for (long i = 0; i < 200_000; i++) {
      profile.addRanges(range(2, i << 22, 1 << 20).setReadCount(1));
    }
    String text = text(profile.build());

    assertThat(text.length()).isGreaterThan(16 << 20);
    assertThat(
            PreloadFiles.readProfile(save("\ufeff" + text.replace("\n", "\r\n")))
                .equals(profile.build()))
        .isTrue();
  }

  @Test
  void readsTextAsWindowsSavesIt() throws IOException {
    String text = text(PLAN).replace("\n", "\r\n");

    assertThat(PreloadFiles.readPlan(save(text.getBytes(UTF_16)))).isEqualTo(PLAN);
    assertThat(PreloadFiles.readPlan(save(text.getBytes("windows-1252")))).isEqualTo(PLAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"textproto", "pb"})
  void refusesAFileCutAtAnyByte(String form) throws IOException {
    PreloadPlan unproven = PLAN.toBuilder().setGapUs(7).build();
    for (Message message : List.of(PROFILE, unproven)) {
      byte[] whole = PreloadFiles.encode(message, "a." + form);
      int neededBytes = whole.length - (form.equals("pb") ? 0 : "\n".length());
      for (int length = 0; length < neededBytes; length++) {
        String file = save(Arrays.copyOf(whole, length));
        // The first few bytes do not yet show which form the file has.
        assertThatThrownBy(() -> readLike(message, file))
            .as("cut to %s bytes", length)
            .isInstanceOf(InputException.class)
            .hasMessageMatching(length < 3 ? ".*: .*" : ".*(cut short|is empty).*");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"textproto", "pb"})
  void saysWhenItIsGivenTheOtherKind(String form) throws IOException {
    String profile = save(sample("profile-1." + form));
    assertThatThrownBy(() -> PreloadFiles.readPlan(profile))
        .hasMessage(profile + ": is a launch profile; give a preload plan");
    String plan = save(sample("plan-1." + form));
    assertThatThrownBy(() -> PreloadFiles.readProfile(plan))
        .hasMessage(plan + ": is a preload plan; give a launch profile");
  }

  @Test
  void saysWhyThereIsNothingToRead() throws IOException {
    String empty = save("");
    assertThatThrownBy(() -> PreloadFiles.readPlan(empty)).hasMessageContaining("is empty");
    assertThatThrownBy(() -> PreloadFiles.readPlan(empty + "x"))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> PreloadFiles.readPlan(dir.toString()))
        .hasMessageContaining("is a directory");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          user_id: 10           | user_id: -1                 | apps[0].app.user_id is -1
          com.example.maps      | ''                          | app.package_name length is 0
          /data/app/maps/base.apk | ''                        | during_launch.ranges[0].path length is 0
          base.apk              | base\\0                     | path holds a zero byte
          offset_bytes: 4096    | offset_bytes: -1            | offset_bytes is -1
          offset_bytes: 4096    | offset_bytes: 1099511627777 | offset_bytes is 1099511627777
          length_bytes: 8192    | length_bytes: 0             | length_bytes is 0
          length_bytes: 8192    | length_bytes: 1099511627777 | length_bytes is 1099511627777
          block_bytes: 1048576  | ''                          | block_bytes is 0
          block_bytes: 1048576  | block_bytes: 1000000        | give a power of two
          block_bytes: 1048576  | block_bytes: 1073741824     | block_bytes is 1073741824
          total_bytes: 8192     | total_bytes: 12288          | total_bytes is 12288, but its ranges hold 8192
          preload_bytes: 8192   | ''                          | preload_bytes is 0, but the apps load 8192
          budget_bytes: 100000000 | budget_bytes: 8191        | budget_bytes is 8191
          """)
  void refusesAPlanThatCouldNotBeCarriedOut(String good, String bad, String problem)
      throws IOException {
    String file = save(text(PLAN).replace(good, bad));

    assertThatThrownBy(() -> PreloadFiles.readPlan(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file)
        .hasMessageContaining(problem);
  }

  @Test
  void namesAnUnknownFieldOnce() throws IOException {
    String file = save(text(PROFILE).replace("read_count", "reads"));

    assertThatThrownBy(() -> PreloadFiles.readProfile(file))
        .hasMessage(
            file
                + ":8: unknown field appflow.v1.ProfiledRange.reads; write known fields as name: value");
  }

  @Test
  void refusesAnAppListedTwice() throws IOException {
    String file = save(text(PLAN.toBuilder().addApps(PLAN.getApps(0)).build()));

    assertThatThrownBy(() -> PreloadFiles.readPlan(file))
        .hasMessageContaining("'u10/com.example.maps' is listed twice");
  }

  @Test
  void takesATotalInWholePages() throws IOException {
    String file = save(text(PLAN).replace("length_bytes: 8192", "length_bytes: 5000"));

    assertThat(PreloadFiles.readPlan(file).getApps(0).getBeforeLaunch().getTotalBytes())
        .isEqualTo(8192);
  }

  private static Message readLike(Message message, String file) {
    return message instanceof PreloadPlan
        ? PreloadFiles.readPlan(file)
        : PreloadFiles.readProfile(file);
  }

  private static String text(Message message) {
    return new String(PreloadFiles.encode(message, "a"), UTF_8);
  }

  private static byte[] sample(String name) throws IOException {
    return Resources.toByteArray(Resources.getResource(PreloadFilesTest.class, name));
  }

  private String save(String text) throws IOException {
    return save(text.getBytes(UTF_8));
  }

  /** The name says nothing of the form. */
  private String save(byte[] bytes) throws IOException {
    return Files.write(dir.resolve("file"), bytes).toString();
  }

  private static ProfiledFile.Builder file(String path, long sizeBytes) {
    return ProfiledFile.newBuilder().setPath(path).setSizeBytes(sizeBytes);
  }

  private static ProfiledRange.Builder range(int file, long offsetBytes, long lengthBytes) {
    return ProfiledRange.newBuilder()
        .setFileIndex(file)
        .setOffsetBytes(offsetBytes)
        .setLengthBytes(lengthBytes);
  }

  private static FileRange.Builder read(String path, long offsetBytes, long lengthBytes) {
    return FileRange.newBuilder()
        .setPath(path)
        .setOffsetBytes(offsetBytes)
        .setLengthBytes(lengthBytes);
  }

  private static RangeList.Builder only(FileRange.Builder range) {
    return RangeList.newBuilder().addRanges(range).setTotalBytes(range.getLengthBytes());
  }
}

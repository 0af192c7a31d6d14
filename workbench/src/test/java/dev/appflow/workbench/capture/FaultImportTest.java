package dev.appflow.workbench.capture;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.api.AppIds;
import dev.appflow.proto.ProfiledFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultImportTest extends Importing {
  private static final String FAULTS =
      """
      ts,process_name,thread_name,file_name,zip_entry_name,offset,is_major
      30,com.example.spacegame,main,/app/base.apk,classes.dex,20000,True
      10,com.example.spacegame:gl,"io, fast",/app/lib gl.so,,5,False
      40,com.example.spacegame,main,/app/base.apk,classes.dex,20480,False
      50,com.example.mail,main,/app/mail.apk,,0,True
      60,com.example.spacegame,main,,,,False
      """;

  @BeforeEach
  void faultsNeedNoInodeMap() {
    inodes = null;
  }

  @Test
  void keepsTheAppsFaultsMajorOrNotInOrderOfTime() {
    RecordedLaunch launch = read(FAULTS);

    assertThat(launch.profile().getApp()).isEqualTo(AppIds.of(0, GAME));
    assertThat(ranges(launch)).containsExactly("lib gl.so 0+4096", "base.apk 16384+8192");
    assertThat(leftOut(launch)).containsExactly("other_process: com.example.mail 4096");
    assertThat(launch.notes()).singleElement().asString().contains("line 6");
  }

  @Test
  void aZipEntrysSizeAndOffsetAreNotItsApks() {
    sizes =
        """
        file_name,zip_entry_name,size,file_offset
        /app/base.apk,,21000,0
        /app/base.apk,classes.dex,900,19990
        """;

    RecordedLaunch launch = read(FAULTS);

    assertThat(ranges(launch)).endsWith("base.apk 16384+4616");
    assertThat(launch.profile().getFilesList())
        .extracting(ProfiledFile::getSizeIsLowerBound)
        .containsExactly(true, false);
    assertThat(launch.notes()).anyMatch(note -> note.contains("--sizes lacks 1 of its 2"));
  }

  @Test
  void roundsToTheDevicesPages() {
    pageBytes = 16384;

    assertThat(ranges(read(FAULTS))).containsExactly("lib gl.so 0+16384", "base.apk 16384+16384");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"20480", "20480.0", "20,480", "20.480", "20 480", "20.480,00", "2.0480E+04"})
  void readsWhatSpreadsheetsSave(String offset) {
    byte[] table = ("\ufeffLaunch\r\nOffset;File name\r\n" + offset + ";/a\r\n").getBytes(UTF_16LE);

    assertThat(ranges(read(table))).containsExactly("a 20480+4096");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "1.5", "1.7E+08", "0x1000", "1099511627777"})
  void refusesAnOffsetThatIsNone(String offset) {
    assertThatThrownBy(() -> read("file_name,offset\n/a," + offset + "\n"))
        .hasMessageContaining("capture:2: the offset '" + offset + "'");
  }

  @Test
  void rowsKeepTheirOrderWhenASpreadsheetHasRoundedTheirTimes() {
    String table = "ts,file_name,offset\n3.2E+12,/b,0\n3.2E+12,/a,0\n3.1E+12,/c,0\n";

    assertThat(ranges(read(table))).containsExactly("c 0+4096", "b 0+4096", "a 0+4096");
  }

  @Test
  void warnsOfATableWithNoSizes() {
    sizes = "file_name,size\n";

    read(FAULTS);

    assertThat(notes).singleElement().asString().contains("size of no whole file");
  }

  @Test
  void refusesTwoSizesForOneFile() {
    sizes = "file_name,size\n/a,1\n/a,2\n";

    assertThatThrownBy(() -> read(FAULTS)).hasMessageContaining("sizes:3: /a has 2 bytes");
  }
}

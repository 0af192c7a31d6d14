package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.appflow.workbench.dump.Bugreports;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.UsageText;
import dev.appflow.workbench.input.Packing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
  private static final String USAGE = UsageText.rounds(2, "org.a", "org.b");
  private static final String SERVICE = "DUMP OF SERVICE usagestats:";

  @TempDir Path directory;

  @Test
  void saysWhatABugreportHoldsSkipsAndLacks() throws IOException {
    String file = write(Bugreports.zip(SERVICE, USAGE));

    JsonObject json = appflow("inspect", file, "--format", "json").json();

    assertThat(json.get("kinds").toString()).isEqualTo("[\"bugreport\",\"usagestats\"]");
    assertThat(json.get("resumes").getAsInt()).isEqualTo(8);
    assertThat(json.get("history_launches").getAsInt()).isEqualTo(4);
    assertThat(json.keySet()).doesNotContain("lmkd_kills", "processes", "total_ram_bytes");
    assertThat(json.getAsJsonObject("skipped").get("sections").getAsInt()).isEqualTo(2);
    assertThat(json.getAsJsonObject("skipped").get("files").getAsInt()).isEqualTo(4);
    assertThat(appflow("inspect", file).out())
        .contains("wifi", "FS/data/misc/logd/logcat.01", "Give it to: replay, evict, tune.")
        .contains("No dumpsys meminfo; capture with 'adb shell dumpsys meminfo'.");
  }

  @Test
  void aCaptureReadsAlikeHoweverItWasSaved() throws IOException {
    assertReadsAlike(write(USAGE.getBytes(UTF_8)), USAGE, SERVICE);
  }

  @ParameterizedTest
  @CsvSource({
    "dumpsys-meminfo, DUMP OF SERVICE HIGH meminfo:",
    "dumpsys-activity, DUMP OF SERVICE activity:",
    "usagestats, DUMP OF SERVICE usagestats:",
    "logcat, ------ SYSTEM LOG (logcat -d) ------",
    "am-start, ------ LAUNCHES (am start -W) ------",
    "proc, ------ MEMORY INFO (/proc) ------"
  })
  void soDoesEveryRealOne(String folder, String heading) throws IOException {
    try (Stream<Path> files = Files.list(Samples.real(folder))) {
      for (Path file : files.toList()) {
        byte[] bytes = Files.readAllBytes(file);
        String text = new String(bytes, bytes[0] == (byte) 0xff ? UTF_16LE : UTF_8);
        assertReadsAlike(file.toString(), text.replace("\ufeff", "").replace("\r", ""), heading);
      }
    }
  }

  @Test
  void aDumpThatTimedOutIsNotedAndAnAppsOwnIsPassedOver() throws IOException {
    String text =
        Bugreports.text(
                SERVICE, USAGE + "*** SERVICE 'usagestats' DUMP TIMEOUT (10000ms) EXPIRED ***")
            + "------ APP SERVICES PLATFORM (dumpsys activity service all) ------\n"
            + "04-01 10:00:00.000  900  910 I Sync: done\n";

    assertThat(appflow("inspect", write(text.getBytes(UTF_8))).out())
        .contains("usagestats timed out", "dumpsys -t 120 usagestats", "No logcat");
  }

  @Test
  void readsStandardInput() {
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(Bugreports.zip(SERVICE, USAGE)));
    try {
      assertThat(appflow("inspect", "-").out()).startsWith("standard input: bugreport");
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void readsEveryCaptureInAZipOfSeveral() throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put("notes.pdf", "%PDF-1.7".getBytes(UTF_8));
    files.put("inner.zip", Bugreports.zip(SERVICE, USAGE));
    files.put("more.gz", gzip(UsageText.ofUser(10).resumes("org.c").toString()));

    JsonObject json = appflow("inspect", write(Bugreports.zip(files)), "--format", "json").json();

    assertThat(json.get("resumes").getAsInt()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                     | is empty
          Dear diary,                            | it starts with 'Dear diary,'
          adb: no devices/emulators found        | holds only adb's own message
          Permission Denial: can't dump meminfo  | holds only the device's refusal
          "# tracer: nop"                        | 'appflow record' reads
          %PDF-1.7                               | is a PDF document; capture
          == dumpstate: 2026-06-20 12:00:00      | holds no logcat
          """)
  void aFileOfTheWrongKindGetsTheCommandForTheRightOne(String text, String cause)
      throws IOException {
    Run run = appflow("inspect", write(text.getBytes(UTF_8)));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(cause, "'adb bugreport'");
  }

  @Test
  void binaryAndCutShortFilesAreRefused() throws IOException {
    byte[] noise = new byte[100_000];
    new Random(1).nextBytes(noise);
    byte[] packed = gzip(USAGE);

    assertThat(appflow("inspect", write(noise)).err()).contains("binary data", "adb bugreport");
    assertThat(appflow("inspect", write(Arrays.copyOf(packed, packed.length / 2))).err())
        .contains("cut short");
  }

  @Test
  void oneBadFileHidesNoOther() throws IOException {
    Run run = appflow("inspect", "missing", write(USAGE.getBytes(UTF_8)), "--format", "json");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("missing: no such file");
    assertThat(JsonParser.parseString(run.out()).getAsJsonArray()).hasSize(1);
  }

  @Test
  void namesStayTextInTheTerminal() throws IOException {
    String text = Bugreports.text(SERVICE, USAGE) + "DUMP OF SERVICE \u0007\u202eevil:\n";

    assertThat(appflow("inspect", write(text.getBytes(UTF_8))).out())
        .contains("\\u0007\\u202eevil");
  }

  private void assertReadsAlike(String file, String text, String heading) throws IOException {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("UTF-16 with CRLF", ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_16LE));
    forms.put("UTF-16BE without a mark", text.getBytes(UTF_16BE));
    forms.put("CRLF", text.replace("\n", "\r\n").getBytes(UTF_8));
    forms.put("CR CR LF, gzip", gzip(text.replace("\n", "\r\r\n")));
    forms.put("bugreport", Bugreports.zip(heading, text));
    JsonObject expected = facts(file);
    assertThat(expected.keySet()).as(file).isNotEmpty();
    for (Map.Entry<String, byte[]> form : forms.entrySet()) {
      assertThat(facts(write(form.getValue())))
          .as("%s as %s", file, form.getKey())
          .isEqualTo(expected);
    }
  }

  private static JsonObject facts(String file) {
    Run run = appflow("inspect", file, "--format", "json");
    assertThat(run.status()).as(run.err()).isZero();
    JsonObject json = run.json();
    List.of("file", "kinds", "lines", "skipped", "notes").forEach(json::remove);
    return json;
  }

  private String write(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(directory, "capture", ""), bytes).toString();
  }

  private static byte[] gzip(String text) throws IOException {
    return Packing.gzip(text.getBytes(UTF_8));
  }
}

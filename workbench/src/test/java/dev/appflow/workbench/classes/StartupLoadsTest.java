package dev.appflow.workbench.classes;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartupLoadsTest {
  private static final String PROFILE =
      """
      # Rules
      Landroid/os/Looper;
      [[Landroid/view/View$OnClickListener;
      [I
      HSPLcom/example/Main;->onCreate(Landroid/os/Bundle;)V
      SLcom/example/Feed;->show(Lcom/example/Row;)V+]Lcom/example/Row;Lcom/example/Card;
      HSPLcom/example/Every;->**(**)**
      PLcom/example/Later;->run()V
      HPLcom/example/Scroll;->run()V
      Lcom/example/ui/**;
      La;
      """;

  private final List<String> notes = new ArrayList<>();

  @TempDir Path directory;

  @Test
  void readsAProfilesClassesAndThoseOfItsStartupMethods() {
    assertThat(read(PROFILE).classesOf("app"))
        .containsExactlyInAnyOrder(
            "android.os.Looper",
            "[[Landroid.view.View$OnClickListener;",
            "[I",
            "com.example.Main",
            "com.example.Feed",
            "com.example.Every",
            "a");
    assertThat(notes).hasSize(2);
    assertThat(notes.get(0)).contains("2 rows from line 8 (method without the startup flag S)");
    assertThat(notes.get(1)).contains("1 row at line 10 (wildcard");
  }

  @Test
  void readsTheSameFromGzippedUtf16WithCrlf() throws IOException {
    Path file = directory.resolve("app.txt.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(PROFILE.replace("\n", " \r\n\r\n").getBytes(UTF_16));
    }

    assertThat(readFiles(file.toString()).classesOf("app"))
        .isEqualTo(read(PROFILE).classesOf("app"));
  }

  @Test
  void givesAnnotatedLinesToTheirPackages() {
    StartupLoads loads =
        read(
            """
            {org.maps}Landroid/view/View;
            {org.mail}SLandroid/os/Looper;->loop()V
            Landroid/net/Uri;@org.maps,org.mail
            HSPLandroid/os/Parcel;->recycle()V@org.maps
            android.text.Html@org.mail
            """);

    assertThat(loads.apps()).containsExactly("org.mail", "org.maps");
    assertThat(loads.classesOf("org.maps"))
        .containsExactlyInAnyOrder("android.view.View", "android.net.Uri", "android.os.Parcel");
    assertThat(loads.classesOf("org.mail"))
        .containsExactlyInAnyOrder("android.os.Looper", "android.net.Uri", "android.text.Html");
  }

  @Test
  void readsTheClassSectionsOfAVerboseDump() {
    StartupLoads loads =
        read(
            """
            === Dex files  ===
            base.apk [checksum=5eed]
            === profile ===
            ProfileInfo [015]

            base.apk [index=0] [checksum=5eed] [num_type_ids=90] [num_method_ids=400]
            \thot methods:\s
            \t\tvoid com.example.Later.run()[],\s
            \tclasses:\s
            \t\tcom.example.Main
            \t\tint[][]
            \t\tjava.lang.String[]
            framework.jar:org.mail [index=1] [checksum=fee]
            \tclasses:\s
            \t\tandroid.os.Looper
            core-oj.jar [index=2] [checksum=ace]
            \tclasses: 4,17,
            """);

    assertThat(loads.classesOf("app"))
        .containsExactlyInAnyOrder("com.example.Main", "[[I", "[Ljava.lang.String;");
    assertThat(loads.classesOf("org.mail")).containsExactly("android.os.Looper");
    assertThat(notes).singleElement().asString().contains("line 17 (classes by number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s source: %s",
        "[0.020s][info][class,load] %s source: %s",
        "[2030-01-02T03:04:05.678+0000][20ms][build-host][71][72][info ][class,load ] %s source: %s",
        "[Loaded %s from %s]"
      })
  void readsAJvmLogWithAnyDecorators(String layout) {
    StartupLoads loads =
        read(
            String.join(
                "\n",
                layout.formatted("java.util.BitSet", "jrt:/java.base"),
                "Starting.Now",
                layout.formatted("java.util.Stack", "/opt/jdk8/jre/lib/rt.jar"),
                layout.formatted("org.json.Kit", "file:/My Apps/kit.jar"),
                layout.formatted("com.sun.tools.javac.Main", "jrt:/jdk.compiler"),
                layout.formatted("java.lang.Long", "shared objects file"),
                layout.formatted("java.lang.Spun", "__JVM_DefineClass__") + "\n"));

    assertThat(loads.classesOf("app").stream().map(name -> name + " " + loads.facts(name).origin()))
        .containsExactlyInAnyOrder(
            "java.util.BitSet BOOT",
            "java.util.Stack BOOT",
            "org.json.Kit APP",
            "com.sun.tools.javac.Main APP",
            "java.lang.Long UNKNOWN",
            "java.lang.Spun GENERATED");
    assertThat(notes).singleElement().asString().contains("1 row at line 2 (other output)");
  }

  @Test
  void takesSizesAndSupertypesFromADebugLog() {
    StartupLoads loads =
        read(
            """
            java.Root source: shared objects file
             klass: 0x10 super: 0x00 loader: [loader data: 0x99 of 'bootstrap']
            java.Marker source: jrt:/java.base
             klass: 0x20 super: 0x10 loader: [loader data: 0x99 of 'bootstrap'] bytes: 70 checksum: a
            java.Base source: jrt:/java.base
             klass: 0x30 super: 0x10 interfaces: 0x20 loader: [of 'bootstrap'] bytes: 800 checksum: b
            java.Leaf source: jrt:/java.base
             klass: 0x40 super: 0x30 loader: [loader data: 0x99 of 'bootstrap'] bytes: 90\
            """);

    assertThat(loads.facts("java.Root").origin()).isEqualTo(Origin.BOOT);
    assertThat(loads.facts("java.Base").fileBytes()).isEqualTo(800);
    assertThat(loads.facts("java.Leaf").fileBytes()).as("a figure that may be cut").isZero();
    assertThat(loads.supertypes("java.Leaf"))
        .containsExactlyInAnyOrder("java.Base", "java.Marker", "java.Root");
    assertThat(notes).singleElement().asString().contains("cut short");
  }

  @Test
  void readsPlainListsAndTheJvmsOwn() {
    StartupLoads loads =
        read("android.os.Looper  # why\njava/util/Map$Entry id: 7\n@lambda-proxy a b\nbyte[]\n");

    assertThat(loads.classesOf("app"))
        .containsExactlyInAnyOrder("android.os.Looper", "java.util.Map$Entry", "[B");
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "# nothing\n",
        "apples\npears\n",
        "Total RAM: 4,000K\nFree RAM: 1,000K\ncom.example.maps\n",
        "Lcom/example/**;\n",
        "=== profile ===\nbase.apk [index=0]\n\tclasses: 1,2,\n"
      })
  void refusesWhatNamesNoClassesAndSaysHowToGetSome(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("is not a list of classes", "adb shell pm dump-profiles");
  }

  @Test
  void saysHowToDumpABinaryProfile() {
    assertThatThrownBy(() -> read("pro\0" + "015\0"))
        .hasMessageContainingAll("binary ART profile", "profman --dump-classes-and-methods");
  }

  @ParameterizedTest
  @CsvSource({
    "dumps/org.example.maps-primary.prof.txt, org.example.maps",
    "org.example.maps, org.example.maps",
    "javac.log.gz, javac",
    "maps-baseline-prof.txt, maps",
    "mail=a=b.txt, mail",
    "-, stdin"
  })
  void namesTheAppAfterTheFile(String argument, String app) {
    assertThat(AppFile.parse(argument).app()).isEqualTo(app);
  }

  @Test
  void mergesTwoFilesOnlyWhenToldThatTheyAreOneApp() throws IOException {
    String first = Files.writeString(directory.resolve("maps.txt"), "a.One\n").toString();
    String second = Files.writeString(directory.resolve("maps.log"), "a.Two\n").toString();

    assertThatThrownBy(() -> readFiles(first, second))
        .hasMessageContaining("both be the app 'maps'");
    assertThat(readFiles(first, "maps=" + second).classesOf("maps")).hasSize(2);
  }

  private StartupLoads read(String text) {
    return readFiles("app=" + Samples.write(directory, text));
  }

  private StartupLoads readFiles(String... arguments) {
    return StartupLoads.read(Stream.of(arguments).map(AppFile::parse).toList(), notes::add);
  }
}

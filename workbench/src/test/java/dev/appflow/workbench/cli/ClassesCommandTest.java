package dev.appflow.workbench.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With no costs given, a class takes 2 kB and 0.1 ms. In arguments, '@' is the test's folder. */
class ClassesCommandTest {
  private static final String APPS = "@maps.txt @mail.txt @news.txt ";

  @TempDir Path directory;

  @BeforeEach
  void writeApps() throws IOException {
    write("maps.txt", "android.All", "android.Gps", "org.maps.Main", "org.maps.Tile");
    write("mail.txt", "android.All", "android.Text");
    write("news.txt", "android.All", "android.Text");
  }

  @Test
  void favoursTheAppThatIsLaunchedWhereTheRuleCountsPackages() throws IOException {
    JsonObject json = json(APPS + "--weight maps=8 --budget 5kB -o @plan --aosp-output @rule");

    assertThat(entries("plan")).containsExactly("android.All", "android.Gps");
    assertThat(entries("rule")).containsExactly("android.All", "android.Text");
    assertThat(number(json, "planned.bytes")).isEqualTo(4000);
    assertThat(number(json, "planned.mean_saved_ms")).isEqualTo(0.18);
    assertThat(number(json, "planned.covered_ratio")).isEqualTo(0.9);
    assertThat(number(json, "aosp_rule.mean_saved_ms")).isEqualTo(0.12);
    assertThat(number(json, "aosp_rule.covered_ratio")).isEqualTo(0.6);
    assertThat(number(json, "aosp_rule.uncut.classes")).isEqualTo(3);
  }

  @Test
  void theTableSaysWhatIsModelledAndAssumed() {
    assertThat(run(APPS + "--budget 4kB").out())
        .startsWith("Modelled estimates for 3 apps and a budget of 4.0 kB.")
        .containsPattern("Planned +2 +4.0 kB +83.3% +0.167 ms")
        .containsPattern("AOSP's 10% rule, over budget +3 +6.0 kB +100.0% +0.200 ms")
        .containsPattern("maps +2 +4.0 kB +0.200 ms +0.067 ms")
        .contains("launched equally often", "5 classes: 2.0 kB of memory each", "no superclasses");
  }

  @Test
  void takesLaunchesFromAHistory() throws IOException {
    write("h.csv", "time,app", "2030-01-01 10:00,maps", "2030-01-01 10:05,chess");

    Run run = run(APPS + "--history @h.csv -o @plan");

    assertThat(entries("plan")).containsExactly("android.All", "android.Gps");
    assertThat(run.err()).contains("no weight, for mail, news", "1 launch of other apps");
    assertThat(run.out()).doesNotContain("equally");
  }

  @Test
  void weighsSizesAndLoadTimesFromATable() throws IOException {
    write("c.csv", "Class;Bytes;Load (us)", "android.All;9kB;", "android/Gps;100;900,3");

    JsonObject json = json(APPS + "--costs @c.csv --budget 9kB");

    assertThat(names(json, "planned.names")).containsExactly("android.Gps", "android.Text");
    assertThat(number(json, "planned.bytes")).isEqualTo(2100);
    assertThat(number(json, "planned.mean_saved_ms")).isEqualTo(0.366767);
    assertThat(number(json, "inputs.with_assumed_size")).isEqualTo(3);
  }

  @Test
  void theRuleTakesItsShareOfTheMostUsedClassesPackages() throws IOException {
    String twenty = IntStream.range(0, 20).mapToObj(i -> "p" + i).collect(joining(","));
    write(
        "boot.txt",
        "Landroid/Most;@" + twenty,
        "Landroid/Tenth;@p0,p1",
        "Landroid/Rare;@p2",
        "Landroid/Apart;@other");

    run("@boot.txt --aosp-output @rule");
    assertThat(entries("rule")).containsExactly("android.Most", "android.Tenth");
    run("@boot.txt --aosp-output @rule --aosp-threshold 11 --aosp-special-package p2=5");
    assertThat(entries("rule")).containsExactly("android.Most", "android.Rare");
  }

  @Test
  void writesOnlyWhatZygoteCanLoad() throws IOException {
    List<String> platform =
        List.of(
            "[I",
            "[Ljava.lang.String;",
            "android.os.IPower$Stub$Proxy",
            "com.android.internal.Kit",
            "com.vendor.os.Pen",
            "java.lang.invoke.LambdaForm");
    List<String> own =
        List.of(
            "[Landroidx.core.Pair;",
            "android.support.v4.Pager",
            "androidx.core.Pair",
            "com.android.settings.Home",
            "com.google.android.gms.Api",
            "javax.inject.Named");
    List<String> neither =
        List.of(
            "android.os.Kit$NoPreloadHolder",
            "android.os.Kit$$ExternalSyntheticLambda3",
            "android.os.-$$Lambda$Kit$x-y",
            "java.lang.Kit$$Joiner/0x0000000800c0",
            "$Proxy4");
    write(
        "app.txt", Stream.of(neither, own, platform).flatMap(List::stream).toArray(String[]::new));

    run("@app.txt --boot-package com.vendor.* -o @plan --app-output @own");

    assertThat(entries("plan")).isEqualTo(platform);
    assertThat(entries("own")).isEqualTo(own);
    assertThat(Files.readString(directory.resolve("own"))).contains("app: ", "12.0 kB", "0.600 ms");
  }

  @Test
  void aListOfBootClassesOverridesThePackages() throws IOException {
    write("boot", "android.All", "org.maps.Tile");

    assertThat(names(json(APPS + "--boot-classes @boot"), "planned.names"))
        .containsExactly("android.All", "org.maps.Tile");
  }

  @Test
  void keepsExistingEntriesWithinTheBudgetSaveDeniedOnes() throws IOException {
    write("old", "# Breaks the radio:", "# android.Text", "vendor.-$$Lambda$Old", "android.Bad");
    write("deny", "android.Bad", "android.All");

    JsonObject json = json(APPS + "--existing @old --denylist @deny --budget 6kB -o @plan");

    assertThat(Files.readAllLines(directory.resolve("plan")))
        .containsExactly(
            "# appflow: planned for a budget of 6,000 bytes",
            "# Breaks the radio:",
            "# android.Text",
            "android.Gps",
            "vendor.-$$Lambda$Old");
    assertThat(names(json, "barred")).containsExactly("android.All", "android.Text");
    assertThat(
            Stream.of("kept", "denied", "dropped", "added").map(k -> number(json, "existing." + k)))
        .containsExactly(1.0, 1.0, 0.0, 1.0);

    run(APPS + "--existing @plan --denylist @deny --budget 6kB -o @again");
    assertThat(directory.resolve("again")).hasSameTextualContentAs(directory.resolve("plan"));
  }

  @Test
  void warnsOfAMissingOrEmptyDenylist() throws IOException {
    write("deny");

    assertThat(run(APPS + "-o @plan").err()).contains("no --denylist");
    assertThat(run(APPS + "-o @plan --denylist @deny").err()).contains("deny: denies no class");
  }

  @Test
  void dropsAnExistingEntryOnlyWhenToldToReplan() throws IOException {
    write("old", "android.Unused", "android.Gps");

    assertThat(run(APPS + "--existing @old --budget 2kB -o @plan").err())
        .contains("over the budget");
    assertThat(entries("plan")).containsExactly("android.Gps", "android.Unused");
    assertThat(run(APPS + "--existing @old --budget 2kB -o @plan --replan").out())
        .contains("0 kept, 0 denied, 2 dropped, 1 added");
    assertThat(entries("plan")).containsExactly("android.All");
  }

  @Test
  void aClassBringsItsSuperclassAndSharesItsDenial() throws IOException {
    String detail = " klass: %s super: %s loader: [of 'bootstrap'] bytes: %s checksum: 0";
    write(
        "app.log",
        "java.Base source: jrt:/java.base",
        detail.formatted("0x1", "0x0", 5000),
        "java.Leaf source: jrt:/java.base",
        detail.formatted("0x2", "0x1", 100),
        "java.Lone source: jrt:/java.base",
        detail.formatted("0x3", "0x0", 900));
    write("deny", "java.Base");
    write("old", "java.Leaf");

    assertThat(names(json("@app.log --budget 1000"), "planned.names")).containsExactly("java.Lone");
    assertThat(names(json("@app.log --budget 5100"), "planned.names"))
        .containsExactly("java.Base", "java.Leaf");
    assertThat(names(json("@app.log --denylist @deny"), "barred"))
        .containsExactly("java.Base", "java.Leaf");
    assertThat(number(json("@app.log --existing @old --budget 0"), "planned.bytes"))
        .isEqualTo(5100);
  }

  @Test
  void theOrderOfTheFilesChangesNothing() {
    String flags = "--budget 4kB --weight maps=2";

    assertThat(json("@news.txt @maps.txt @mail.txt " + flags)).isEqualTo(json(APPS + flags));
  }

  @Test
  void anAppsNameCannotAddALineOrDriveTheTerminal() throws IOException {
    Run run = run("x\nandroid.Evil\u001b[2J=@maps.txt --app-output @own");

    assertThat(entries("own")).containsExactly("org.maps.Main", "org.maps.Tile");
    assertThat(run.out()).contains("x\\u000aandroid.Evil\\u001b[2J");
  }

  @ParameterizedTest
  @CsvSource({"googlewiz-rom.txt, 7627", "samsung-galaxy-s7.txt, 4166"})
  void keepsEveryEntryOfARealList(String name, int count) throws IOException {
    Path real = Samples.real("preloaded-classes/" + name).toAbsolutePath();
    Files.copy(real, directory.resolve("real"));

    JsonObject json = json(APPS + "--existing @real --budget 0 -o @plan");

    assertThat(number(json, "existing.classes")).isEqualTo(count);
    assertThat(entries("plan")).isEqualTo(entries("real").stream().sorted().toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --denylist @bad | android.os.*                 | bad:1: 'android.os.*' is not a class
          --existing @bad | a.B~two words                | bad:2: 'two words' is not a class
          --costs @bad    | class,bytes~a.B,0            | bad:2: '0' is not a whole number
          --costs @bad    | class,load_us~a.B,-1         | bad:2: '-1' is negative
          --costs @bad    | class,load_us~a.B,2e6        | check its unit
          --costs @bad    | class;load_us~a.B;1.250      | could be 1.25 or 1250
          --costs @bad    | class,bytes~a.B,1~a/B,2      | bad:3: 'a.B' has a row already
          --costs @bad    | class,size (kB)~a.B,1        | has no figures
          --history @bad  | time,app~2030-01-01 10:00,go | no launch is of mail, maps, news
          --boot-classes @bad | '# none'                 | holds no class
          -o @bad         | Notes to keep                | is not a list of classes
          -o @maps.txt    | -                            | is the input
          -o @a --app-output @a | -                      | are one file
          --weight chess=1 | -                           | no list is of 'chess'
          --replan        | -                            | needs --existing
          --aosp-threshold 101 | -                       | not a percentage
          - --denylist -  | -                            | standard input is named twice
          """)
  void refusesBadInputInOneLine(String flags, String file, String message) throws IOException {
    Path bad = write("bad", file.replace('~', '\n'));
    String before = Files.readString(bad);

    Run run = attempt(APPS + flags);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).hasLineCount(1);
    assertThat(bad).hasContent(before);
  }

  private Path write(String name, String... lines) throws IOException {
    return Files.write(directory.resolve(name), List.of(lines));
  }

  private List<String> entries(String name) throws IOException {
    return Files.readAllLines(directory.resolve(name)).stream()
        .filter(line -> !line.startsWith("#"))
        .toList();
  }

  private Run attempt(String arguments) {
    List<String> all = new ArrayList<>(List.of("classes"));
    Splitter.on(' ').split(arguments).forEach(word -> all.add(word.replace("@", directory + "/")));
    return Run.appflow(all.toArray(String[]::new));
  }

  private Run run(String arguments) {
    Run run = attempt(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private JsonObject json(String arguments) {
    return run(arguments + " --format json").json();
  }

  private static JsonElement at(JsonElement json, String path) {
    JsonElement found = json;
    for (String key : Splitter.on('.').split(path)) {
      found = found.getAsJsonObject().get(key);
    }
    return found;
  }

  private static double number(JsonObject json, String path) {
    return at(json, path).getAsDouble();
  }

  private static List<String> names(JsonObject json, String path) {
    return at(json, path).getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }
}

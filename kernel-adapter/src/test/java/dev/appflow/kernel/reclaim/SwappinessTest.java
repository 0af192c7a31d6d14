package dev.appflow.kernel.reclaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SwappinessTest extends LoopFixture {
  private static final Path GOLDEN = Path.of("src/test/resources/golden/0.1.0/swappiness.journal");

  @Test
  void followsTheModeAndComesBackWithTheLease() throws IOException {
    start();
    execute(mode(FILE_ONLY, 0));
    assertThat(kernel.swappiness()).isOne();
    execute(mode(REBALANCING, 0));
    pass(LEASE_MS - 1);
    execute(mode(REBALANCING, 0));
    pass(LEASE_MS - 1);
    assertThat(kernel.swappiness()).isEqualTo(200);

    pass(1);
    assertThat(kernel.swappiness()).isEqualTo(60);
    assertThat(dueMs).isEqualTo(Long.MAX_VALUE);
    stop();
    assertThat(kernel.stateDir).isEmptyDirectory();
  }

  @Test
  void aKernelThatRefusesOneModeKeepsTheOther() throws IOException {
    kernel.maxSwappiness = 100;
    start();
    execute(mode(FILE_ONLY, 0));

    execute(mode(REBALANCING, 0));
    assertThat(kernel.swappiness()).isEqualTo(60);

    execute(mode(FILE_ONLY, 0));
    assertThat(kernel.swappiness()).isOne();
    assertThat(tally.findings())
        .singleElement()
        .asString()
        .startsWith("swappiness 200 was refused");
  }

  @Test
  void theJournalIsWrittenOnceAndBeforeAnyChange() throws IOException {
    start();
    assertThat(journal()).content().contains("swappiness 60");
    Files.delete(journal());

    execute(mode(FILE_ONLY, 0));
    execute(mode(STANDARD, 0));
    execute(mode(REBALANCING, 0));

    assertThat(journal()).doesNotExist();
  }

  @ParameterizedTest
  @EnumSource(BackEnd.class)
  void comesBackAtTheNextStartAfterACrash(BackEnd next) throws IOException {
    crashInFileOnlyMode();
    kernel.loadModule();

    start(kernel.builder().backEnd(next));

    assertThat(kernel.swappiness()).isEqualTo(60);
    assertThat(tally.findings()).singleElement().asString().endsWith("1 was put back to 60");
  }

  @Test
  void aJournalOfAnotherBootIsIgnored() throws IOException {
    crashInFileOnlyMode();
    kernel.put("sys/kernel/random/boot_id", "second-boot");

    start();

    assertThat(kernel.swappiness()).isOne();
    assertThat(tally.findings()).isEmpty();
  }

  @Test
  void aValueThatSomeoneElseSetIsKept() throws IOException {
    crashInFileOnlyMode();
    kernel.put("sys/vm/swappiness", "80");
    start();
    assertThat(kernel.swappiness()).isEqualTo(80);

    execute(mode(FILE_ONLY, 0));
    kernel.put("sys/vm/swappiness", "90");
    execute(mode(STANDARD, 0));
    assertThat(kernel.swappiness()).isEqualTo(90);

    execute(mode(FILE_ONLY, 0));
    kernel.put("sys/vm/swappiness", "100");
    execute(mode(REBALANCING, 0));
    start();
    assertThat(kernel.swappiness()).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\0\0\0",
        "boot_id first-boot\nswappiness 6",
        "boot_id first-boot\nswappiness 999\nend",
        "swappiness 60\nend"
      })
  void aDamagedJournalIsReportedAndKeptButNotTrusted(String text) throws IOException {
    crashInFileOnlyMode();
    Files.writeString(journal(), text);

    start();

    assertThat(kernel.swappiness()).isOne();
    assertThat(tally.findings()).singleElement().asString().startsWith("the journal is damaged");
    assertThat(kernel.stateDir.resolve("swappiness.journal.damaged")).hasContent(text);
  }

  @Test
  void nothingChangesUnlessTheJournalCanSaySo() throws IOException {
    start();
    kernel.put("sys/vm/swappiness", "80");
    Files.createDirectory(kernel.stateDir.resolve("swappiness.journal.new"));

    assertThatIOException().isThrownBy(() -> execute(mode(FILE_ONLY, 0)));
    assertThat(kernel.swappiness()).isEqualTo(80);
  }

  @Test
  void theJournalOfTheFirstReleaseIsRead() throws IOException {
    crashInFileOnlyMode();
    Files.write(journal(), Files.readAllBytes(GOLDEN));

    start();

    assertThat(kernel.swappiness()).isEqualTo(73);
  }

  @Test
  void aJournalCutAnywhereIsNotTrusted() throws IOException {
    String whole = Files.readString(GOLDEN).strip();
    crashInFileOnlyMode();
    for (int length = 0; length < whole.length(); length++) {
      Files.writeString(journal(), whole.substring(0, length));
      start();
      assertThat(kernel.swappiness()).isOne();
      assertThat(kernel.stateDir.resolve("swappiness.journal.damaged"))
          .hasContent(whole.substring(0, length));
    }
  }

  @Test
  void aLaterReleasesJournalIsLeftAloneUntilTheNextBoot() throws IOException {
    crashInFileOnlyMode();
    String later = "format_version 2\nboot_id first-boot\nknobs 60 70\n";
    Files.writeString(journal(), later);

    assertThatIOException().isThrownBy(this::start).withMessageContaining("from a later release");
    assertThat(journal()).hasContent(later);

    Files.writeString(journal(), later.replace("first-boot", "earlier-boot"));
    start();
    assertThat(kernel.stateDir.resolve("swappiness.journal.damaged")).doesNotExist();
  }

  private void crashInFileOnlyMode() throws IOException {
    start();
    execute(mode(FILE_ONLY, 0));
  }

  private Path journal() {
    return kernel.stateDir.resolve("swappiness.journal");
  }
}

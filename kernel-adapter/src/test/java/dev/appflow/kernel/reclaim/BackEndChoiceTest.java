package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackEndChoiceTest extends LoopFixture {
  @Test
  void takesTheModuleIfItIsLoadedAndChangesNothing() throws IOException {
    assertThat(probe(null).reason()).isEqualTo("the module is not loaded");
    kernel.loadModule();

    assertThat(probe(null).backEnd()).isEqualTo(BackEnd.MODULE);
    assertThat(probe(null).missing()).isEmpty();
    assertThat(probe(BackEnd.STOCK).backEnd()).isEqualTo(BackEnd.STOCK);
    assertThat(kernel.paths.moduleControl()).hasContent("\n");
    assertThat(kernel.stateDir).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "version 2\nmodes standard",
        "",
        "version 1\nlayout known\nmodes standard",
        "version 1\nlayout unknown\nmodes standard\nprotected_bytes 0\nmax_protected_bytes 9"
      })
  void aModuleThatIsNotUnderstoodIsNeverWrittenTo(String status) throws IOException {
    kernel.loadModule();
    kernel.put("appflow/status", status);
    start();
    execute(mode(FILE_ONLY, 0));

    assertThat(loop.choice().backEnd()).isEqualTo(BackEnd.STOCK);
    assertThat(kernel.commands).isEmpty();
    assertThatIOException()
        .isThrownBy(() -> probe(BackEnd.MODULE))
        .withMessageStartingWith("the module back end cannot be used: the module's");
  }

  @Test
  void namesWhatTheKernelLacksAndDoesWithoutIt() throws IOException {
    Files.delete(kernel.paths.swappiness());
    Files.delete(kernel.paths.memoryReclaim());
    Files.delete(kernel.paths.proc().resolve("pressure/memory"));
    start();
    execute(mode(FILE_ONLY, 300 * MIB));

    assertThat(loop.choice().missing())
        .satisfiesExactly(
            line -> assertThat(line).endsWith("swappiness is absent: no reclaim modes"),
            line -> assertThat(line).startsWith("no PSI"),
            line -> assertThat(line).endsWith("memory.reclaim is absent: no free target"));
    assertThat(count(ReclaimCounter.MODE_CHANGES)).isZero();
    assertThat(kernel.reclaims).isEmpty();
  }

  private BackEndChoice probe(BackEnd forced) throws IOException {
    return BackEndChoice.probe(kernel.paths, forced);
  }
}

package dev.appflow.workbench.model;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KnownApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFilesTest {
  private static final String BUILT_IN = "src/main/resources/dev/appflow/workbench/model/";

  @TempDir Path dir;

  private String file(String text) throws IOException {
    return Files.writeString(dir.resolve("own.textproto"), text).toString();
  }

  private static List<String> unsetFields(Message message) {
    List<String> unset = new ArrayList<>();
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      if (!field.isRepeated() && !message.hasField(field)) {
        unset.add(field.getName());
      } else if (message.getField(field) instanceof Message part) {
        unset.addAll(unsetFields(part));
      }
    }
    return unset;
  }

  @Test
  void theBuiltInFilesGiveEveryConstantAndPassAsUsersFiles() {
    assertThat(unsetFields(Devices.load("6gb")))
        .containsExactly("base", "bytes_per_second", "format_version");
    assertThat(unsetFields(Catalog.builtIn(1).behaviour())).isEmpty();
    for (String preset : Devices.PRESETS) {
      assertThat(Devices.load(BUILT_IN + preset + ".textproto")).isEqualTo(Devices.load(preset));
    }
    assertThat(Catalog.withFile(BUILT_IN + "apps.textproto", 1).spec("x"))
        .isEqualTo(Catalog.builtIn(1).spec("x"));
  }

  @Test
  void aDeviceFileChangesOnlyWhatItNamesHoweverItWasSaved() throws IOException {
    Path path = dir.resolve("car.txt");
    Files.writeString(
        path,
        "\ufeff# Véhicule\r\nbase: \"4GB\"\r\nstorage { bytes_per_second: 40000000 }",
        UTF_16LE);

    DeviceModel device = Devices.load(path.toString());

    assertThat(device.getRamMib()).isEqualTo(Devices.load("4gb").getRamMib());
    assertThat(device.getStorage().getRequestCostUs()).isEqualTo(200);
    assertThat(device.getStorage().getTransferRatesList()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ram_mib: 1000|ram_mib is 1000; the allowed range is 2233 to 262144",
        "swap { compression_ratio: nan }|swap.compression_ratio is NaN",
        "kernel { low_watermark_mib: 100 }|kernel.low_watermark_mib is 100; the allowed range is 144",
        "storage { request_cost_us: -1 }|: storage.request_cost_us is -1",
        "lmkd { minfree_scale: 0 }|lmkd.minfree_scale is 0; the allowed range is 0.001 to 10",
        "lmkd { minfree_scale: 2 }|would do nothing; add use_minfree_levels: true",
        "ram_gb: 6|ram_gb",
        "ram_mib: 4000 ram_mib: 5000|cannot be overwritten",
        "base: '5gb'|give one of 4gb, 6gb, 8gb",
        "# nothing|sets nothing"
      })
  void aBadDeviceFileIsRefusedInOneLine(String text, String message) throws IOException {
    String file = file(text);

    assertThatThrownBy(() -> Devices.load(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  @Test
  void aUsersSizeReplacesTheBuiltInOneWhateverTheCase() throws IOException {
    Catalog catalog =
        Catalog.withFile(
            file("apps { names: ['TIKTOK', 'Météo'] anon_mib: 10 file_mib: 5 cpu_ms: 9 }"), 1);

    assertThat(catalog.spec("TikTok").anonBytes()).isEqualTo(Units.bytes(10));
    assertThat(catalog.spec("MÉTÉO").assumed()).isFalse();
    assertThat(catalog.spec("Roblox").anonBytes()).isEqualTo(Units.bytes(856));
  }

  @Test
  void aHeapAloneKeepsTheAppsOtherSizesUnlessItIsLarger() throws IOException {
    String heap = "java_heap { size_mib: %d resident_mib: 4 grouped_resident_mib: 2 }";
    String apps = "apps { names: ['TikTok', 'drawn', 'seen'] %s } apps { names: 'Gmail' %s }";
    Catalog catalog =
        Catalog.withFile(file(apps.formatted(heap.formatted(8), heap.formatted(5000))), 1)
            .withCaptured(List.of(KnownApp.newBuilder().addNames("seen").setAnonMib(77).build()));

    for (String app : List.of("TikTok", "drawn")) {
      assertThat(catalog.spec(app).javaHeap().residentBytes()).isEqualTo(Units.bytes(4));
      assertThat(catalog.spec(app))
          .usingRecursiveComparison()
          .ignoringFields("javaHeap")
          .isEqualTo(Catalog.builtIn(1).spec(app));
    }
    assertThat(catalog.spec("seen").anonBytes()).isEqualTo(Units.bytes(77));
    assertThat(catalog.spec("Gmail").anonBytes()).isEqualTo(Units.bytes(5000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "java_heap { size_mib: 8 resident_mib: 4 }|java_heap.grouped_resident_mib is missing",
        "java_heap { size_mib: 8 resident_mib: 9 grouped_resident_mib: 2 }|resident_mib is 9",
        "anon_mib: 5 cpu_ms: 9 java_heap { size_mib: 8 resident_mib: 4 grouped_resident_mib: 2 }|size_mib is 8",
      })
  void anImpossibleHeapIsRefused(String fields, String message) throws IOException {
    String file = file("apps { names: 'x' " + fields + " }");

    assertThatThrownBy(() -> Catalog.withFile(file, 1)).hasMessageContaining(message);
  }

  @Test
  void anIncompleteAppIsRefused() throws IOException {
    String file = file("apps { names: 'x' anon_mib: 10 }");

    assertThatThrownBy(() -> Catalog.withFile(file, 1))
        .hasMessageContaining("apps[0].cpu_ms is missing");
  }

  @Test
  void unknownAppsFallInTheClassesByWeightAndBySeed() {
    Catalog catalog = Catalog.builtIn(1);

    long large = IntStream.range(0, 9900).filter(i -> catalog.spec("app" + i).large()).count();

    assertThat(large).isCloseTo(1200, withinPercentage(8));
    assertThat(catalog.spec("app"))
        .isEqualTo(Catalog.builtIn(1).spec("app"))
        .isNotEqualTo(Catalog.builtIn(2).spec("app"));
  }

  @Test
  void tikTokHasAboutTheSmallFilesThatThePaperCounted() {
    Catalog catalog = Catalog.builtIn(1);

    int smallFiles =
        FileLayout.of(catalog.spec("TikTok"), catalog.behaviour()).stream()
            .filter(piece -> piece.fileSizeBytes() <= 128 * Units.KIB)
            .mapToInt(piece -> piece.ranges().size())
            .sum();

    assertThat(smallFiles).isCloseTo(1002, withinPercentage(25));
  }

  @Test
  void anAppNamedTwiceIsRefusedAndOneNeverLaunchedIsPointedOut() throws IOException {
    String nav = "apps { names: 'Nav' anon_mib: 10 cpu_ms: 9 } ";

    assertThat(Catalog.withFile(file(nav), 1).unusedEntries(Set.of("Navi"))).containsExactly("Nav");
    assertThat(Catalog.withFile(file(nav), 1).unusedEntries(Set.of("NAV"))).isEmpty();
    String twice = file(nav + nav.replace("Nav", "nav"));
    assertThatThrownBy(() -> Catalog.withFile(twice, 1)).hasMessageContaining("named twice");
  }
}

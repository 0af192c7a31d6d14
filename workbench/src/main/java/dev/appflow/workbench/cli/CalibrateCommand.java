package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.rounded;
import static dev.appflow.workbench.cli.Words.format;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.proto.StorageProfile;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.TextFile;
import dev.appflow.workbench.launch.Calibration;
import dev.appflow.workbench.launch.DeviceText;
import dev.appflow.workbench.launch.Spread;
import dev.appflow.workbench.launch.StorageProbe;
import dev.appflow.workbench.model.Devices;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "calibrate",
    description = "Measures a storage device's cost per request and bandwidth per block size.",
    footer = {
      "",
      "It writes one scratch file in DIR, and removes it.",
      "",
      "Example:",
      "  ./appflow calibrate -o laptop.textproto",
      "  ./appflow plan gcc.profile --device laptop.textproto"
    })
final class CalibrateCommand implements Runnable {
  private static final int MAX_ROUNDS = 1000;
  private static final long MAX_SCRATCH_BYTES = 64L << 30;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "A writable directory on the storage. Default: the current one.")
  private File directory = new File(".");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DEVICE",
      description = "The device file to write. If it exists, only its storage block is replaced.")
  private @Nullable String output;

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = "Of the scratch file; make it larger than the drive's cache. Default: 512MiB.")
  private long scratchBytes = 512L << 20;

  @Option(names = "--runs", paramLabel = "N", description = "Rounds per block size. Default: 9.")
  private int rounds = 9;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    checkFlags();
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    Calibration calibration;
    try (OutputFile file = OutputFile.openIfGiven("-o", output)) {
      String device =
          output == null
              ? ""
              : OutputFile.present(output, "a device file", CalibrateCommand::deviceText)
                  .orElse(DeviceText.NEW_FILE);
      try (ProgressBar progress = ProgressBar.start(err, rounds + 1L)) {
        calibration = ProgramOptions.attempt(() -> measure(progress));
      }
      if (file != null) {
        String comment = "Measured by ./appflow calibrate: one read at a time, at random places.";
        file.write(DeviceText.withStorage(device, calibration.storage(), comment));
        file.commit();
      }
    }
    if (calibration.isNoisy()) {
      Terminal.note(err, "the rounds disagree by over 25%; stop other work, or raise --runs");
    }
    if (calibration.isImplausiblyFast()) {
      Terminal.note(err, "no flash is this fast, so a cache served the reads; raise --size");
    }
    if (format.isJson()) {
      Terminal.printJson(spec.commandLine().getOut(), json(calibration));
    } else {
      print(calibration, spec.commandLine().getOut());
    }
  }

  private Calibration measure(ProgressBar progress) throws IOException {
    Calibration calibration =
        new StorageProbe(new KernelFileAccess(LinuxCalls.load()))
            .measure(directory.toPath(), scratchBytes, rounds, progress::step);
    try {
      Validation.checkStorage(calibration.storage());
    } catch (InvalidMessageException e) {
      throw new IOException("the measurement does not fit a device file: " + e.getMessage(), e);
    }
    return calibration;
  }

  private void checkFlags() {
    if (rounds < 1 || rounds > MAX_ROUNDS) {
      throw new InputException("--runs is " + rounds + "; give 1 to " + MAX_ROUNDS);
    }
    if (scratchBytes < StorageProbe.MIN_SCRATCH_BYTES || scratchBytes > MAX_SCRATCH_BYTES) {
      throw new InputException("--size is " + scratchBytes + " bytes; give 16MiB to 64GiB");
    }
    if (!directory.isDirectory() || !directory.canWrite()) {
      throw new InputException(directory + ": is not a writable directory; name one");
    }
    if (directory.getUsableSpace() < 2 * scratchBytes) {
      throw new InputException(
          directory + ": the scratch file would take over half of the free space; lower --size");
    }
  }

  private static String deviceText(String file) {
    Devices.load(new File(file).getAbsolutePath()); // Absolute, in case it is named as a preset.
    return TextFile.read(file);
  }

  private static void print(Calibration calibration, PrintWriter out) {
    out.println("Measured on this machine: one read at a time, at random places.");
    out.println();
    TextTable table = new TextTable(1);
    table.add(List.of("block", "request, median", "quartiles", "bandwidth"));
    for (Calibration.Block block : calibration.blocks()) {
      Spread us = block.requestUs();
      table.add(
          List.of(
              PlanFigures.cutoff(block.bytes()),
              format("%,.0f us", us.median()),
              format("%,.0f", us.lowerQuartile()) + "-" + format("%,.0f", us.upperQuartile()),
              format("%,.0f MB/s", block.bytesPerSecond() / 1e6)));
    }
    table.print(out);
    out.println();
    Terminal.line(
        out, "A request costs %,d us before its first byte.", calibration.requestCostUs());
  }

  private static JsonObject json(Calibration calibration) {
    StorageProfile storage = calibration.storage();
    JsonArray blocks = new JsonArray();
    for (Calibration.Block block : calibration.blocks()) {
      JsonObject json = new JsonObject();
      json.addProperty("block_bytes", block.bytes());
      json.addProperty("request_us", rounded(block.requestUs().median()));
      json.addProperty("lower_quartile_us", rounded(block.requestUs().lowerQuartile()));
      json.addProperty("upper_quartile_us", rounded(block.requestUs().upperQuartile()));
      json.addProperty("bytes_per_second", Math.round(block.bytesPerSecond()));
      json.addProperty(
          "transfer_bytes_per_second", storage.getTransferRates(blocks.size()).getBytesPerSecond());
      blocks.add(json);
    }
    JsonObject json = new JsonObject();
    json.addProperty("request_cost_us", storage.getRequestCostUs());
    json.addProperty("noisy", calibration.isNoisy());
    json.add("blocks", blocks);
    return json;
  }
}

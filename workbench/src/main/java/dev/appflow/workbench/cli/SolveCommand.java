package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Amount.spell;
import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonObject;
import dev.appflow.workbench.cli.DecimalKnapsack.Answer;
import dev.appflow.workbench.cli.KnapsackFile.Item;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "solve",
    description = "Picks one option per group, at the least total cost within a budget.",
    footer = {
      "",
      "FILE is a CSV or TSV table of up to 1,000,000 rows, one for each option. Its columns may"
          + " come in any order, and others are ignored:",
      "",
      "  group,option,weight,cost",
      "  maps,nothing,0,900",
      "  maps,hot pages,40MB,350",
      "  camera,nothing,0,700",
      "  camera,everything,70MB,200",
      "",
      "A weight is a number or a size, never negative; a cost may have either sign. Decimals are"
          + " exact, up to 18 digits from a column's largest place to its finest. Of equally cheap"
          + " choices the lightest wins. To let a group be passed over, give it an option of"
          + " weight 0.",
      "",
      "If costs are almost proportional to weights, the search may reach --work-limit or its"
          + " 30 MiB of memory. The answer then fits the budget but is not proven the cheapest,"
          + " and comes with a gap: the most that any other choice could save. The exit status"
          + " is still 0; in JSON, see optimal and gap.",
      "",
      "Example:",
      "  ./appflow solve options.csv --budget 100MB"
    })
final class SolveCommand implements Runnable {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The options, or - for standard input.")
  private String file = "";

  @Option(
      names = "--budget",
      required = true,
      paramLabel = "N",
      description = "The greatest total weight: a number, or a size. 1MB is 10^6; 1MiB is 2^20.")
  private String budgetText = "";

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      description = "point or comma; settles numbers like 1.234. Default: what the file shows.")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--work-limit",
      paramLabel = "N",
      description = "Stop the search after N steps; a million take about 20 ms. Default: no limit.")
  private long workLimit = Long.MAX_VALUE;

  @Mixin private EncodingOption encoding = new EncodingOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    Amount amount = Amount.sized(Text.clean(budgetText).strip());
    if (!amount.isNumber()) {
      throw new InputException(
          "--budget "
              + quote(budgetText)
              + " is not a number or a size like 2048, 100MB or 1.5GiB");
    }
    if (workLimit < 0) {
      throw new InputException("--work-limit is " + workLimit + "; give 0 or more");
    }
    KnapsackFile table = KnapsackFile.read(file, encoding.charset(), decimalMark);
    BigDecimal budget = budget(amount, table.mark());
    Answer answer = new DecimalKnapsack(table).solve(budget, workLimit);

    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    table.log().notes().forEach(note -> Terminal.note(err, note));
    table.log().skipped().forEach(skipped -> Terminal.note(err, skipped.describe()));
    if (!answer.isOptimal()) {
      String raise = workLimit < Long.MAX_VALUE ? "raise --work-limit, or " : "";
      Terminal.note(
          err,
          "the answer is not proven the cheapest; for a proof, "
              + raise
              + "round the weights to a coarser unit");
    }
    PrintWriter out = spec.commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, json(answer, budget));
    } else {
      printTable(answer, budget, out);
    }
  }

  /** People type points even beside a file with commas, so its mark does not settle a budget. */
  private BigDecimal budget(Amount amount, @Nullable DecimalMark fileMark) {
    boolean doubtful = fileMark == DecimalMark.COMMA || amount.text().contains(",");
    if (amount.isAmbiguous() && doubtful && decimalMark == null) {
      throw new InputException(
          "--budget " + amount.readings() + "; drop the thousands mark, or give --decimal-mark");
    }
    DecimalMark mark =
        requireNonNullElse(amount.onlyMark(), requireNonNullElse(decimalMark, DecimalMark.POINT));
    return requireNonNull(amount.value(mark));
  }

  private static JsonObject json(Answer answer, BigDecimal budget) {
    List<Item> chosen = answer.chosen();
    JsonObject choice = new JsonObject();
    chosen.forEach(option -> choice.addProperty(option.group(), option.name()));
    JsonObject json = new JsonObject();
    json.addProperty("cost", new BigDecimal(total(chosen, Item::cost)));
    json.addProperty("weight", new BigDecimal(total(chosen, Item::weight)));
    json.addProperty("budget", new BigDecimal(spell(budget)));
    json.addProperty("optimal", answer.isOptimal());
    json.addProperty("gap", new BigDecimal(spell(answer.gap())));
    json.add("choice", choice);
    return json;
  }

  private static void printTable(Answer answer, BigDecimal budget, PrintWriter out) {
    List<Item> chosen = answer.chosen();
    TextTable table = new TextTable(2);
    table.add(List.of("group", "option", "weight", "cost"));
    for (Item option : chosen) {
      table.add(
          List.of(option.group(), option.name(), spell(option.weight()), spell(option.cost())));
    }
    table.print(out);
    out.println();
    Terminal.line(
        out,
        "%s %s, with a weight of %s in a budget of %s.",
        answer.isOptimal() ? "Least cost" : "Cost",
        total(chosen, Item::cost),
        total(chosen, Item::weight),
        spell(budget));
    if (!answer.isOptimal()) {
      Terminal.line(
          out, "Not proven the least: another choice may cost up to %s less.", spell(answer.gap()));
    }
  }

  private static String total(List<Item> chosen, Function<Item, BigDecimal> column) {
    return spell(chosen.stream().map(column).reduce(BigDecimal.ZERO, BigDecimal::add));
  }
}

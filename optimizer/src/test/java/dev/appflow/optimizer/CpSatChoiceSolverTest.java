package dev.appflow.optimizer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.workbench.preload.ChoiceSolver.Limit;
import dev.appflow.workbench.preload.ChoiceSolver.Quantity;
import dev.appflow.workbench.preload.ChoiceSolver.Solution;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpSatChoiceSolverTest {
  @Test
  void tellsApartCostsThatADoubleCannot() {
    Quantity cost = (app, option) -> -option * ((1L << 58) + (app == 2 ? 1 : 0));
    Limit onlyOne = new Limit((app, option) -> option, 1);

    Solution solution =
        new CpSatChoiceSolver()
            .minimize(each(4, 2), cost, List.of(onlyOne), ImmutableIntArray.of(1, 0, 0, 0));

    assertThat(solution).isEqualTo(new Solution(ImmutableIntArray.of(0, 0, 1, 0), 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4})
  void outOfWorkItKeepsTheLimitsAndBoundsWhatItMissed(double workLimit) {
    Quantity bytes = (app, option) -> option * (1000L + app * app * 37 % 501);
    Quantity cost = (app, option) -> -bytes.of(app, option) - option * (app * 53L % 97);
    Limit budget = new Limit(bytes, 50_001);
    Solution best =
        new CpSatChoiceSolver().minimize(each(30, 4), cost, List.of(budget), each(30, 0));

    Solution hurried =
        new CpSatChoiceSolver(workLimit).minimize(each(30, 4), cost, List.of(budget), each(30, 0));

    assertThat(best.gap()).isZero();
    assertThat(budget.allows(hurried.choice())).isTrue();
    assertThat(hurried.gap())
        .isPositive()
        .isGreaterThanOrEqualTo(cost.total(hurried.choice()) - cost.total(best.choice()));
  }

  private static ImmutableIntArray each(int apps, int value) {
    return ImmutableIntArray.copyOf(Collections.nCopies(apps, value));
  }
}

package dev.appflow.kill.relaunch;

import static dev.appflow.kill.relaunch.Checks.range;
import static dev.appflow.kill.relaunch.Checks.require;

import com.google.protobuf.ByteString;
import dev.appflow.api.internal.Internal;
import dev.appflow.proto.RelaunchModel.Matrix;
import java.util.List;

/** The INT8 form of a model's weights, for the tools that write and read model files. */
@Internal
public final class Weights {
  private Weights() {}

  /** Rounds each value, given row by row, to the nearest 127th of its row's largest magnitude. */
  public static Matrix quantize(float[] values, int columns) {
    Matrix.Builder matrix = Matrix.newBuilder().setColumns(columns);
    byte[] bytes = new byte[values.length];
    for (int start = 0; start < values.length; start += columns) {
      float largest = 0;
      for (int i = start; i < start + columns; i++) {
        largest = Math.max(largest, Math.abs(values[i]));
      }
      float scale = largest / Byte.MAX_VALUE;
      for (int i = start; i < start + columns; i++) {
        bytes[i] = scale == 0 ? 0 : (byte) Math.round(values[i] / scale);
      }
      matrix.addRowScales(scale);
    }
    return matrix.setValues(ByteString.copyFrom(bytes)).build();
  }

  /** Returns the rows of a matrix that has been checked. */
  public static float[][] rows(Matrix matrix) {
    float[][] rows = new float[matrix.getRowScalesCount()][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = row(matrix, row);
    }
    return rows;
  }

  /** Throws {@link IllegalArgumentException} unless the matrix is finite and of this shape. */
  public static void check(String field, Matrix matrix, int rows, int columns) {
    require(
        matrix.getColumns() == columns && matrix.getValues().size() == (long) rows * columns,
        field,
        "is not " + rows + " by " + columns);
    check(field + ".row_scales", matrix.getRowScalesList(), rows);
  }

  /** Throws {@link IllegalArgumentException} unless the values are finite and this many. */
  public static void check(String field, List<Float> values, int count) {
    range(field + " count", values.size(), count, count);
    require(values.stream().allMatch(Float::isFinite), field, "is not finite");
  }

  static float[] vector(List<Float> values) {
    float[] vector = new float[values.size()];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = values.get(i);
    }
    return vector;
  }

  static float[] row(Matrix matrix, int row) {
    float[] values = new float[matrix.getColumns()];
    float scale = matrix.getRowScales(row);
    ByteString bytes = matrix.getValues();
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.byteAt(row * values.length + i) * scale;
    }
    return values;
  }

  static float[][] columns(Matrix matrix) {
    float[][] rows = rows(matrix);
    float[][] columns = new float[matrix.getColumns()][rows.length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < columns.length; column++) {
        columns[column][row] = rows[row][column];
      }
    }
    return columns;
  }
}

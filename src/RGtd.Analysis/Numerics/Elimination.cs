namespace RGtd.Analysis;

/// <summary>
/// Gaussian elimination for a diagonally dominant matrix. It needs no pivoting and can skip zeros, which makes it many
/// times faster than a general LU.
/// </summary>
internal static class Elimination
{
    public static double[] Solve(SparseRows matrix, double[] target)
    {
        // Each row ends with its entry of the target.
        int size = matrix.Size;
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[size + 1];
            matrix.AddRow(i, 1, rows[i]);
            rows[i][size] = target[i];
        }

        for (int k = 0; k < size; k++)
        {
            foreach (double[] row in rows.AsSpan(k + 1))
            {
                if (row[k] != 0)
                {
                    TensorPrimitives.MultiplyAdd(rows[k].AsSpan(k), -row[k] / rows[k][k], row.AsSpan(k), row.AsSpan(k));
                }
            }
        }

        return BackSubstitute(rows);
    }

    private static double[] BackSubstitute(double[][] rows)
    {
        var x = new double[rows.Length];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            double rest = rows[i][rows.Length];
            for (int j = i + 1; j < rows.Length; j++)
            {
                rest -= rows[i][j] * x[j];
            }

            x[i] = rest / rows[i][i];
        }

        return x;
    }
}

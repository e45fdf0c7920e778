using System.Runtime.CompilerServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Works out the importance ratio of each row, from its columns or from policy tables.</summary>
internal sealed class RatioReader(RowReader rows, LogLayout layout, double[][]? target, double[][]? behavior)
{
    /// <summary>The rows whose rho is not the ratio of their own probabilities.</summary>
    public long Disagreements { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read()
    {
        double? fromProbabilities = null;
        if (layout.Target >= 0 || target is not null)
        {
            double acted = Probability(layout.Behavior, behavior);
            fromProbabilities = acted >= 1e-300
                ? Probability(layout.Target, target) / acted
                : throw rows.Error(layout.Behavior >= 0 ? layout.Behavior : layout.Action, layout.Behavior >= 0
                    ? "0 is not a possible probability for an action that was taken"
                    : "the behavior policy's table gives this action the probability 0, yet it was taken");
        }

        if (layout.Ratio < 0)
        {
            return fromProbabilities ?? 1;
        }

        double ratio = rows.Finite(layout.Ratio);
        Disagreements += Math.Abs(ratio - (fromProbabilities ?? ratio)) > 0.01 * (1 + ratio) ? 1 : 0;
        return ratio >= 0 ? ratio : throw rows.Error(layout.Ratio, Invariant($"{ratio} is negative, which a ratio of probabilities cannot be. If these are logarithms, take their exponential first"));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Probability(int column, double[][]? table)
    {
        if (table is not null)
        {
            double[] row = table[rows.Index(layout.State, table.Length, "a state of the policy table")];
            return row[rows.Index(layout.Action, row.Length, "an action of the policy table")];
        }

        double value = rows.Finite(column);
        return Probabilities.Fault(value) is { } fault ? throw rows.Error(column, fault) : value;
    }
}

using System.Runtime.CompilerServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Works out the importance ratio of each row, from its columns or from policies.</summary>
internal sealed class RatioReader(RowReader rows, RatioColumns columns, IPolicy? target, IPolicy? behavior)
{
    // The rows whose rho is not the ratio of their own probabilities.
    private long _disagreements;
    private double _largest;

    public IEnumerable<Warning> Warnings()
    {
        if (_disagreements > 0)
        {
            yield return Catalogue.RatioContradictsProbabilities(_disagreements);
        }

        if (_largest > 1 + Probabilities.Tolerance)
        {
            yield return Catalogue.Densities(_largest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(LogStep step)
    {
        step.Ratio = columns.HasProbabilities ? FromProbabilities(step) : 1;
        if (columns.Ratio < 0)
        {
            return;
        }

        double ratio = Probabilities.Clean(rows.Finite(columns.Ratio));
        if (ratio < 0)
        {
            throw rows.Error(columns.Ratio, Invariant($"{ratio} is negative, which a ratio of probabilities cannot be. ")
                + "If these are logarithms, take their exponential first");
        }

        _disagreements += columns.HasProbabilities && Math.Abs(ratio - step.Ratio) > 0.01 * (1 + ratio) ? 1 : 0;
        step.Ratio = ratio;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FromProbabilities(LogStep step)
    {
        double acted = behavior?.Probability(rows, step) ?? Probability(columns.Behavior);
        if (acted < 1e-300)
        {
            throw behavior is null
                ? rows.Error(columns.Behavior, "0 is not a possible probability for an action that was taken")
                : rows.Error(behavior.ActionColumn, "the behavior policy's table gives this action the probability 0, yet it was taken");
        }

        step.BehaviorProbability = acted;
        step.TargetProbability = target?.Probability(rows, step) ?? Probability(columns.Target);
        return step.TargetProbability / acted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Probability(int column)
    {
        double value = Probabilities.Clean(rows.Finite(column));

        // Continuous actions have densities, which may pass 1. A table is of discrete actions.
        bool mayBeDensity = target is null && behavior is null;
        if (value < 0 || (value > 1 + Probabilities.Tolerance && !mayBeDensity))
        {
            throw rows.Error(column, Probabilities.Fault(value) ?? "this is not a probability");
        }

        _largest = Math.Max(_largest, value);
        return value;
    }
}

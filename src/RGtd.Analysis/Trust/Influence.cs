using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>
/// How much each group of episodes moves LSTD's start value for one policy, to first order. A row moves it by its TD
/// error times the adjoint in its state, and an episode also by where it starts.
/// </summary>
internal sealed class Influence(PolicySums sums, LogMoments moments, Equations equations, int groups)
{
    private readonly double _discount = sums.Discount;
    private readonly bool _weightsOwnValue = moments.Importance == Importance.All;
    private readonly double _episodes = sums.Steps.StartWeight;
    private readonly double[] _moves = new double[groups];

    // For one-hot states: Σ u in each. A row's own share of that has pulled its TD error toward 0.
    private readonly double[]? _stateTotals = moments.IsOneHot ? moments.Total.Own(moments.Importance) : null;

    public Equations Equations { get; } = equations;

    /// <summary>LSTD's start value.</summary>
    public double StartValue { get; } = sums.Steps.MeanStart * equations.Limit;

    /// <summary>LSTD's values.</summary>
    public StateFunction Values { get; } = new(sums.Steps.Features, equations.Limit);

    /// <summary>How many of the policy's discounted steps in an episode a row stands for, per unit of ρ.</summary>
    public StateFunction Reach { get; } =
        new(sums.Steps.Features, equations.Adjoint(sums.Steps.MeanStart) / sums.Steps.Rows);

    public double StandardError => Spread(_moves);

    /// <summary>The standard error of this start value less another from the same episodes.</summary>
    public double StandardErrorAgainst(Influence other) => Spread([.. _moves.AsColumn() - other._moves.AsColumn()]);

    /// <returns>The row's TD error r + γV(s′) − V(s), and V(s′).</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double TdError, double NextValue) Add(StepBatch batch, int row, double ratio, int group)
    {
        double value = Values.Here(batch, row);
        double nextValue = Values.Next(batch, row);
        double target = batch.Rewards[row] + (_discount * nextValue);
        double ownWeight = batch.Weights[row] * (_weightsOwnValue ? ratio : 1);
        double error = (batch.Weights[row] * ratio * target) - (ownWeight * value);
        if (_stateTotals is not null && ownWeight > 0)
        {
            double othersShare = 1 - (ownWeight / _stateTotals[batch.States[row]]);
            error = othersShare > 1e-9 ? error / Math.Sqrt(othersShare) : error;
        }

        _moves[group] += Reach.Here(batch, row) * error;
        _moves[group] += batch.StartWeights[row] * (value - StartValue) / _episodes;

        return (target - value, nextValue);
    }

    private static double Spread(double[] moves) => ArrayStatistics.StandardDeviation(moves) * Math.Sqrt(moves.Length);
}

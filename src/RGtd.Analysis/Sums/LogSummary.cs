using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>The counts and sums over a log's steps that are the same for every policy.</summary>
internal sealed class LogSummary(FeatureMap features)
{
    private readonly double[] _start = new double[features.Count];

    // Each feature's largest magnitude, in the columns so far or else in all the states.
    private readonly double[] _extremes = ExtremesOfStates(features);

    public FeatureMap Features => features;

    public long Rows { get; private set; }

    public long Episodes { get; private set; }

    /// <summary>How many independent parts the episodes are in. One user's decisions are one part.</summary>
    public long Clusters { get; private set; }

    /// <summary>The sum of the episodes' sampling weights.</summary>
    public double StartWeight { get; private set; }

    public long Terminations { get; private set; }

    /// <summary>The range of the rewards, and of 0.</summary>
    public Interval Rewards { get; private set; }

    public double LargestReward => Math.Max(-Rewards.Low, Rewards.High);

    /// <summary>The mean features of the episodes' first states.</summary>
    public Column MeanStart => _start.AsColumn() / StartWeight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch)
    {
        for (int row = 0; row < batch.Count; row++)
        {
            Rows += batch.Weights[row] > 0 ? 1 : 0;
            Terminations += batch.Weights[row] > 0 && batch.Terminated[row] ? 1 : 0;
            Clusters += batch.BeginsCluster[row] ? 1 : 0;
            Rewards = Rewards.Union(new(batch.Rewards[row], batch.Rewards[row]));
            if (batch.HasColumns)
            {
                Widen(_extremes, features.Here(batch, row));
            }

            if (batch.StartWeights[row] > 0)
            {
                Episodes++;
                StartWeight += batch.StartWeights[row];
                features.Here(batch, row).AddTo(_start, batch.StartWeights[row]);
            }
        }
    }

    /// <summary>The mean value of the episodes' first states, if there are episodes.</summary>
    public double? StartValue(IEnumerable<double> weights) =>
        Episodes == 0 ? null : weights.Zip(_start, (weight, sum) => weight * sum).Sum() / StartWeight;

    /// <summary>The most that one feature can add to a value under these weights.</summary>
    public double LargestTerm(IEnumerable<double> weights) =>
        weights.Zip(_extremes, (weight, extreme) => Math.Abs(weight * extreme)).Max();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(double[] extremes, FeatureRun phi)
    {
        for (int i = 0; i < phi.Values.Length; i++)
        {
            extremes[phi.First + i] = double.MaxNative(extremes[phi.First + i], Math.Abs(phi.Values[i]));
        }
    }

    private static double[] ExtremesOfStates(FeatureMap features)
    {
        var extremes = new double[features.Count];
        for (int state = 0; features is NumberedFeatures numbered && state < numbered.States; state++)
        {
            Widen(extremes, numbered.Of(state));
        }

        return extremes;
    }
}

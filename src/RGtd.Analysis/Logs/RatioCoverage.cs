using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>
/// Finds the features where the log lacks some of the target's actions. In any state the mean of ρ is the share of the
/// target's choices that the behavior can make, so it should be 1. Rows count for a feature by w = φ².
/// </summary>
internal sealed class RatioCoverage(TransitionLog log)
{
    private const double StandardErrors = 5;
    private const double FewestRows = 10;

    // A mean this far under 1 is worth a word.
    private const double Noticeable = 0.05;

    // Σ w·ρᵏ and Σ w²·ρᵏ, as [k][feature].
    private readonly double[][] _first = Table(2, log.FeatureCount);
    private readonly double[][] _second = Table(3, log.FeatureCount);

    // With a feature table: Σ ρᵏ, as [k][state].
    private readonly double[][] _byState = Table(3, log.Table?.Length ?? 0);
    private readonly double[] _weights = new double[log.IsOneHot ? 0 : log.FeatureCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogChunk chunk)
    {
        for (int row = 0; log.HasRatios && row < chunk.Count; row++)
        {
            double ratio = chunk.Ratios[row];
            if (!log.HasStates)
            {
                AddFeatures(log.Features(chunk, row), [1, ratio, ratio * ratio]);
                continue;
            }

            // One-hot weights are 0 or 1, so w² = w.
            double[][] sums = log.IsOneHot ? _second : _byState;
            int state = chunk.States[row];
            sums[0][state]++;
            sums[1][state] += ratio;
            sums[2][state] += ratio * ratio;
        }
    }

    /// <summary>The features whose mean ratio is lower than chance explains, with that mean.</summary>
    /// <param name="ratioVariance">The variance of ρ over the whole log.</param>
    public (int Feature, double MeanRatio)[] Gaps(double ratioVariance)
    {
        for (int state = 0; state < _byState[0].Length; state++)
        {
            AddFeatures(log.Table![state], [_byState[0][state], _byState[1][state], _byState[2][state]]);
        }

        Array.ForEach(_byState, sums => Array.Clear(sums));
        double[][] first = log.IsOneHot ? _second : _first;
        return
        [
            .. from feature in Enumerable.Range(0, log.FeatureCount)
               let weight = first[0][feature]
               let mean = first[1][feature] / weight
               where IsGap(feature, weight, mean, ratioVariance)
               select (feature, mean),
        ];
    }

    private static double[][] Table(int rows, int length) => [.. Enumerable.Range(0, rows).Select(_ => new double[length])];

    private bool IsGap(int feature, double weight, double mean, double ratioVariance)
    {
        double effectiveRows = weight * weight / _second[0][feature];
        double squares = _second[2][feature] - (2 * mean * _second[1][feature]) + (mean * mean * _second[0][feature]);
        double ownVariance = Math.Max(0, squares) / _second[0][feature];

        // A rare action with a large ratio may just not have come up here yet. The whole log shows if there are such.
        double variance = mean < 0.5 ? ownVariance : Math.Max(ownVariance, ratioVariance);
        double noise = StandardErrors * Math.Sqrt(variance / effectiveRows);
        return effectiveRows >= FewestRows && 1 - mean > Math.Max(Noticeable, noise);
    }

    /// <param name="features">φ.</param>
    /// <param name="powers">Σ ρᵏ over the rows that have these features.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFeatures(ReadOnlySpan<double> features, ReadOnlySpan<double> powers)
    {
        TensorPrimitives.Multiply(features, features, _weights);
        AddTo(_first, powers);
        TensorPrimitives.Multiply(_weights, _weights, _weights);
        AddTo(_second, powers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTo(double[][] sums, ReadOnlySpan<double> powers)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(_weights, powers[k], sums[k], sums[k]);
        }
    }
}

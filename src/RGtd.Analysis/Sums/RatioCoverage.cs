using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>A feature where the mean importance ratio is lower than chance explains.</summary>
internal sealed record CoverageGap(int Feature, double MeanRatio);

/// <summary>
/// Finds the features where the log lacks some of the target's actions. In any state the mean of ρ is the share of the
/// target's choices that the behavior can make, so it should be 1. Rows count for a feature by w = φ².
/// </summary>
internal sealed class RatioCoverage(FeatureMap features)
{
    private const double StandardErrors = 5;
    private const double FewestRows = 10;

    // A mean this far under 1 is worth a word.
    private const double Noticeable = 0.05;

    // Σ w·ρᵏ and Σ w²·ρᵏ, as [k][feature].
    private readonly double[][] _first = Table(2, features.Count);
    private readonly double[][] _second = Table(3, features.Count);

    // Where states have numbers: Σ ρᵏ, as [k][state].
    private readonly double[][] _byState = Table(3, (features as NumberedFeatures)?.States ?? 0);
    private readonly double[] _weights = new double[features.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch)
    {
        for (int row = 0; row < batch.Count; row++)
        {
            (double count, double ratio) = (batch.Weights[row] > 0 ? 1 : 0, batch.Ratios[row]);
            if (batch.HasColumns)
            {
                AddFeatures(features.Here(batch, row), [count, count * ratio, count * ratio * ratio]);
                continue;
            }

            int state = batch.States[row];
            _byState[0][state] += count;
            _byState[1][state] += count * ratio;
            _byState[2][state] += count * ratio * ratio;
        }
    }

    /// <summary>Ends the pass.</summary>
    /// <param name="ratioVariance">The variance of ρ over the whole log.</param>
    public CoverageGap[] Finish(double ratioVariance)
    {
        for (int state = 0; features is NumberedFeatures numbered && state < numbered.States; state++)
        {
            AddFeatures(numbered.Of(state), [_byState[0][state], _byState[1][state], _byState[2][state]]);
        }

        return
        [
            .. from feature in Enumerable.Range(0, features.Count)
               let weight = _first[0][feature]
               let mean = _first[1][feature] / weight
               where IsGap(feature, weight, mean, ratioVariance)
               select new CoverageGap(feature, mean),
        ];
    }

    private static double[][] Table(int rows, int length) =>
        [.. Enumerable.Range(0, rows).Select(_ => new double[length])];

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

    /// <param name="phi">φ.</param>
    /// <param name="powers">Σ ρᵏ over the rows that have these features.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFeatures(FeatureRun phi, ReadOnlySpan<double> powers)
    {
        Span<double> weights = phi.Within(_weights);
        TensorPrimitives.Multiply(phi.Values, phi.Values, weights);
        AddTo(_first, new(phi.First, weights), powers);
        TensorPrimitives.Multiply(weights, weights, weights);
        AddTo(_second, new(phi.First, weights), powers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double[][] sums, FeatureRun weights, ReadOnlySpan<double> powers)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            Span<double> sum = weights.Within(sums[k]);
            TensorPrimitives.MultiplyAdd(weights.Values, powers[k], sum, sum);
        }
    }
}

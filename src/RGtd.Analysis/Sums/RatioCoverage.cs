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

    // For each feature, the sums of w and of w² times the powers of ρ.
    private readonly (Powers First, Powers Second)[] _byFeature = new (Powers, Powers)[features.Count];

    // Where states have numbers, their rows are gathered first.
    private readonly Powers[] _byState = new Powers[(features as NumberedFeatures)?.States ?? 0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch)
    {
        for (int row = 0; row < batch.Count; row++)
        {
            double ratio = batch.Ratios[row];
            Powers powers = batch.Weights[row] > 0 ? new(1, ratio, ratio * ratio) : default;
            if (batch.HasColumns)
            {
                AddFeatures(features.Here(batch, row), powers);
            }
            else
            {
                _byState[batch.States[row]].Add(1, powers);
            }
        }
    }

    /// <summary>Ends the pass.</summary>
    /// <param name="ratioVariance">The variance of ρ over the whole log.</param>
    public CoverageGap[] Finish(double ratioVariance)
    {
        for (int state = 0; features is NumberedFeatures numbered && state < numbered.States; state++)
        {
            AddFeatures(numbered.Of(state), _byState[state]);
        }

        return [.. _byFeature.Select((_, feature) => GapAt(feature, ratioVariance)).OfType<CoverageGap>()];
    }

    private CoverageGap? GapAt(int feature, double ratioVariance)
    {
        (Powers first, Powers second) = _byFeature[feature];
        double mean = first.Ratios / first.Rows;
        double effectiveRows = first.Rows * first.Rows / second.Rows;
        double squares = second.Squares - (2 * mean * second.Ratios) + (mean * mean * second.Rows);
        double ownVariance = Math.Max(0, squares) / second.Rows;

        // A rare action with a large ratio may just not have come up here yet. The whole log shows if there are such.
        double variance = mean < 0.5 ? ownVariance : Math.Max(ownVariance, ratioVariance);
        double noise = StandardErrors * Math.Sqrt(variance / effectiveRows);
        return effectiveRows >= FewestRows && 1 - mean > Math.Max(Noticeable, noise) ? new(feature, mean) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFeatures(FeatureRun phi, in Powers powers)
    {
        for (int i = 0; i < phi.Values.Length; i++)
        {
            double weight = phi.Values[i] * phi.Values[i];
            _byFeature[phi.First + i].First.Add(weight, powers);
            _byFeature[phi.First + i].Second.Add(weight * weight, powers);
        }
    }

    /// <summary>Σ 1, Σ ρ and Σ ρ² over some rows.</summary>
    private record struct Powers(double Rows, double Ratios, double Squares)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double weight, in Powers other)
        {
            Rows += weight * other.Rows;
            Ratios += weight * other.Ratios;
            Squares += weight * other.Squares;
        }
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>Counts and sums over one pass of a log that need no matrix, and the warnings that follow from them.</summary>
internal sealed class LogSummary(TransitionLog log)
{
    private readonly double[] _start = new double[log.FeatureCount];

    // Each feature's value of the largest magnitude. A table or one-hot states need no pass for it.
    private readonly double[] _extremes = ExtremesOfStates(log);
    private double _ratios;
    private double _squaredRatios;

    public long Rows { get; private set; }

    public long Episodes { get; private set; }

    public long Terminations { get; private set; }

    public double LargestReward { get; private set; }

    /// <summary>Whether every ratio is 1.</summary>
    public bool IsOnPolicy { get; private set; } = true;

    public RatioSpread Spread { get; } = new();

    public double RatioVariance => Math.Max(0, (_squaredRatios / Rows) - (MeanRatio * MeanRatio));

    /// <summary>(Σρ)²/Σρ².</summary>
    public double EffectiveRows => _ratios == 0 ? 0 : _ratios * _ratios / _squaredRatios;

    /// <summary>The mean features of the episodes' first states.</summary>
    public Column MeanStart => _start.AsColumn() / Episodes;

    private double MeanRatio => _ratios / Rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogChunk chunk)
    {
        Rows += chunk.Count;
        for (int row = 0; row < chunk.Count; row++)
        {
            double ratio = chunk.Ratios[row];
            Spread.Add(ratio);
            _ratios += ratio;
            _squaredRatios += ratio * ratio;
            IsOnPolicy &= ratio == 1;
            Terminations += chunk.Terminated[row] ? 1 : 0;
            LargestReward = Math.Max(LargestReward, Math.Abs(chunk.Rewards[row]));
            if (!log.HasStates)
            {
                TensorPrimitives.MaxMagnitude(_extremes, log.Features(chunk, row), _extremes);
            }

            if (chunk.First[row])
            {
                Episodes++;
                log.AddFeatures(chunk, row, _start);
            }
        }
    }

    /// <summary>The mean value of the episodes' first states, if there are episodes.</summary>
    public double? StartValue(IEnumerable<double> weights) =>
        Episodes == 0 ? null : weights.Zip(_start, (weight, sum) => weight * sum).Sum() / Episodes;

    /// <summary>The most that one feature can add to a value under these weights.</summary>
    public double LargestTerm(IEnumerable<double> weights) =>
        weights.Zip(_extremes, (weight, extreme) => Math.Abs(weight * extreme)).Max();

    public IEnumerable<Warning> Warnings(double discount)
    {
        List<Warning> warnings = [.. log.Warnings];
        double standardError = Math.Sqrt(RatioVariance / Rows);
        if (Math.Abs(MeanRatio - 1) > Math.Clamp(4 * standardError, 0.05, 0.5))
        {
            warnings.Add(Catalogue.MeanRatioFarFromOne(MeanRatio));
        }

        if (EffectiveRows < Math.Max(100, Rows / 20.0))
        {
            warnings.Add(Catalogue.SmallEffectiveSample(Rows, EffectiveRows));
        }

        if (discount == 1 && Terminations == 0)
        {
            warnings.Add(Catalogue.LogNeverTerminates());
        }

        return warnings;
    }

    private static double[] ExtremesOfStates(TransitionLog log)
    {
        var extremes = new double[log.FeatureCount];
        extremes.AsSpan().Fill(log.IsOneHot ? 1 : 0);
        foreach (double[] features in log.Table ?? [])
        {
            TensorPrimitives.MaxMagnitude(extremes, features, extremes);
        }

        return extremes;
    }
}

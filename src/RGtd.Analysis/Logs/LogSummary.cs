using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>Counts and sums over one pass of a log that need no matrix, and the warnings that follow from them.</summary>
internal sealed class LogSummary(TransitionLog log)
{
    private readonly double[] _start = new double[log.FeatureCount];
    private double _ratios;
    private double _squaredRatios;
    private long _terminations;

    public long Rows { get; private set; }

    public long Episodes { get; private set; }

    public double LargestReward { get; private set; }

    public double LargestFeature { get; private set; } = log.IsOneHot ? 1 : log.Table?.Max(row => Math.Abs(TensorPrimitives.MaxMagnitude(row))) ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogChunk chunk)
    {
        Rows += chunk.Count;
        if (chunk.Features.Length > 0 && chunk.Count > 0)
        {
            LargestFeature = Math.Max(LargestFeature, Math.Abs(TensorPrimitives.MaxMagnitude(chunk.Features.AsSpan(0, chunk.Count * log.FeatureCount))));
        }

        for (int row = 0; row < chunk.Count; row++)
        {
            _ratios += chunk.Ratios[row];
            _squaredRatios += chunk.Ratios[row] * chunk.Ratios[row];
            _terminations += chunk.Terminated[row] ? 1 : 0;
            LargestReward = Math.Max(LargestReward, Math.Abs(chunk.Rewards[row]));
            Episodes += chunk.First[row] ? 1 : 0;
            if (chunk.First[row] && log.IsOneHot)
            {
                _start[chunk.States[row]]++;
            }
            else if (chunk.First[row])
            {
                TensorPrimitives.Add(_start, log.Features(chunk, row), _start);
            }
        }
    }

    /// <summary>The mean value of the episodes' first states, if there are episodes.</summary>
    public double? StartValue(IEnumerable<double> weights) => Episodes == 0 ? null : weights.Zip(_start, (weight, sum) => weight * sum).Sum() / Episodes;

    public IEnumerable<Warning> Warnings(double discount)
    {
        List<Warning> warnings = [.. log.Warnings];
        double mean = _ratios / Rows;
        double variance = Math.Max(0, (_squaredRatios / Rows) - (mean * mean));
        if (Math.Abs(mean - 1) > Math.Clamp(4 * Math.Sqrt(variance / Rows), 0.05, 0.5))
        {
            warnings.Add(Catalogue.MeanRatioFarFromOne(mean));
        }

        double effectiveRows = _ratios == 0 ? 0 : _ratios * _ratios / _squaredRatios;
        if (effectiveRows < Math.Max(100, Rows / 20.0))
        {
            warnings.Add(Catalogue.SmallEffectiveSample(Rows, effectiveRows));
        }

        if (discount == 1 && _terminations == 0)
        {
            warnings.Add(Catalogue.LogNeverTerminates());
        }

        return warnings;
    }
}

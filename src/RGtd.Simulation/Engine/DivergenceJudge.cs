using System.Collections.Concurrent;

namespace RGtd.Simulation;

/// <summary>Decides which runs have diverged. docs/method.md states the tests.</summary>
internal sealed class DivergenceJudge(Subject subject, Meter meter)
{
    // A run has diverged when its error is this many times the largest of its first error, the values and the rewards.
    private const double Explosion = 1e6;

    // Above this, the eigenvalues of the expected update would take longer than the runs.
    private const int LargestAnalysed = 128;

    // The metrics that every subject has, and that are in the units of the values.
    private static readonly Metric[] Watched = [Metric.Rmspbe, Metric.FixedPointDistance];

    private readonly ConcurrentDictionary<Algorithm, double> _scales = [];
    private readonly ConcurrentDictionary<Algorithm, bool> _unstable = [];

    /// <summary>The most that a metric can be in a run that has not diverged.</summary>
    public double Limit(Algorithm algorithm, Metric metric) =>
        Watched.Contains(metric) ? Explosion * _scales.GetOrAdd(algorithm, Scale) : double.MaxValue;

    /// <summary>
    /// A second look at a run that stayed within its limits. Decaying step sizes can keep an unstable rule within them
    /// for any length of run that anyone would try.
    /// </summary>
    public RunRecord Review(RunRecord record, Algorithm algorithm)
    {
        bool errorGrew = record.Final(Metric.Rmspbe) > record.First(Metric.Rmspbe);
        return errorGrew && IsUnstable(algorithm) ? RunRecord.Diverged(RunOutcome.Unstable) : record;
    }

    /// <summary>Says so if a rule would diverge however small its steps. Only those without a penalty can.</summary>
    public IEnumerable<Warning> Warnings(Algorithm algorithm) =>
        algorithm.Rule.FixedPoint == Rules.FixedPoint.Td && IsUnstable(algorithm)
            ? [Catalogue.UnstableRule(algorithm)]
            : [];

    private bool IsUnstable(Algorithm algorithm) => subject.FeatureCount <= LargestAnalysed
        && Dynamics.Exist(algorithm)
        && _unstable.GetOrAdd(algorithm, each => subject.Form.Dynamics(each).ConvergenceRate < -1e-9);

    private double Scale(Algorithm algorithm)
    {
        Column start = Column.Build.Dense(subject.InitialWeights);
        Column zero = Column.Build.Dense(start.Count);
        double largestError = meter.Gauges(algorithm)
            .Where(gauge => Watched.Contains(gauge.Metric))
            .Max(gauge => Math.Max(gauge.At(start), gauge.At(zero)));
        double startValues = (subject.Form.Spectrum.Coordinates * start).L2Norm();
        return Math.Max(largestError, Math.Max(startValues, subject.LargestReward));
    }
}

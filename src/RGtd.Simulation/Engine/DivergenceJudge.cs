using System.Collections.Concurrent;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>Decides which runs have diverged, whatever is recorded and however often. docs/method.md states the tests.</summary>
internal sealed class DivergenceJudge
{
    /// <summary>The size of the values is looked at after every so many steps, and after the last.</summary>
    public const int Period = 256;

    // A run has diverged when its values are this many times the largest of their start, their goal and the rewards.
    public const double Explosion = 1e6;

    // Above this, the eigenvalues of the expected update would take longer than the runs.
    private const int LargestAnalysed = 128;

    private readonly ConcurrentDictionary<Algorithm, bool> _unstable = [];
    private readonly ClosedForm _form;
    private readonly MetricNorms _norms;
    private readonly double _firstError;
    private readonly Column _start;
    private readonly bool _knowsStability;

    public DivergenceJudge(PredictionTask task)
    {
        _form = task.Form;
        _norms = task.MetricNorms;
        _start = task.InitialWeights.AsColumn();
        _knowsStability = task.ReachesItsForm && task.FeatureCount <= LargestAnalysed;
        _firstError = _norms.Rmspbe(task.InitialWeights);
        Equations equations = _form.Equations;
        double[] scales =
            [equations.Norm(task.InitialWeights.AsColumn()), equations.Norm(equations.Limit), task.LargestReward];
        Limit = Explosion * scales.Max();
    }

    /// <summary>The most that ‖Φθ‖_D can be in a run that has not diverged.</summary>
    public double Limit { get; }

    /// <summary>
    /// A second look at a run that stayed within the limit. Decaying step sizes can keep an unstable rule within it for any
    /// length of run that anyone would try.
    /// </summary>
    public RunOutcome Review(Algorithm algorithm, double[] weights, ReadOnlySpan<double> averages)
    {
        if (!Magnitude.IsFinite(averages))
        {
            return RunOutcome.Exploded;
        }

        bool isSuspect = algorithm.TraceDecay == 0 && _norms.Rmspbe(weights) > _firstError;
        return isSuspect && IsUnstable(algorithm) ? RunOutcome.Unstable : RunOutcome.Finished;
    }

    /// <summary>Says so if a rule would diverge however small its steps. Only those without a penalty can.</summary>
    public IEnumerable<Finding> Warnings(Algorithm algorithm) =>
        algorithm.Rule.FixedPoint == Rules.FixedPoint.Td && IsUnstable(algorithm) ? [Catalogue.UnstableRule(algorithm)] : [];

    /// <summary>Whether a metric tends to its value at the algorithm's closed-form fixed point, with small enough steps.</summary>
    public bool CanReach(Algorithm algorithm, Metric metric)
    {
        ClosedForm form = _form.For(algorithm);
        bool isUnique = ClosedForm.HasOneFixedPoint(algorithm);
        if (!isUnique && (!form.HasFixedPointFor(algorithm) || IsUnstable(algorithm)))
        {
            return false;
        }

        // Where M is singular the end depends on the start, and its ends agree only in what M sees.
        bool valuesAreUnique = isUnique || !form.IsSingular;
        bool shrinksAllWeights = isUnique && algorithm.Rule.FixedPoint == Rules.FixedPoint.WeightPenalty;
        return metric switch
        {
            Metric.ParameterError => valuesAreUnique && (shrinksAllWeights || !StartsInTheNullSpace()),
            Metric.ValueError => valuesAreUnique,
            Metric.Rmspbe => valuesAreUnique || form == _form,
            _ => true,
        };
    }

    /// <summary>Whether part of the start changes no value. An update along the features never moves that part.</summary>
    private bool StartsInTheNullSpace() =>
        _form.FeatureRank < _form.FeatureCount && _form.Spectrum.Whitening.NullSpace.TransposedTimes(_start).L2Norm() > 1e-9 * _start.L2Norm();

    private bool IsUnstable(Algorithm algorithm) => _knowsStability
        && _unstable.GetOrAdd(algorithm, each => Dynamics.Exist(each) && _form.Dynamics(each).ConvergenceRate < -1e-9);
}

namespace RGtd.Analysis;

/// <summary>R-GTD's exact answer for a problem or a log, and how far it can be trusted.</summary>
public sealed class Solution
{
    private readonly Lazy<Bounds> _bounds;
    private readonly Column? _meanStart;
    private readonly Finding[] _warnings;

    /// <param name="meanStart">The mean features of the states in which episodes start, if there are such.</param>
    /// <param name="warnings">All but the reasons of the start value's verdict, which are added.</param>
    internal Solution(ClosedForm form, SaddlePoint point, Column? meanStart, IEnumerable<Finding> warnings)
    {
        ClosedForm = form;
        SaddlePoint = point;
        _meanStart = meanStart;
        _warnings = [.. warnings];
        _bounds = new(FindBounds);
    }

    /// <summary>The answers for other values of c and other algorithms.</summary>
    public ClosedForm ClosedForm { get; }

    /// <summary>R-GTD's solution for the chosen c.</summary>
    public SaddlePoint SaddlePoint { get; }

    /// <summary>The errors of that solution, beside their bounds.</summary>
    /// <exception cref="NotSupportedException">The closed form has no spectrum.</exception>
    public Bounds Bounds => _bounds.Value;

    /// <summary>The value of the target policy, if there is a start distribution or there are episodes.</summary>
    public StartValue? StartValue { get; internal init; }

    /// <summary>θ*, whose values are nearest the true ones; empty where those are unknown.</summary>
    public ImmutableArray<double> ProjectedWeights { get; internal init; } = [];

    /// <summary>‖Φθ − V‖_D of the solution, where the true values are known.</summary>
    public double? ValueError { get; internal init; }

    /// <summary>The number of transitions, for a log.</summary>
    public long? Transitions { get; internal init; }

    /// <summary>The number of episodes, for a log.</summary>
    public long? Episodes { get; internal init; }

    /// <summary>What to know before trusting the answer, in plain words.</summary>
    public ImmutableArray<string> Warnings => Findings.Messages();

    /// <summary>The permanent code of each warning, such as <c>RGTD308</c>, in the same order.</summary>
    public ImmutableArray<string> WarningCodes => Findings.Codes();

    internal FiniteProblem? Problem { get; init; }

    internal RatioSpread? LoggedRatios { get; init; }

    internal IEnumerable<Finding> Findings => _warnings.Union(StartValue?.Objections ?? []);

    /// <summary>The start value that other weights give; null where the solution's own has no number.</summary>
    /// <exception cref="ArgumentException">The length is wrong or a weight is not finite.</exception>
    public double? StartValueOf(ReadOnlySpan<double> weights)
    {
        Column theta = weights.ToColumn(ClosedForm.FeatureCount, nameof(weights));
        return StartValue?.Estimate is double.NaN ? null : _meanStart?.DotProduct(theta);
    }

    private Bounds FindBounds()
    {
        Column? projected = ProjectedWeights.IsEmpty ? null : ProjectedWeights.ToColumn();
        return new(ClosedForm.Spectrum, SaddlePoint.C, Problem?.FeatureMatrix, projected);
    }
}

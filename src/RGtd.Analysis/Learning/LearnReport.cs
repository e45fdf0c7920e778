namespace RGtd.Analysis;

/// <summary>What was learned from a log.</summary>
public sealed class LearnReport
{
    internal LearnReport(IEnumerable<Finding> warnings) => Findings = [.. warnings];

    /// <summary>The number of rows in the log.</summary>
    public long Transitions { get; internal init; }

    /// <summary>The number of passes that were learned from.</summary>
    public int Epochs { get; internal init; }

    /// <summary>The kernels, with semicolons between; each starts with <c>specialized</c> or <c>generic</c>.</summary>
    public string Kernel => KernelInfo.Join(Kernels);

    /// <summary>One result for each setting, in order.</summary>
    public ImmutableArray<LearnResult> Results { get; internal init; }

    /// <summary>What to know before trusting the results, in plain words.</summary>
    public ImmutableArray<string> Warnings => Findings.Messages();

    /// <summary>The permanent code of each warning, such as <c>RGTD401</c>, in the same order.</summary>
    public ImmutableArray<string> WarningCodes => Findings.Codes();

    internal ImmutableArray<Finding> Findings { get; }

    /// <summary>That of each result.</summary>
    internal string[] Kernels { get; init; } = [];
}

/// <summary>What one setting learned from a log.</summary>
public sealed class LearnResult
{
    private const double ConvergedWithin = 0.02;

    internal LearnResult(LearnerState state) => State = state;

    /// <summary>The setting, the weights, and whether they diverged.</summary>
    public LearnerState State { get; }

    /// <summary>The mean value of the episodes' first states, if there are such and the log covers them.</summary>
    public double? StartValue { get; internal init; }

    /// <summary>The start value of the log's closed form for this algorithm.</summary>
    public double? ClosedFormStartValue { get; internal init; }

    /// <summary>‖Φθ − Φθ°‖_D from the log's closed form θ°; null where that was not worked out.</summary>
    public double? Distance { get; internal init; }

    /// <summary>
    /// That distance as a share of ‖Φθ°‖_D, or the start value's own miss as a share, if that is more.
    /// </summary>
    public double? RelativeDistance { get; internal init; }

    /// <summary>Whether that share is at most 2%; null where it is not known.</summary>
    public bool? Converged => RelativeDistance is { } share ? share <= ConvergedWithin : null;
}

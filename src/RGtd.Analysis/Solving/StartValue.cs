namespace RGtd.Analysis;

/// <summary>The value of the target policy: the mean value of the states in which episodes start.</summary>
public sealed class StartValue
{
    internal StartValue(double estimate) => Estimate = estimate;

    /// <summary>What the weights make of it.</summary>
    public double Estimate { get; }

    /// <summary>The true value, which only a problem knows.</summary>
    public double? True { get; internal init; }

    /// <summary>
    /// The lower end of a log's 95% bootstrap interval. The interval covers sampling error alone: it leaves out the error of
    /// the features and the shrinkage from c.
    /// </summary>
    public double? Low { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? High { get; internal init; }
}

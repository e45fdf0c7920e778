namespace RGtd.Analysis;

/// <summary>What a log says of one candidate policy.</summary>
public sealed class RankedCandidate
{
    internal RankedCandidate(
        string name, Estimate estimate, IntervalEstimate value, IntervalEstimate improvement, Finding[] objections)
    {
        Name = name;
        Estimate = estimate;
        Value = value;
        Improvement = improvement;
        Objections = objections;
    }

    /// <summary>What it was called.</summary>
    public string Name { get; }

    /// <summary>Its value at an episode's start, or NaN. The interval allows for what the log lacks.</summary>
    public IntervalEstimate Value { get; }

    /// <summary>
    /// How much better it is than the behavior, paired by episode. Above 0 is better, also for costs.
    /// </summary>
    public IntervalEstimate Improvement { get; }

    /// <summary>Whether there is no known reason to doubt these intervals.</summary>
    public bool Trusted => Objections.Length == 0;

    /// <summary>The reasons to doubt them, in words that may change.</summary>
    public ImmutableArray<string> Reasons => Objections.Messages();

    /// <summary>The permanent code of each reason.</summary>
    public ImmutableArray<string> ReasonCodes => Objections.Codes();

    internal Estimate Estimate { get; }

    internal Finding[] Objections { get; }
}

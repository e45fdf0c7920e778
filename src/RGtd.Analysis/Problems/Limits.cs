namespace RGtd.Analysis;

/// <summary>Sizes past which the work would take hours or all memory. docs/limits.md lists them.</summary>
internal static class Limits
{
    /// <summary>The states of a problem, and the one-hot states of a log's closed form.</summary>
    public const int States = 1_000_000;

    public const int Actions = 10_000;

    /// <summary>States times actions, which is the size of a policy's table.</summary>
    public const int PolicyCells = 100_000_000;

    public const int Edges = 50_000_000;

    public const int Horizon = 100_000;

    public const int Targets = 10_000;

    /// <summary>Targets times the states and edges of their problem, since each target has tables of its own.</summary>
    public const int TargetCells = 100_000_000;

    /// <summary>The features of a problem in a dense decomposition.</summary>
    public const int ProblemFeatures = 2048;

    /// <summary>The features of a log in a dense decomposition.</summary>
    public const int LogFeatures = 1024;

    public static void CheckClosedForm(FeatureMap features, bool withTraces)
    {
        (int most, string what) = features.IsOneHot ? (States, "one-hot states") : (LogFeatures, "features");
        if (features.Count > most)
        {
            throw new ArgumentException(
                Invariant($"The closed form of a log takes at most {most:N0} {what}, and this one has ")
                + Invariant($"{features.Count:N0}. Learn from it with a c and a step size of your own."));
        }

        if (withTraces && features.Count > LogFeatures)
        {
            throw TooManyForTraces(features.Count);
        }
    }

    public static NotSupportedException TooManyForTraces(int features) =>
        new(Invariant($"Fixed points with traces are dense, and {features:N0} features are too many for that."));
}

namespace RGtd.Analysis;

/// <summary>What decides which M and b a policy's steps give: the kind of trace, and the importance form.</summary>
internal sealed record FormKind(TraceScheme Scheme, Importance Importance)
{
    /// <summary>The form <c>mixed</c> differs from <c>all</c> only in a gradient, which no closed form has.</summary>
    public Importance Importance { get; } = Importance == Importance.Next ? Importance.Next : Importance.All;

    public bool HasTraces => Scheme != TraceScheme.WithoutTraces;

    public static FormKind WithoutTraces(Importance importance) => new(TraceScheme.WithoutTraces, importance);
}

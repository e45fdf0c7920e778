namespace RGtd.Simulation;

/// <summary>For each edge of a problem, the targets in whose regions it starts. All runs and threads share this.</summary>
internal sealed class Regions
{
    private readonly (int Target, int Edge)[][] _having;

    /// <param name="sampler">That of the whole problem.</param>
    /// <param name="targets">Some of its targets.</param>
    public Regions(ProblemSampler sampler, IReadOnlyList<FiniteProblem> targets)
    {
        Sampler = sampler;
        Count = targets.Count;

        // A target keeps the edges out of its region, in their order.
        var edgesSoFar = new int[Count];
        (int, int)[] TargetsHaving(Edge edge) =>
        [
            .. from target in Enumerable.Range(0, Count)
               where !targets[target].Terminal[edge.State]
               select (target, edgesSoFar[target]++),
        ];
        _having = Array.ConvertAll(sampler.Problem.Edges, TargetsHaving);
    }

    public ProblemSampler Sampler { get; }

    public int Count { get; }

    /// <summary>Each with the place that the edge has among its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Target, int Edge)> Having(int edge) => _having[edge];
}

using System.Collections.Concurrent;

namespace RGtd.Analysis;

/// <summary>The closed forms of a problem under each kind of trace, worked out as they are asked for.</summary>
internal sealed class TracedProblem(FiniteProblem problem) : IFormFamily
{
    private readonly ConcurrentDictionary<TraceScheme, ClosedForm> _forms = [];

    public bool Has(TraceScheme scheme) => problem.FeatureCount <= Limits.ProblemFeatures;

    public ClosedForm Form(TraceScheme scheme) =>
        _forms.GetOrAdd(scheme, each => new(MomentsOf(each)) { Scheme = each, Family = this });

    /// <summary>With E = (I − γK)⁻ᵀ diag(m) Φ as the mean trace, M = Eᵀ(γP − I)Φ and b = EᵀR.</summary>
    private Moments MomentsOf(TraceScheme scheme)
    {
        Matrix features = problem.FeatureMatrix.Finite();
        Matrix gram = features.Transpose().ScaleColumns(state => problem.Distribution[state]).Times(features);

        double[] emphasis = Emphasis(scheme);
        LeastNormSolver backward = Backward(problem.Discount, (ratio, target, behavior) => scheme.Kappa(ratio, target, behavior));
        double[] MeanTrace(Column feature) => backward.Solve(feature.PointwiseMultiply(emphasis.AsColumn()).AsArray()).X;
        Matrix traces = Matrix.Build.DenseOfRowArrays(features.EnumerateColumns().Select(MeanTrace));

        var totals = new double[problem.StateCount];
        var rewards = new double[problem.StateCount];
        List<Entry> onward = [];
        foreach ((Edge edge, double chance) in Weighted((ratio, _, _) => scheme.Clipped(ratio)))
        {
            totals[edge.State] += chance;
            rewards[edge.State] += chance * edge.Reward;
            onward.Add(new(edge.State, edge.Next, problem.Discount * chance));
        }

        var chain = new SparseRows(problem.StateCount, onward);
        Matrix next = Matrix.Build.DenseOfColumnArrays(features.EnumerateColumns().Select(feature => chain.Times(feature.AsArray())));
        Matrix own = traces.ScaleColumns(state => totals[state]).Times(features);
        return new(gram, own, traces.Times(next), traces * rewards.AsColumn());
    }

    /// <summary>m, the weight with which each state enters the trace.</summary>
    private double[] Emphasis(TraceScheme scheme)
    {
        double[] d = [.. problem.Distribution];
        if (!scheme.IsEmphatic)
        {
            return d;
        }

        double[] followOn = Backward(scheme.FollowOnDecay(problem.Discount), (ratio, _, _) => ratio).Solve(d).X;
        return [.. d.Zip(followOn, (weight, following) => (scheme.Decay * weight) + ((1 - scheme.Decay) * following))];
    }

    /// <summary>Solves with (I − discount · K)ᵀ, where K has the behavior's moves times a factor.</summary>
    private LeastNormSolver Backward(double discount, Func<double, double, double, double> factor)
    {
        IEnumerable<Entry> identity = Enumerable.Range(0, problem.StateCount).Select(state => new Entry(state, state, 1));
        IEnumerable<Entry> moves = Weighted(factor).Select(move => new Entry(move.Edge.Next, move.Edge.State, -discount * move.Chance));
        return new(new SparseRows(problem.StateCount, identity.Concat(moves)), damping: 0, CancellationToken.None);
    }

    /// <summary>Each edge's chance under the behavior, times a factor of ρ, π and μ.</summary>
    private IEnumerable<(Edge Edge, double Chance)> Weighted(Func<double, double, double, double> factor) =>
        from edge in problem.Edges
        where !problem.Terminal[edge.State]
        let target = problem.Target[edge.State][edge.Action]
        let behavior = Math.Max(problem.Behavior[edge.State][edge.Action], 1e-100)
        select (edge, edge.Probability * behavior * factor(target / behavior, target, behavior));
}

/// <summary>The closed forms that one problem or log has under different traces.</summary>
internal interface IFormFamily
{
    bool Has(TraceScheme scheme);

    ClosedForm Form(TraceScheme scheme);
}

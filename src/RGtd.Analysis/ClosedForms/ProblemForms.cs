namespace RGtd.Analysis;

/// <summary>The closed forms of a problem under each kind of trace, worked out as they are asked for.</summary>
internal sealed class ProblemForms(FiniteProblem problem) : FormFamily
{
    public override bool Has(TraceScheme scheme) => problem.FeatureCount <= Limits.ProblemFeatures;

    /// <summary>The mean trace is E = (I − γK)⁻ᵀ diag(m) Φ.</summary>
    protected override ClosedForm Solve(TraceScheme scheme)
    {
        Column emphasis = Emphasis(scheme).AsColumn();
        LeastNormSolver backward = Backward(problem.Discount, scheme.Kappa);
        double[] MeanTrace(Column feature) => backward.Solve(feature.PointwiseMultiply(emphasis).AsArray()).X;
        IEnumerable<double[]> meanTraces = problem.FeatureMatrix.Finite().EnumerateColumns().Select(MeanTrace);

        var totals = new double[problem.StateCount];
        var rewards = new double[problem.StateCount];
        List<Entry> moves = [];
        foreach ((Edge edge, double chance) in Weighted((ratio, _, _) => scheme.Clipped(ratio)))
        {
            totals[edge.State] += chance;
            rewards[edge.State] += chance * edge.Reward;
            moves.Add(new(edge.State, edge.Next, chance));
        }

        var traces = new ModelTraces(Matrix.Build.DenseOfRowArrays(meanTraces), totals);
        return new(Moments.Of(problem, new SparseRows(problem.StateCount, moves), rewards, traces)) { Scheme = scheme };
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
        Entry Reversed(Edge edge, double chance) => new(edge.Next, edge.State, -discount * chance);
        IEnumerable<int> states = Enumerable.Range(0, problem.StateCount);
        IEnumerable<Entry> identity = states.Select(state => new Entry(state, state, 1));
        IEnumerable<Entry> moves = Weighted(factor).Select(move => Reversed(move.Edge, move.Chance));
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

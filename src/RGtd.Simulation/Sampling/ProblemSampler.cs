namespace RGtd.Simulation;

/// <summary>The tables from which a finite problem's transitions are drawn. All runs and threads share them.</summary>
internal sealed class ProblemSampler
{
    /// <param name="byAction">
    /// Whether the caller chooses the actions, so that each state has a distribution for each.
    /// </param>
    public ProblemSampler(FiniteProblem problem, Sampling sampling, bool byAction = false)
    {
        Problem = problem;
        IsByAction = byAction;
        IsIid = Guard.Defined(sampling) == Sampling.Iid;
        EdgeDiscounts = problem.Terminal.Contains(true)
            ? Array.ConvertAll(problem.Edges, edge => problem.Terminal[edge.Next] ? 0 : problem.Discount)
            : null;

        // Independent draws have one distribution, over all edges. Trajectories have one for each state, and a last
        // one for the start of an episode. A target draws nothing, since its steps are those of the whole problem.
        IEnumerable<int> possible = Enumerable.Range(0, problem.Edges.Length).Where(edge => Weight(problem.Edges[edge]) > 0);
        Table = problem.Whole is not null && !byAction ? new([])
            : IsIid ? new([new([.. possible], Weighted)])
            : new([.. MovesFromEachState(possible), MovesToAStart()]);
    }

    public FiniteProblem Problem { get; }

    public bool IsIid { get; }

    public bool IsByAction { get; }

    /// <summary>For each edge: γ, or 0 if it terminates. Null where no state is terminal.</summary>
    public double[]? EdgeDiscounts { get; }

    public AliasTable Table { get; }

    private int Choices => IsByAction ? Problem.ActionCount : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrawStart(ulong bits) => Table.Draw(Problem.StateCount * Choices, bits).Rows.To;

    /// <summary>Takes the next step of a run.</summary>
    /// <param name="counter">The run's place in its random stream.</param>
    /// <param name="state">Where a trajectory stands, or −1 before an episode.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Move Step(ref ulong counter, ref int state)
    {
        if (!IsIid && state < 0)
        {
            state = DrawStart(SplitMix.Hash(counter += SplitMix.Increment));
        }

        ref readonly Move move = ref Table.Draw(IsIid ? 0 : state, SplitMix.Hash(counter += SplitMix.Increment));
        int next = move.Rows.To;
        state = Problem.Terminal[next] ? -1 : next;
        return ref move;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DrawnStep Describe(int edgeIndex, bool isFirst)
    {
        ref readonly Edge edge = ref Problem.Edges[edgeIndex];
        double target = Problem.Target[edge.State][edge.Action];
        double behavior = Problem.Behavior[edge.State][edge.Action];
        return new(edge.Reward, target / behavior, target, behavior, Problem.Terminal[edge.Next], Truncated: false, isFirst);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move MoveAlong(int index)
    {
        ref readonly Edge edge = ref Problem.Edges[index];
        double ratio = Problem.Target[edge.State][edge.Action] / Problem.Behavior[edge.State][edge.Action];
        return new() { Reward = ratio * edge.Reward, Ratio = ratio, Rows = new(edge.State, edge.Next), Edge = index };
    }

    private double Weight(in Edge edge)
    {
        double ofState = IsIid ? Problem.Distribution[edge.State] : 1;
        return IsByAction ? edge.Probability : edge.Probability * Problem.Behavior[edge.State][edge.Action] * ofState;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WeightedMove Weighted(int edge) => new(MoveAlong(edge), Weight(Problem.Edges[edge]));

    private IEnumerable<MoveList> MovesFromEachState(IEnumerable<int> edges)
    {
        int DistributionOf(Edge edge) => IsByAction ? (edge.State * Choices) + edge.Action : edge.State;
        ILookup<int, int> edgesFrom = edges.ToLookup(edge => DistributionOf(Problem.Edges[edge]));
        return Enumerable.Range(0, Problem.StateCount * Choices).Select(
            from => new MoveList([.. edgesFrom[from]], Weighted));
    }

    /// <summary>These moves say only where they lead.</summary>
    private MoveList MovesToAStart()
    {
        ImmutableArray<double> start = Problem.Start.IsEmpty ? Problem.Distribution : Problem.Start;
        int[] states = [.. Enumerable.Range(0, start.Length).Where(state => start[state] > 0 && !Problem.Terminal[state])];
        return new(states, state => new(new() { Rows = new(0, state) }, start[state]));
    }
}

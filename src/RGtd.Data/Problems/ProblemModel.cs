namespace RGtd.Data;

/// <summary>The transitions and rewards of a problem, whichever form its file gave them in.</summary>
internal sealed class ProblemModel(IEnumerable<Edge> edges, Numbering states, Numbering actions)
{
    // What subtracting probabilities from 1 leaves behind.
    private const double Negligible = 1e-15;

    // Each dead end that is checked for a slip is compared with every state.
    private const int MostChecked = 100;

    // Shorter names, such as those of a grid's cells, differ by one letter as a rule.
    private const int ShortestName = 4;

    public IEnumerable<Edge> Edges => edges;

    /// <summary>The states of the file, which are those that its tables have rows for.</summary>
    public Numbering States => states;

    public Numbering Actions => actions;

    public HashSet<int> Terminal { get; init; } = [];

    /// <summary>The states that are terminal only because edges lead into them and none leads out.</summary>
    public int[] DeadEnds { get; init; } = [];

    public bool IsFromGymnasium { get; init; }

    public List<Finding> Warnings { get; init; } = [];

    /// <summary>Whether a terminal state follows those of the file.</summary>
    public bool HasAddedState { get; private set; }

    /// <summary>The terminal state to which some edges were led, in place of the file's next state.</summary>
    public int? RedirectedTo { get; set; }

    /// <summary>The rewards of the targets that have their own.</summary>
    public List<Func<Edge, double>> OtherRewards { get; } = [];

    public int StateCount => states.Count + (HasAddedState ? 1 : 0);

    public IReadOnlyList<string>? StateLabels =>
        HasAddedState && states.Labels is not null ? [.. states.Labels, "(end)"] : states.Labels;

    public int AddTerminalState()
    {
        HasAddedState = true;
        Terminal.Add(states.Count);
        Warnings.Add(Catalogue.AddedTerminalState(states.Count));
        return states.Count;
    }

    /// <summary>Adds the states that the file lists as terminal. A mistyped name would make one of its own.</summary>
    public void EndAt(HashSet<int> listed)
    {
        int[] unlisted = [.. DeadEnds.Except(listed)];
        int[] doubtful = listed.Count > 0 ? unlisted : [.. unlisted.Take(MostChecked).Where(LooksMistyped)];
        if (doubtful.Length > 0)
        {
            Warnings.Add(Audits.Doubt(
                code: 121,
                $"These states have no edge out of them: {states.Show(doubtful)}. If they are mistyped, or their edges "
                + "are missing, mend the file.",
                otherwise: "they are terminal"));
        }
        else if (states.HasNames && unlisted.Length > 0)
        {
            Warnings.Add(Catalogue.DeadEndsAreTerminal(states.Show(unlisted)));
        }

        Terminal.UnionWith(listed);
    }

    /// <summary>The states, not yet terminal, in which every action loops back with no reward.</summary>
    public int[] IdleStates()
    {
        bool[] isActive = new bool[StateCount];
        double[] looping = new double[StateCount];
        foreach (Edge edge in edges.Where(edge => Probabilities.Clean(edge.Probability) is not (>= 0 and < Negligible)))
        {
            isActive[edge.State] |= edge.Next != edge.State || IsRewarded(edge);
            looping[edge.State] += edge.Probability;
        }

        // Each action adds 1. A state with another total is left for the check of the sums to refuse.
        bool IsWhole(double total) =>
            total > 0.5 && Math.Abs(total - Math.Round(total)) <= total * Probabilities.Tolerance;
        return
        [
            .. Enumerable.Range(0, StateCount)
                .Where(state => !isActive[state] && IsWhole(looping[state]) && !Terminal.Contains(state)),
        ];
    }

    /// <summary>Makes idle states terminal, unless the problem shows that it means them as ordinary states.</summary>
    public void EndAtIdleStates(double discount, double[]? distribution, double[]? start)
    {
        int[] idle = IdleStates();
        if (idle.Length == 0)
        {
            return;
        }

        int[] others = [.. Enumerable.Range(0, StateCount).Except(Terminal).Except(idle)];
        bool Weighs(double[] weights, int[] some) => some.Any(state => weights.ElementAtOrDefault(state) > 0);
        bool leavesNothing = others.Length == 0
            || (start is not null && !Weighs(start, others))
            || (distribution is not null && !Weighs(distribution, others));

        // Counterexamples such as θ → 2θ bootstrap from just such a state. They weight it, or have no reward at all.
        bool isMeant = distribution is null
            ? Terminal.Count == 0 && !edges.Any(IsRewarded)
            : Weighs(distribution, idle);
        if (leavesNothing || (isMeant && discount < 1))
        {
            Warnings.Add(Catalogue.IdleStatesAreKept(states.Show(idle)));
            return;
        }

        Terminal.UnionWith(idle);
        Warnings.Add(Catalogue.IdleStatesAreTerminal(states.Show(idle)));
    }

    /// <summary>Whether a state's name is a slip away from that of one with edges. room_1 is none for room_2.</summary>
    private bool LooksMistyped(int state)
    {
        string name = states.Labels?[state] ?? "";
        bool IsMeant(string other) => Names.IsNearMiss(Names.Key(name), Names.Key(other))
            && Names.Numbered(name)?.Index == Names.Numbered(other)?.Index;
        return name.Length >= ShortestName
            && states.Labels!.Where((_, other) => !Terminal.Contains(other)).Any(IsMeant);
    }

    private bool IsRewarded(Edge edge) => edge.Reward != 0 || OtherRewards.Exists(reward => Math.Abs(reward(edge)) > 0);
}

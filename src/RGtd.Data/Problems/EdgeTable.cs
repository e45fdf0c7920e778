namespace RGtd.Data;

/// <summary>The edges of a file, one in each row, whose states and actions are still labels.</summary>
internal sealed record EdgeTable(Series From, Series Action, Series To, Series Probability, Series Reward)
{
    /// <summary>What tells sampled models apart, if anything does.</summary>
    public Series? Outcome { get; init; }

    /// <summary>The edges that end an episode, whatever their next state. Only Gymnasium has this flag.</summary>
    public RowSet? Endings { get; init; }

    /// <summary>States and actions that the file lists, even if they have no edge.</summary>
    public (string[] States, string[] Actions) Listed { get; init; } = ([], []);

    /// <param name="keepsStates">Whether the tables fit the states as written, given how many that makes.</param>
    /// <param name="keepsActions">The same for the actions.</param>
    /// <exception cref="ArgumentException">There are too many states or actions.</exception>
    public ProblemModel ToModel(Func<int, bool> keepsStates, Func<int, bool> keepsActions)
    {
        static string[] LabelsOf(Series column) => column.PresentIn(column.Rows).Labels;
        string[] stateLabels = [.. Listed.States, .. LabelsOf(From), .. LabelsOf(To)];
        Numbering states = Number(stateLabels, "state", Limits.States, keepsStates);
        Numbering actions = Number([.. Listed.Actions, .. LabelsOf(Action)], "action", Limits.Actions, keepsActions);
        LargeArray<int> from = states.PlacesOf(From);
        LargeArray<int> taken = actions.PlacesOf(Action);
        LargeArray<int> to = states.PlacesOf(To);
        Edge EdgeAt(int row) => new(from[row], taken[row], to[row], Probability.Chance(row), Reward.Finite(row));
        Edge[] edges = [.. Enumerable.Range(0, From.Length).Select(EdgeAt)];

        RowSet endings = Endings ?? new(edges.Length);
        int[] deadEnds = [.. Enumerable.Range(0, states.Count).Except(edges.Select(edge => edge.State))];
        var model = new ProblemModel(edges, states, actions)
        {
            IsFromGymnasium = Endings is not null,
            Terminal = [.. deadEnds],
            DeadEnds = [.. deadEnds.Intersect((From.Rows - endings).Select(row => to[row]))],
        };
        if (Outcome is not null && Average(edges, Outcome) is > 1 and var models)
        {
            string file = Path.GetFileName(Outcome.Origin.File);
            model.Warnings.Add(Catalogue.SeveralOutcomes(file, Outcome.Quoted, models));
        }

        if (!endings.IsEmpty)
        {
            LeadToTerminalStates(model, edges, endings);
        }

        return model;
    }

    /// <summary>Each label keeps its own number if it can. Otherwise they are numbered in sorted order.</summary>
    private static Numbering Number(string[] written, string noun, int limit, Func<int, bool> allowsGaps)
    {
        string[] labels = [.. written.DistinctBy(Numbering.KeyOf)];
        Guard.InRange(labels.Length, 1, limit, $"The number of {noun}s");
        int[] own = Array.ConvertAll(labels, new Numbering(limit).Find);
        int span = own.Max() + 1;
        bool areNumbers = !own.Contains(-1) && own.Distinct().Count() == labels.Length;
        return areNumbers && (span == labels.Length || allowsGaps(span)) ? new(span) : Numbering.Sorted(labels);
    }

    /// <summary>Shares each action's probability among the sampled models that have it.</summary>
    /// <returns>The most models that any has.</returns>
    private static int Average(Edge[] edges, Series outcome)
    {
        int most = 1;
        foreach (var rows in outcome.Rows.GroupBy(row => (edges[row].State, edges[row].Action)))
        {
            // Where an action's probabilities sum to 1 as they stand, the column only numbers its outcomes.
            int models = rows.Sum(row => edges[row].Probability) > 1.5 ? rows.DistinctBy(outcome.Key).Count() : 1;
            most = Math.Max(most, models);
            foreach (int row in rows)
            {
                edges[row] = edges[row] with { Probability = edges[row].Probability / models };
            }
        }

        return most;
    }

    /// <summary>Other edges may enter the same state and go on from it, so an ending is led elsewhere.</summary>
    private static void LeadToTerminalStates(ProblemModel model, Edge[] edges, RowSet endings)
    {
        model.Terminal.UnionWith(model.IdleStates().Intersect(endings.Select(row => edges[row].Next)));
        foreach (int row in endings.Where(row => !model.Terminal.Contains(edges[row].Next)))
        {
            model.RedirectedTo ??= model.Terminal.Count > 0 ? model.Terminal.Min() : model.AddTerminalState();
            edges[row] = edges[row] with { Next = model.RedirectedTo.Value };
        }
    }
}

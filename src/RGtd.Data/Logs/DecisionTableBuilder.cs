namespace RGtd.Data;

/// <summary>Makes a table for ranking, with one state for each row.</summary>
internal sealed class DecisionTableBuilder(Steps steps)
{
    // Probabilities that were written with three digits may miss 1 by this much for each action.
    private const double Rounding = 5.1e-4;

    /// <summary>The steps that the table has been made of.</summary>
    public Steps Steps { get; private set; } = steps;

    public DecisionTable Build()
    {
        if (Steps.Finished.Sum(row => Steps[Role.Count]?[row] ?? 1) > CandidateLog.MostSteps)
        {
            throw Steps.Source.Error(Invariant($"ranking takes at most {CandidateLog.MostSteps:N0} steps. Leave out episodes."));
        }

        int[] next = NextRows();
        Steps = CutOffs.Balance(Steps);
        Steps = (Steps)Steps.With(Role.BehaviorProb, StepChances.Behavior(Steps));
        Numbering actions = Actions();
        LargeArray<int> taken = actions.PlacesOf(Steps.Action!);
        (StateColumn Column, double[] Values)[] columns = Steps.HasFeatures ? Array.ConvertAll(Steps.States, Column) : [(new("(none)"), new double[Steps.Count])];
        columns = Steps.StateHasAge ? [.. columns, Column(Steps.Derive("(step)", row => Steps.Ages[row]))] : columns;
        MatrixView states = MatrixView.Zeros(Steps.Count, columns.Length);
        foreach (int row in Steps.Rows)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                states[row, column] = columns[column].Values[row];
            }
        }

        List<Choice> choices = [];
        List<int> starts = [];
        Transitions counted = RowWeights.Add(Steps, new(Steps.Marks, Steps.Reward.Numbers));
        foreach (int row in counted.Order is { } order ? order.Span.ToArray() : Steps.Rows.ToArray())
        {
            starts.AddRange(Steps.IsFirst(row) ? [Steps.Is(row, StepMarks.Start) ? row : -1] : []);
            choices.AddRange(Steps.Is(row, StepMarks.Unfinished) ? [] : [new(row, taken[row], Steps.Reward[row], next[row], starts.Count - 1)]);
        }

        return new()
        {
            Columns = Array.ConvertAll(columns, column => column.Column),
            States = states,
            Actions = [.. actions.Labels!],
            Steps = [.. choices],
            Starts = [.. starts],
            Taken = [.. Steps.Rows.Select(row => Steps.HasReward(row) ? taken[row] : -1)],
            Candidates = Array.ConvertAll(Steps.Candidates, candidate => new Candidate(candidate.Source.Name, Chances(candidate, actions))),
        };
    }

    /// <summary>
    /// The row that has each step's next state, with what the candidates would do there; −1 after termination. A step
    /// becomes unfinished if there is none.
    /// </summary>
    private int[] NextRows()
    {
        bool HasCells(int row) => Steps.HasReward(row) || Steps.All(Role.Candidates).Any(column => !column.IsBlank(row)) || !Steps.Has(Role.Candidates);
        Dictionary<ulong, int> byState = Steps.IsBandit ? [] : Steps.Rows.Where(HasCells).DistinctBy(Steps.StateKey).ToDictionary(Steps.StateKey);
        int[] next = [.. Steps.Rows.Select(_ => -1)];
        int lost = 0;
        foreach (int row in Steps.Finished.Where(row => !Steps.Is(row, StepMarks.Terminated)))
        {
            bool isNextRow = row + 1 < Steps.Count && Steps.Is(row + 1, StepMarks.Joined) && HasCells(row + 1);
            next[row] = isNextRow ? row + 1 : byState.GetValueOrDefault(Steps.HasNext ? Steps.NextStates.Key(row) : Steps.StateKey(row + 1), -1);
            Steps.Marks[row] |= next[row] < 0 ? StepMarks.Unfinished : 0;
            lost += next[row] < 0 && !Steps.IsLast(row) ? 1 : 0;
        }

        if (!Steps.Rows.Any(row => Steps.Is(row, StepMarks.Start)))
        {
            throw Steps.Source.Error("no episode starts in this log, so there is no start to value the candidates from. Name the "
                + "episodes with --column episode=NAME, or their ends with --column terminated=NAME.");
        }

        if (lost > Steps.Firsts.Count() + (Steps.Count / 10) || !Steps.Finished.Any())
        {
            throw Steps.Source.Error(Invariant($"{lost:N0} steps lead to a state that no row has as its own, so what the candidates ")
                + "would do there is not known. Sort the rows by episode and time, and name those columns with --column episode=NAME "
                + "and --column time=NAME.");
        }

        return next;
    }

    private Numbering Actions()
    {
        Series action = Steps.Action!;
        string LabelOf(int row) => action.IsBlank(row) ? throw action.Error(row, "the value is missing") : action.Text(row);
        string[] labels = [.. Steps.Finished.DistinctBy(action.Key).Select(LabelOf)];
        if (labels.Length > CandidateLog.MostActions)
        {
            string advice = action.All(number => number % 1 is 0 or double.NaN)
                ? "Group them."
                : "They look continuous, and ranking takes only discrete actions: round them to a few levels.";
            throw Steps.Source.Error(Invariant($"the column {action.Quoted} has {labels.Length:N0} different actions, and the limit ")
                + Invariant($"is {CandidateLog.MostActions}. {advice}"));
        }

        return new(labels);
    }

    private (StateColumn, double[]) Column(Series column)
    {
        if (column.Kind == SeriesKind.Labels)
        {
            return (new(column.Name, column.Labels), [.. Steps.Rows.Select(row => column.IsBlank(row) ? double.NaN : column.Groups.Codes[row])]);
        }

        RowSet needed = Steps.NeedingState;
        double NumberOf(int row) => column.IsBlank(row) || !needed[row] ? double.NaN : column.Finite(row);
        return (new(column.Name), [.. Steps.Rows.Select(NumberOf)]);
    }

    private MatrixView Chances(CandidateColumns candidate, Numbering actions)
    {
        (IReadOnlyList<string> labels, Func<int, double[]> chancesAt) = candidate switch
        {
            { Source.Table: { } path } => OfTable(path),
            { Actions: { } named } => (named, row => OfColumns(candidate, row)),
            _ => OfChoices(candidate.Columns[0]),
        };
        int[] places = [.. labels.Select(actions.Find)];
        if (candidate.Actions is not null && Enumerable.Range(0, actions.Count).Except(places).FirstOrDefault(-1) is >= 0 and var lacking)
        {
            throw Steps.Source.Error($"the candidate {candidate.Quoted} has no column for the logged action {actions.Show(lacking)}. Add "
                + $"{TextInput.Quote($"{candidate.Source.Name}_{actions.LabelOf(lacking)}")}, with 0 where it would not take it.");
        }

        MatrixView chances = MatrixView.Zeros(Steps.Count, actions.Count);
        foreach (int row in Steps.NeedingState.Where(row => Steps.HasReward(row) || !candidate.Columns.Any(each => each.IsBlank(row))))
        {
            foreach ((int place, double chance) in chancesAt(row).Index().Where(each => each.Item > 0))
            {
                chances[row, places[place] >= 0 ? places[place] : throw Unlogged(candidate, labels[place], actions)] += chance;
            }
        }

        return chances;
    }

    private static (IReadOnlyList<string>, Func<int, double[]>) OfChoices(Series choices)
    {
        double[][] units = [.. choices.Labels.Select((_, chosen) => choices.Labels.Select((_, place) => place == chosen ? 1.0 : 0).ToArray())];
        return (choices.Labels, row => choices.IsBlank(row) ? throw choices.Error(row, "the value is missing") : units[choices.Groups.Codes[row]]);
    }

    private static double[] OfColumns(CandidateColumns candidate, int row)
    {
        const string Advice = "a probability. If this column is not the candidate's, name it in --column phi or --ignore";
        double ChanceIn(Series column) => Probabilities.Clean(column[row]) is >= 0 and <= 1 + Rounding and var chance ? chance : throw column.IsNot(row, Advice);
        double[] chances = Array.ConvertAll(candidate.Columns, ChanceIn);
        double sum = chances.Sum();
        return Math.Abs(sum - 1) <= Rounding * chances.Length
            ? Array.ConvertAll(chances, chance => chance / sum)
            : throw candidate.Columns[0].Error(row, Invariant($"the probabilities of {candidate.Quoted} sum to {sum:G6}, not to 1"));
    }

    /// <summary>A table goes by the column that heads it, or that is called the state, or else by all, joined.</summary>
    private (IReadOnlyList<string>, Func<int, double[]>) OfTable(string path)
    {
        var axes = new TableAxes(Steps, Steps.States);
        PolicyTable table = PolicyTable.Load(path, Steps.Options.Files, axes);
        Steps = (Steps)axes.Warnings.Aggregate((LogTable)Steps, (log, doubt) => log.Doubt(doubt));
        LargeArray<int> states = table.States.PlacesOf(Steps.States, Steps.NeedingState);
        double[] RowAt(int row) => table.Rows[states[row]].Sum() > 0
            ? table.Rows[states[row]]
            : throw Steps.Source.Error($"{path} has no action for the state {table.States.Places.Show(states[row])}.");
        return ([.. Enumerable.Range(0, table.Actions.Places.Count).Select(table.Actions.Places.LabelOf)], RowAt);
    }

    private InvalidDataException Unlogged(CandidateColumns candidate, string action, Numbering actions) => Steps.Source.Error(
        $"the candidate {candidate.Quoted} takes the action {TextInput.Quote(action)}, which the log never has, so nothing is known of it. "
        + $"The logged actions are: {string.Join(", ", actions.Labels!)}.");
}

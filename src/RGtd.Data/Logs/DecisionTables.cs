namespace RGtd.Data;

/// <summary>Makes the table for ranking out of a log's steps.</summary>
internal static class DecisionTables
{
    // A column is an id if it has so many labels, and all but 1% of them belong to one episode.
    private const int FewestIds = 33;

    /// <summary>Gives the steps back, with what was derived or left out.</summary>
    public static (Steps Steps, DecisionTable Table) Build(Steps steps)
    {
        long cells = (long)steps.Count * steps.All(Role.Candidates).Length;
        double count = Math.Max(steps.Finished.Sum(steps.CountOf), (steps.Rows - steps.Finished).Sum(steps.CountOf));
        if (count > CandidateLog.MostSteps || cells > CandidateLog.MostCandidateCells)
        {
            throw steps.Source.Error(Invariant($"ranking takes at most {CandidateLog.MostSteps:N0} steps, and ")
                + Invariant($"{CandidateLog.MostCandidateCells:N0} cells of candidates. Leave out episodes."));
        }

        int[] next = NextRows(steps);
        steps = CutOffs.Balance(steps);
        steps = WithStateToUse((Steps)steps.With(Role.BehaviorProb, StepChances.Behavior(steps)));
        Numbering actions = ActionsOf(steps);

        // A row that is counted several times has a place for each.
        Transitions counted = RowWeights.Add(steps, new(steps.Marks, steps.Reward.Numbers));
        int[] rowAt = counted.Order is { } order ? [.. order.Span] : [.. steps.Rows];
        var placeOf = new int[steps.Count];
        Array.ForEach([.. rowAt.Index()], each => placeOf[each.Item] = each.Index);

        LargeArray<int> taken = actions.PlacesOf(steps.Action!);
        var decisions = new Decision[rowAt.Length];
        for (int place = 0, cluster = -1; place < rowAt.Length; place++)
        {
            int row = rowAt[place];
            bool isStep = !steps.Is(row, StepMarks.Unfinished);
            bool goesOn = next[row] == row + 1 && !steps.IsFirst(row + 1);
            int onward = !isStep || next[row] < 0 ? -1 : goesOn ? place + 1 : placeOf[next[row]];
            cluster += steps.Is(row, StepMarks.BeginsCluster) ? 1 : 0;
            double reward = isStep ? steps.Reward[row] : double.NaN;
            bool isStart = steps.Is(row, StepMarks.Start);
            double weight = counted.Weights?[row] ?? 1;
            decisions[place] = new(taken[row], reward, onward, Math.Max(0, cluster), isStart, weight);
        }

        Series[] age = steps.StateHasAge ? [steps.Derive("(step)", row => steps.Ages[row])] : [];
        Series[] state = [.. steps.States, .. age];
        var chances = new CandidateChances(steps, actions);
        Candidate[] candidates = Array.ConvertAll(steps.Candidates, each => chances.Of(each, rowAt));
        var space = new StateSpace(state.SelectMany(column => ColumnsOf(steps, column, rowAt)));
        return (chances.Steps, new(decisions, space, [.. actions.Labels!], candidates)
        {
            Propensities = steps[Role.BehaviorProb] is { } logged ? Array.ConvertAll(rowAt, row => logged[row]) : null,
            LowerIsBetter = steps.Has(Role.Cost),
            Discount = steps.Options.IsBandit ? 0 : 1,
            Horizon = steps.Options.Horizon,
        });
    }

    /// <summary>
    /// The row that has each step's next state, with what the candidates would do there; −1 after termination. A step
    /// becomes unfinished if there is none.
    /// </summary>
    private static int[] NextRows(Steps steps)
    {
        Series[] cells = steps.All(Role.Candidates);
        bool HasCells(int row) => steps.HasReward(row) || cells is [] || cells.Any(column => !column.IsBlank(row));
        var byState = new Lazy<Dictionary<ulong, int>>(
            () => steps.Rows.Where(row => HasCells(row) && steps.CountOf(row) > 0)
                .DistinctBy(steps.StateKey).ToDictionary(steps.StateKey));
        int[] next = [.. Enumerable.Repeat(-1, steps.Count)];
        int lost = 0;
        foreach (int row in steps.Finished - steps.Marked(StepMarks.Terminated))
        {
            bool isNextRow = row + 1 < steps.Count && steps.Is(row + 1, StepMarks.Joined) && HasCells(row + 1);
            ulong StateAfter() => steps.HasNext ? steps.NextStates.Key(row) : steps.StateKey(row + 1);
            next[row] = isNextRow ? row + 1 : byState.Value.GetValueOrDefault(StateAfter(), -1);
            steps.Marks[row] |= next[row] < 0 ? StepMarks.Unfinished : 0;
            lost += next[row] < 0 && !steps.IsLast(row) ? 1 : 0;
        }

        if (steps.Marked(StepMarks.Start).Sum(steps.WeightOf) == 0)
        {
            throw steps.Source.Error("no episode starts in this log, so the candidates have no start to be valued at. "
                + "Name the episodes with --column episode=NAME, or their ends with --column terminated=NAME.");
        }

        if (lost > steps.Firsts.Count + (steps.Count / 10) || steps.Finished.IsEmpty)
        {
            throw steps.Source.Error(Invariant($"{lost:N0} steps lead to a state that no row has as its own, so what ")
                + "the candidates would do there is not known. Sort the rows by episode and time, and name those "
                + "columns with --column episode=NAME and --column time=NAME.");
        }

        return next;
    }

    /// <summary>
    /// An id says nothing of other episodes, and is left out. The time of a single decision is taken in, since the
    /// behavior and the rewards may both have changed with it.
    /// </summary>
    private static Steps WithStateToUse(Steps steps)
    {
        bool IsId(Series column)
        {
            RowSet changes = steps.Rows - column.Repeats;
            bool isMany = column.Kind == SeriesKind.Labels && column.Groups.Count >= FewestIds;
            return isMany && column.Groups.Count >= 0.99 * (changes | steps.Marked(StepMarks.BeginsCluster)).Count;
        }

        Series[] ids = Array.FindAll(steps.Unexplained, column => steps.States.Contains(column) && IsId(column));
        Series? time = steps.IsBandit && !steps.IsMapped(Role.Phi) ? steps.Time : null;
        string? note = ids.Length == 0 ? null : $"left out as ids: {string.Join(", ", ids.Select(id => id.Name))}";
        return (Steps)steps.With(Role.Phi, steps.States.Except(ids).Append(time)).Note(note);
    }

    private static Numbering ActionsOf(Steps steps)
    {
        Series action = steps.Action!.PresentIn(steps.Finished);
        RowSet examples = action.FirstOfEachLabel(steps.Finished);
        bool areContinuous = !action.IsDiscrete && examples.Count > Math.Max(64, steps.Count / 10);
        if (examples.Count > CandidateLog.MostActions || areContinuous)
        {
            string advice = action.IsDiscrete
                ? Invariant($"The limit is {CandidateLog.MostActions:N0}: group them.")
                : "They look continuous, and ranking takes only discrete actions: round them to a few levels.";
            throw steps.Source.Error(
                Invariant($"the column {action.Quoted} has {examples.Count:N0} different actions. {advice}"));
        }

        return new([.. examples.Select(action.Text)]);
    }

    /// <summary>A blank among numbers counts as their median, and a further column says where the blanks are.</summary>
    private static StateColumn[] ColumnsOf(Steps steps, Series column, int[] rowAt)
    {
        if (column.Kind == SeriesKind.Labels)
        {
            string[] labels = Array.ConvertAll(column.Labels, label => label is "" ? "blank" : label);
            return [new(column.Name, Array.ConvertAll(rowAt, row => (double)column.Groups.Codes[row]), labels)];
        }

        RowSet known = steps.NeedingState - column.Blanks;
        RowSet blanks = steps.NeedingState & column.Blanks;
        double Median() => known.Select(row => column[row]).Order().ElementAt(known.Count / 2);
        double usual = known.IsEmpty ? 0 : blanks.IsEmpty ? column[known.First] : Median();
        bool carries = steps.Options.Missing == MissingValues.Previous;
        var numbers = new double[steps.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            numbers[row] = known[row] ? column.Finite(row) : carries && !steps.IsFirst(row) ? numbers[row - 1] : usual;
        }

        var own = new StateColumn(column.Name, Array.ConvertAll(rowAt, row => numbers[row]));
        return blanks.IsEmpty || known.IsEmpty
            ? [own]
            : [own, new(column.Name, Array.ConvertAll(rowAt, row => blanks[row] ? 1.0 : 0), ["known", "blank"])];
    }
}

namespace RGtd.Data;

/// <summary>Numbers the states of a log that has no features. Their own numbers are kept if those will do.</summary>
internal static class OneHotStates
{
    // Numbers are far apart if they pass this, and under one in a hundred of them is used.
    private const int FewStates = 1024;
    private const int SparseRatio = 100;

    private const string NoState =
        "a state: they are names or whole numbers. If this column is a feature, map it with --column phi=NAME";

    public static StateFeatures Build(Steps steps, Transitions transitions)
    {
        if (steps.States.Length == 0)
        {
            transitions = transitions with { States = steps.Memory.Array<int>(steps.Count) };
            const string Note = "there is no state, so one constant feature stands in";
            return new(new OneHotFeatures(1), transitions) { Notes = [Note] };
        }

        steps = steps.StateHasAge ? WithAge(steps) : steps;
        TableAxis axis = Given(steps.Options) ?? new(OwnNumbers(steps) ?? Labels(steps), NoState);
        IReadOnlyList<string>? labels = axis.Places.Labels;
        return new(new OneHotFeatures(axis.Places.Count), StateFeatures.Numbered(steps, transitions, axis))
        {
            Labels = labels,
            Notes = labels is null ? [] : [$"the weights are those of the states {TextInput.Quote(labels)}"],
        };
    }

    private static Steps WithAge(Steps steps)
    {
        Series Age(int later) => steps.Derive("age", row => steps.Ages[row] - 1 + later);
        Series[] next = steps.HasNext ? [.. steps.NextStates, Age(1)] : [];
        return steps.With(Role.State, [.. steps.States, Age(0)]).With(Role.NextState, next);
    }

    private static TableAxis? Given(LogOptions options)
    {
        if (options.StateLabels is { } labels)
        {
            return new(new(labels), "one of the states of the saved model");
        }

        if ((options.StateCount ?? options.ModelFeatureCount) is not { } count)
        {
            return null;
        }

        Guard.InRange(count, 1, Guard.MaxSparseFeatures, "The number of states");
        string wanted = Invariant($"a state: they are numbered 0 to {count - 1}, as --states or the saved model says. ")
            + "If the model was learned with --features, give that again";
        return new(new(count), wanted);
    }

    private static Numbering? OwnNumbers(Steps steps)
    {
        if (steps.States is not [var state] || LargestNumber(state, steps.NeedingState) is not { } largest)
        {
            return null;
        }

        if (steps[Role.NextState] is { } next)
        {
            largest = Math.Max(largest, LargestNumber(next, steps.NeedingNext) ?? double.NaN);
        }

        bool areFarApart = largest >= FewStates && state.Groups.Count < largest / SparseRatio;
        bool areCodes = state.Cells.Labels.Count > 0
            && state.Labels.CountBy(NumberFormat.Parse).Any(spellings => spellings.Value > 1);
        bool renumbers = double.IsNaN(largest) || areCodes || (areFarApart && steps.Options.CompactStates);
        return renumbers ? null : new((int)largest + 1);
    }

    /// <summary>
    /// Null if a cell that is needed is no state's number. What stands for a terminal state need not be one, but if it
    /// is, it gets a weight too.
    /// </summary>
    private static double? LargestNumber(Series column, RowSet needed)
    {
        if (column.Extent is { IsWhole: true, Lowest: >= 0, Highest: < Guard.MaxSparseFeatures })
        {
            return column.Extent.Highest;
        }

        static bool IsNumber(double state) => state is >= 0 and < Guard.MaxSparseFeatures && double.IsInteger(state);
        RowSet numbers = column.Rows.Where(row => IsNumber(column[row]));
        return needed.IsWithin(numbers) ? numbers.Select(row => column[row]).DefaultIfEmpty().Max() : null;
    }

    private static Numbering Labels(Steps steps)
    {
        Series state = Series.Join(steps.States);
        string[] here = [.. FirstOfEach(state, steps.NeedingState).Select(state.Text)];
        if (!steps.HasNext)
        {
            return Numbering.Sorted(here);
        }

        // A −1 for "no state", or a word among numbers, must not become a state of its own.
        Series next = Series.Join(steps.NextStates);
        HashSet<string> known = [.. here];
        bool hasNames = here.Any(Numbering.IsName);
        bool IsStray(string label) => NumberFormat.Parse(label) < 0 || (!hasNames && Numbering.IsName(label));
        RowSet further = FirstOfEach(next, steps.NeedingNext).Where(row => !known.Contains(next.Text(row)));
        return further.Find(row => IsStray(next.Text(row))) is { } stray
            ? throw next.IsNot(stray, "a state of any row. If it stands for the end, flag the row as terminated")
            : Numbering.Sorted([.. here, .. further.Select(next.Text)]);
    }

    private static RowSet FirstOfEach(Series column, RowSet needed)
    {
        RowSet rows = column.FirstOfEachLabel(needed);

        // Fractions are measurements, unless the likes of 1.1 and 1.10 show them to be labels.
        bool areNumbers = column.Kind == SeriesKind.Numbers
            && rows.DistinctBy(row => column[row]).Count() == rows.Count;
        bool IsFraction(int row) => areNumbers && !double.IsInteger(column[row]);
        if (rows.Find(row => column.IsBlank(row) || IsFraction(row)) is { } bad)
        {
            throw column.IsNot(bad, NoState);
        }

        string fault = Invariant($"there are over {Guard.MaxSparseFeatures:N0} states, which is the limit for labels");
        return rows.Count <= Guard.MaxSparseFeatures ? rows : throw column.Error(rows.Last(), fault);
    }
}

namespace RGtd.Data;

/// <summary>Numbers the states of a log that has no features. Their own numbers are kept wherever those will do.</summary>
internal static class OneHotStates
{
    // Numbers are far apart if they pass this, and under one in a hundred of them is used.
    private const int FewStates = 1024;
    private const int SparseRatio = 100;

    private const string NoState = "a state: they are names or whole numbers. If this column is a feature, map it with --column phi=NAME";

    public static StateFeatures Build(Steps steps, Transitions transitions)
    {
        if (steps.States.Length == 0)
        {
            transitions = transitions with { States = steps.Memory.Array<int>(steps.Count) };
            return new(new OneHotFeatures(1), transitions) { Notes = ["there is no state, so one constant feature stands in"] };
        }

        steps = steps.StateHasAge ? WithAge(steps) : steps;
        TableAxis axis = Given(steps.Options) ?? new(OwnNumbers(steps) ?? Labels(steps), NoState);
        IReadOnlyList<string>? labels = axis.Places.Labels;
        return new(new OneHotFeatures(axis.Places.Count), StateFeatures.Numbered(steps, transitions, axis))
        {
            Labels = labels,
            Notes = [labels is null ? null : $"the weights are those of the states {TextInput.Quote(labels)}"],
        };
    }

    private static Steps WithAge(Steps steps)
    {
        Series Age(int later) => steps.Derive("age", row => steps.Ages[row] - 1 + later);
        Series[] next = steps.HasNext ? [.. steps.NextStates, Age(1)] : [];
        return (Steps)steps.With(Role.State, [.. steps.States, Age(0)]).With(Role.NextState, next);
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
        return new(new(count), Invariant($"a state: they are numbered 0 to {count - 1}, as --states or the saved model says. ")
            + "If the model was learned with --features, give that again");
    }

    private static Numbering? OwnNumbers(Steps steps)
    {
        static bool IsNumber(double state) => state is >= 0 and < Guard.MaxSparseFeatures && state == (int)state;
        if (steps.States is not [var state])
        {
            return null;
        }

        // What stands for a terminal state need not be a number. If it is one, it gets a weight too.
        Series? next = steps[Role.NextState];
        double largest = 0;
        foreach (int row in steps.Rows)
        {
            double there = next?[row] ?? 0;
            if ((!IsNumber(state[row]) && steps.NeedsState(row)) || (!IsNumber(there) && steps.NeedsNext(row)))
            {
                return null;
            }

            largest = Math.Max(largest, Math.Max(IsNumber(state[row]) ? state[row] : 0, IsNumber(there) ? there : 0));
        }

        bool areFarApart = steps.Options.CompactStates && largest >= FewStates && state.Groups.Count < largest / SparseRatio;
        bool areCodes = state.Cells.Labels.Count > 0 && state.Labels.DistinctBy(NumberFormat.Parse).Count() < state.Labels.Length;
        return areFarApart || areCodes ? null : new((int)largest + 1);
    }

    private static Numbering Labels(Steps steps)
    {
        string[] LabelsOf(Series column, Func<int, bool> isNeeded)
        {
            int[] rows = [.. steps.Rows.Where(isNeeded).DistinctBy(column.Key).Take(Guard.MaxSparseFeatures + 1)];
            bool IsBad(int row) => column.IsBlank(row) || (column.Kind == SeriesKind.Numbers && !double.IsInteger(column[row]));
            if (Array.FindIndex(rows, IsBad) is >= 0 and var bad)
            {
                throw column.IsNot(rows[bad], NoState);
            }

            return rows.Length <= Guard.MaxSparseFeatures
                ? Array.ConvertAll(rows, column.Text)
                : throw column.Error(rows[^1], Invariant($"there are over {Guard.MaxSparseFeatures:N0} states, which is the limit for labels"));
        }

        string[] here = LabelsOf(Series.Join(steps.States), steps.NeedsState);
        Series? next = steps.HasNext ? Series.Join(steps.NextStates) : null;
        string[] further = next is null ? [] : [.. LabelsOf(next, steps.NeedsNext).Except(here)];

        // A −1 for "no state", or a word among numbers, must not become a state of its own.
        bool IsStray(string label) => NumberFormat.Parse(label) < 0 || (Numbering.IsName(label) && !here.Any(Numbering.IsName));
        if (Array.Find(further, IsStray) is { } stray)
        {
            int row = steps.Rows.First(row => steps.NeedsNext(row) && next!.Text(row) == stray);
            throw next!.IsNot(row, "a state of any row. If it stands for the end, flag the row as terminated");
        }

        return Numbering.Sorted([.. here, .. further]);
    }
}

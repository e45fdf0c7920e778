namespace RGtd.Data;

/// <summary>Makes flags out of the columns that some libraries have in their place.</summary>
internal static class EndFlags
{
    /// <summary>dm_env's kinds of rows, with its numbers.</summary>
    public enum StepType
    {
        First,
        Mid,
        Last,
    }

    /// <summary>A discount may be γ itself where the episode goes on. One that varies is no flag.</summary>
    public static Series OfContinues(Series continues)
    {
        double usual = continues.Rows.Find(row => continues[row] is > 0 and < 1) is { } first ? continues[first] : 1;
        return continues.With(continues.Ones | continues.RowsOf(usual), 0).With(continues.RowsOf(0), 1);
    }

    /// <summary>The spare column that holds dm_env's step types, if there is one.</summary>
    public static Series? StepTypes(LogTable log) =>
        log.SpareCalled("step_type") is { } types && types.Labels.All(each => TypeOf(each) is not null) ? types : null;

    /// <summary>The rows of a type; none if the log has no such column.</summary>
    public static RowSet RowsOf(LogTable log, StepType type)
    {
        if (StepTypes(log) is not { } types)
        {
            return log.NoRows;
        }

        StepType?[] ofLabels = Array.ConvertAll(types.Labels, TypeOf);
        return log.Rows.Where(row => ofLabels[types.Groups.Codes[row]] == type);
    }

    /// <summary>Takes <c>step_type</c> and <c>discount</c> as dm_env means them.</summary>
    public static LogTable OfTimeSteps(LogTable log)
    {
        if (StepTypes(log) is { } types)
        {
            Series firsts = types.With(log.Rows, 0).With(RowsOf(log, StepType.First), 1);
            Series lasts = types.With(log.Rows, 0).With(RowsOf(log, StepType.Last), 1);
            log = log.Has(Role.EpisodeStart) ? log : log.Claim(Role.EpisodeStart, types, firsts);
            log = log.Has(Role.EpisodeEnd) ? log : log.Claim(Role.EpisodeEnd, types, lasts);
        }

        bool isSettled = log.Terminated is not null || log.IsMapped(Role.Terminated) || log.IsMapped(Role.Continues);
        return !isSettled && log.SpareCalled("discount") is { } discount
            ? log.Claim(Role.Continues, discount).With(Role.Terminated, OfContinues(discount))
            : log;
    }

    /// <summary>Reads 0, FIRST or StepType.FIRST, and so on; null for anything else.</summary>
    private static StepType? TypeOf(string label) => (label, Names.Words(label)) switch
    {
        ("0", _) or (_, [.., "first"]) => StepType.First,
        ("1", _) or (_, [.., "mid"]) => StepType.Mid,
        ("2", _) or (_, [.., "last"]) => StepType.Last,
        _ => null,
    };
}

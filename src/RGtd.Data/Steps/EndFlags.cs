namespace RGtd.Data;

/// <summary>Makes flags out of the columns that some libraries have in their place.</summary>
internal static class EndFlags
{
    /// <summary>A discount may be γ itself where the episode goes on. One that varies is no flag.</summary>
    public static Series? OfContinues(Series? continues)
    {
        if (continues is null)
        {
            return null;
        }

        int first = Enumerable.Range(0, continues.Length).FirstOrDefault(row => continues[row] is > 0 and < 1, -1);
        double usual = first < 0 ? 1 : continues[first];
        return continues.Map(row => continues[row] == 0 ? 1 : continues[row] == 1 || continues[row] == usual ? 0 : null);
    }

    /// <summary>The spare column that holds dm_env's step types, if there is one.</summary>
    public static Series? StepTypes(LogTable log) =>
        log.SpareCalled("step_type") is { } types && types.Labels.All(label => TypeOf(label) >= 0) ? types : null;

    /// <summary>Takes <c>step_type</c> and <c>discount</c> as dm_env means them.</summary>
    public static LogTable OfTimeSteps(LogTable log)
    {
        if (StepTypes(log) is { } types)
        {
            int[] ofLabels = Array.ConvertAll(types.Labels, TypeOf);
            Series Flag(int type) => types.Map(row => ofLabels[types.Groups.Codes[row]] == type ? 1 : 0);
            log = log.Has(Role.EpisodeStart) ? log : log.Claim(Role.EpisodeStart, types, Flag(0));
            log = log.Has(Role.EpisodeEnd) ? log : log.Claim(Role.EpisodeEnd, types, Flag(2));
        }

        bool isSettled = log.Terminated is not null || log.IsMapped(Role.Terminated) || log.IsMapped(Role.Continues);
        return !isSettled && log.SpareCalled("discount") is { } discount
            ? log.Claim(Role.Continues, discount).With(Role.Terminated, OfContinues(discount))
            : log;
    }

    /// <summary>Reads 0, FIRST or StepType.FIRST as 0, and so on; −1 for anything that is no step type.</summary>
    public static int TypeOf(string label) => (label, Names.Words(label)) switch
    {
        ("0", _) or (_, [.., "first"]) => 0,
        ("1", _) or (_, [.., "mid"]) => 1,
        ("2", _) or (_, [.., "last"]) => 2,
        _ => -1,
    };
}

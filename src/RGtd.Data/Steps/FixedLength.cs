namespace RGtd.Data;

/// <summary>
/// Deals with many episodes that terminate at the greatest length, and in states from which others go on. Either that
/// is a time limit, or the values depend on the time, which the state lacks.
/// </summary>
internal static class FixedLength
{
    private const int FewestEpisodes = 5;
    private const double LeastShare = 0.05;

    /// <summary>Works out what the options leave no doubt about, and asks about the rest.</summary>
    public static Steps Settle(Steps steps)
    {
        LogOptions options = steps.Options;
        RowSet lasts = steps.Rewarded - (steps.Rewarded - steps.Firsts).Previous;
        int length = lasts.Select(row => steps.Ages[row]).DefaultIfEmpty().Max();
        RowSet longest = lasts.Where(row => steps.Ages[row] == length);
        RowSet terminated = steps.Marked(StepMarks.Terminated);
        Proportion ends = terminated.Share(longest - steps.Marked(StepMarks.Truncated));

        // A log in which some episodes are cut off at that length tells a time limit from an end.
        bool isFixed = options is { IsBandit: false, TimeLimit: null }
            && length > 1
            && ends is { Hits: >= FewestEpisodes, Value: >= LeastShare }
            && longest.IsWithin(terminated)
            && longest.Share(IsOrdinary(steps, steps.Rows - terminated)) is { Hits: >= FewestEpisodes, Value: >= 0.5 };
        if (!isFixed)
        {
            return steps;
        }

        bool isNamed = steps.IsMapped(Role.Terminated) || steps.IsMapped(Role.Continues);
        bool isMeant = isNamed || options.EpisodeEnd is not null;
        if (isMeant && CanTakeAge(steps) && ends.Value > 0.5)
        {
            const string Note = "the episodes end after a fixed number of steps, so that number is part of the state";
            return steps.Note(Note) with { StateHasAge = true };
        }

        if (options.Horizon <= length)
        {
            return Episodes.Mark(steps with { Options = options with { TimeLimit = length } });
        }

        return isMeant || steps.Count < Audits.FewestRows ? steps : steps.Doubt(Doubt(steps, longest, ends));
    }

    private static bool CanTakeAge(Steps steps)
    {
        LogOptions options = steps.Options;
        bool isNumbered = (options.StateCount ?? options.ModelFeatureCount) is not null && options.StateLabels is null;
        return steps.Candidates.Length > 0 || (!steps.HasFeatures && options.FeatureTable is null && !isNumbered);
    }

    /// <summary>Whether a last row is in a state, or in ranges of the features, that rows go on from.</summary>
    private static Func<int, bool> IsOrdinary(Steps steps, RowSet goingOn)
    {
        if (!steps.HasFeatures)
        {
            Tally states = steps.Tally(goingOn, steps.StateKey);
            return row => states[steps.StateKey(row)] > 0 && (!steps.HasNext || states[steps.NextStates.Key(row)] > 0);
        }

        (Series Column, double Low, double High)[] ranges =
            [.. steps.States.Select(each => (each, goingOn.Min(row => each[row]), goingOn.Max(row => each[row])))];
        return row => !ranges.Any(range => range.Column[row] < range.Low || range.Column[row] > range.High);
    }

    private static Finding Doubt(Steps steps, RowSet longest, Proportion ends)
    {
        int length = steps.Ages[longest.First];
        Series? flag = CanTakeAge(steps) ? steps.Terminated : null;
        string confirming = flag is null ? "" : $"{Role.Terminated.Option(flag)}, or ";
        return Audits.Doubt(
            code: 115,
            Invariant($"{ends.Hits:N0} of {ends.Trials:N0} episodes terminate after exactly {length} steps, as at ")
            + $"{steps.Place(longest)}, in states that other rows go on from. If that is a time limit, after which a "
            + Invariant($"state keeps its value, give --time-limit {length}. ")
            + Invariant($"If they do end, give {confirming}--horizon {length}."),
            otherwise: "the state shows when the end comes");
    }
}

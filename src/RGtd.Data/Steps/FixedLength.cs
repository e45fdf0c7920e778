using System.Numerics.Tensors;

namespace RGtd.Data;

/// <summary>
/// Many episodes terminate at the greatest length, and in states from which others go on. Either that is a time limit, or
/// the values depend on the time, which the state lacks.
/// </summary>
/// <param name="Length">That length.</param>
/// <param name="Ends">How many of the terminations come there.</param>
internal sealed record FixedLength(int Length, Proportion Ends)
{
    private const int FewestEpisodes = 5;
    private const double LeastShare = 0.05;

    /// <summary>Null if the episodes do not end like that.</summary>
    public static FixedLength? Of(Steps steps)
    {
        int length = TensorPrimitives.Max<int>(steps.Ages.Span);
        if (steps.Options is { IsBandit: true } or { TimeLimit: not null } || length == 1)
        {
            return null;
        }

        // A log in which some episodes are cut off at that length tells a time limit from an end.
        bool Terminates(int row) => steps.Is(row, StepMarks.Terminated);
        IEnumerable<int> longest = steps.Rows.Where(row => steps.Ages[row] == length);
        Proportion ends = Proportion.Of(steps.Rows.Where(Terminates), row => steps.Ages[row] == length && !steps.Is(row, StepMarks.Truncated));
        bool isFixed = ends is { Hits: >= FewestEpisodes, Value: >= LeastShare } && longest.All(Terminates)
            && Proportion.Of(longest, IsOrdinary(steps)) is { Hits: >= FewestEpisodes, Value: >= 0.5 };
        return isFixed ? new(length, ends) : null;
    }

    /// <summary>Works out what the options leave no doubt about, and asks about the rest.</summary>
    public static Steps Settle(Steps steps)
    {
        if (Of(steps) is not { } found)
        {
            return steps;
        }

        LogOptions options = steps.Options;
        bool isMeant = steps.IsMapped(Role.Terminated) || steps.IsMapped(Role.Continues) || options.EpisodeEnd is not null;
        bool hasOwnNumbering = (options.StateCount ?? options.ModelFeatureCount) is not null && options.StateLabels is null;
        bool takesAge = steps.Candidates.Length > 0 || (!steps.HasFeatures && options.FeatureTable is null && !hasOwnNumbering);
        if (isMeant && takesAge && found.Ends.Value > 0.5)
        {
            return (Steps)steps.Note("the episodes end after a fixed number of steps, so that number is part of the state") with { StateHasAge = true };
        }

        return options.Horizon <= found.Length
            ? Episodes.Mark(steps with { Options = options with { TimeLimit = found.Length } })
            : (Steps)steps.Doubt(isMeant || steps.Count < Audits.FewestRows ? null : found.Doubt(steps, takesAge));
    }

    /// <summary>Whether a last row is in a state, or in ranges of the features, that rows go on from.</summary>
    private static Func<int, bool> IsOrdinary(Steps steps)
    {
        IEnumerable<int> goingOn = steps.Rows.Where(row => !steps.Is(row, StepMarks.Terminated));
        if (!steps.HasFeatures)
        {
            Tally states = steps.Tally(goingOn, steps.StateKey);
            return row => states[steps.HasNext ? steps.NextStates.Key(row) : steps.StateKey(row)] > 0 && states[steps.StateKey(row)] > 0;
        }

        (Series Column, double Low, double High)[] ranges =
            [.. steps.States.Select(column => (column, goingOn.Min(row => column[row]), goingOn.Max(row => column[row])))];
        return row => Array.TrueForAll(ranges, range => !(range.Column[row] < range.Low || range.Column[row] > range.High));
    }

    private Finding Doubt(Steps steps, bool takesAge)
    {
        string place = steps.Place(steps.Ages.Span.IndexOf(Length));
        string confirming = takesAge && steps.Terminated is { } flag ? $"{Role.Terminated.Option(flag)}, or " : "";
        return Audits.Doubt(
            code: 115,
            Invariant($"{Ends.Hits:N0} of {Ends.Trials:N0} episodes terminate after exactly {Length} steps, as at {place}, in states ")
            + Invariant($"that other rows go on from. If that is a time limit, after which a state keeps its value, give --time-limit {Length}. ")
            + Invariant($"If they do end, give {confirming}--horizon {Length}."),
            otherwise: "the state shows when the end comes");
    }
}

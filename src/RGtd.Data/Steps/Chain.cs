namespace RGtd.Data;

/// <summary>What the next states show of the order of a log. One that has none must be in order.</summary>
/// <param name="HasNeighbours">Whether most rows follow on from the one before.</param>
/// <param name="IsInOrder">Whether that is beyond doubt, so that flags alone mark the episodes.</param>
/// <param name="CutOffLength">The length at which episodes are cut off, if no flag or label shows that and the states do.</param>
internal sealed record Chain(bool HasNeighbours, bool IsInOrder, int? CutOffLength)
{
    // A handful of rows may be in order without being a run of whole episodes, unless they are a buffer's.
    private const int FewestRows = 50;
    private const int FewestBreaks = 3;

    public static Proportion Joined(Steps steps) =>
        Proportion.Of(steps.Rows.Where(row => steps.Is(row, StepMarks.Successor)), row => steps.Is(row, StepMarks.Joined));

    /// <summary>Whether nearly all rows begin where the row before in their episode has led.</summary>
    public static bool IsUnbroken(Steps steps) => !(Joined(steps).Value < 0.75);

    public static Chain Of(Steps steps)
    {
        if (!steps.HasNext)
        {
            return new(HasNeighbours: true, IsInOrder: false, CutOffLength: null);
        }

        // Rows in any order join by chance, as often as two of them have the same state.
        Proportion joined = Joined(steps);
        double chance = steps.Visits?.Counts.Sum(rows => Math.Pow((double)rows / steps.Count, 2)) ?? 0;
        double gain = joined.ErrorsAbove(chance) > 3 ? (joined.Value - chance) / (1 - chance) : 0;

        bool isUnmarked = steps.HasEndFlags && !steps.Has(Role.Episode) && !steps.Has(Role.EpisodeStart)
            && !steps.Has(Role.EpisodeEnd) && (steps.Count >= FewestRows || steps.Source.HasLostRows);
        bool isChained = isUnmarked && IsUnbroken(steps) && gain >= 0.7;
        int? cutOffLength = isChained ? CommonLength(steps) : null;
        bool hasEnds = cutOffLength is not null || steps.Rows.Any(steps.Ends);
        return new(gain > 0.4, (isChained && hasEnds) || (isUnmarked && steps.Rows.All(steps.Terminates)), cutOffLength);
    }

    /// <summary>A break that chance has hidden makes the next come at a multiple of the length.</summary>
    private static int? CommonLength(Steps steps)
    {
        IEnumerable<int> lengths =
            from row in steps.Rows
            where steps.Is(row, StepMarks.Successor) && !steps.Is(row, StepMarks.Joined)
            select steps.Ages[row - 1];
        int shortest = lengths.Count() >= FewestBreaks ? lengths.Min() : 0;
        return shortest > 1 && lengths.All(length => length % shortest == 0) ? shortest : null;
    }
}

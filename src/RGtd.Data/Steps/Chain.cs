namespace RGtd.Data;

/// <summary>What the next states show of the order of a log. One that has none must be in order.</summary>
/// <param name="HasNeighbours">Whether most rows follow on from the one before.</param>
/// <param name="IsInOrder">Whether that is beyond doubt, so that flags alone mark the episodes.</param>
/// <param name="CutOffLength">The length at which episodes are cut off, if only the states show that.</param>
internal sealed record Chain(bool HasNeighbours, bool IsInOrder, int? CutOffLength)
{
    // A handful of rows may be in order without being a run of whole episodes, unless they are a buffer's.
    private const int FewestRows = 50;
    private const int FewestBreaks = 3;

    // The shares of rows that must follow on, of those that would not by chance.
    private const double OfNeighbours = 0.4;
    private const double OfOrder = 0.7;

    // Some rows may be missing, and episodes may be cut off without a flag.
    private const double MostBreaks = 0.25;

    /// <summary>Whether nearly all rows begin where the row before in their episode has led.</summary>
    public static bool IsUnbroken(Steps steps) =>
        steps.Breaks.Count <= MostBreaks * steps.Marked(StepMarks.Successor).Count;

    public static Chain Of(Steps steps)
    {
        if (!steps.HasNext)
        {
            return new(HasNeighbours: true, IsInOrder: false, CutOffLength: null);
        }

        // Rows in any order join by chance, as often as two of them have the same state.
        Proportion joined = steps.Marked(StepMarks.Successor).Share(steps.Marked(StepMarks.Joined));
        double chance = steps.Visits?.Counts.Sum(rows => Math.Pow((double)rows / steps.Count, 2)) ?? 0;
        double gain = joined.ErrorsAbove(chance) > Audits.Unlikely ? (joined.Value - chance) / (1 - chance) : 0;

        bool isMarked = steps.Has(Role.Episode) || steps.Has(Role.EpisodeStart) || steps.Has(Role.EpisodeEnd);
        bool goesByFlags = steps.HasEndFlags && !isMarked && (steps.Count >= FewestRows || steps.Source.HasLostRows);
        bool isChained = goesByFlags && IsUnbroken(steps) && gain >= OfOrder;
        int? cutOffLength = isChained ? CommonLength(steps) : null;
        bool hasEnds = cutOffLength is not null || !steps.Ends.IsEmpty;
        bool areAllAlone = goesByFlags && steps.Rows.IsWithin(steps.Terminations);
        return new(gain > OfNeighbours, (isChained && hasEnds) || areAllAlone, cutOffLength);
    }

    /// <summary>A break that chance has hidden makes the next come at a multiple of the length.</summary>
    private static int? CommonLength(Steps steps)
    {
        RowSet lasts = steps.Breaks.Previous;
        int shortest = lasts.Count >= FewestBreaks ? lasts.Min(row => steps.Ages[row]) : 0;
        return shortest > 1 && lasts.All(row => steps.Ages[row] % shortest == 0) ? shortest : null;
    }
}

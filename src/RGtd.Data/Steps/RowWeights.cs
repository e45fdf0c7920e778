namespace RGtd.Data;

/// <summary>Gives transitions their counts, their sampling weights, and the order of their file.</summary>
internal static class RowWeights
{
    /// <summary>Whether counts make copies. Where a label ties rows together, more of them add no certainty.</summary>
    public static bool AreCopies(Steps steps) =>
        steps.Has(Role.Count) && steps.Marked(StepMarks.Start).IsWithin(steps.Marked(StepMarks.BeginsCluster));

    public static Transitions Add(Steps steps, Transitions transitions)
    {
        bool areCopies = AreCopies(steps);
        bool hasWeights = steps.Has(Role.Weight) || (steps.Has(Role.Count) && !areCopies);
        return transitions with
        {
            Order = areCopies ? Copies(steps) : null,
            Weights = hasWeights ? Weights(steps, areCopies) : null,
            FileOrder = steps[Role.FileRow] is { } places ? InFileOrder(steps, places) : null,
        };
    }

    /// <summary>Their mean over the transitions is 1, with every copy counted.</summary>
    private static LargeArray<double> Weights(Steps steps, bool areCopies)
    {
        double transitions = areCopies ? steps.Finished.Sum(steps.CountOf) : steps.Finished.Count;
        double mean = steps.Finished.Sum(steps.WeightOf) / transitions;
        double WeightOf(int row) => areCopies ? steps[Role.Weight]![row] : steps.WeightOf(row);
        return steps.Memory.Array(steps.Count, row => WeightOf(row) / mean);
    }

    private static LargeArray<int> InFileOrder(Steps steps, Series places)
    {
        LargeArray<int> order = steps.Memory.Array(steps.Count, row => row);
        LargeArray<int> keys = steps.Memory.Array(steps.Count, row => (int)places[row]);
        keys.Span.Sort(order.Span);
        return order;
    }

    /// <summary>
    /// Each episode as often as it counts. The copies are shuffled, since an interval comes from how groups of
    /// consecutive episodes differ, and would be far too wide if each group had the copies of one.
    /// </summary>
    private static LargeArray<int> Copies(Steps steps)
    {
        RowSet firsts = steps.HasEpisodes ? steps.Firsts : steps.Rows;
        IEnumerable<int> repeated = firsts.SelectMany(row => Enumerable.Repeat(row, (int)steps.CountOf(row)));
        LargeArray<int> copies = steps.Memory.ListOf(repeated);
        new SplitMix(0).Shuffle(copies.Span);
        IEnumerable<int> RowsOf(int copy)
        {
            int first = copies[copy];
            return Enumerable.Range(first, firsts.FirstWithin(first + 1, steps.Count) - first);
        }

        bool areAlone = firsts.Count == steps.Count;
        return areAlone ? copies : steps.Memory.ListOf(Enumerable.Range(0, copies.Length).SelectMany(RowsOf));
    }
}

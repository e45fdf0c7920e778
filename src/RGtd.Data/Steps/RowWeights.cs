namespace RGtd.Data;

/// <summary>Gives transitions their counts and their sampling weights, and the order that they had in their file.</summary>
internal static class RowWeights
{
    /// <summary>
    /// Whether counts make copies. Where a label ties rows together, more of them add no certainty, so counts are weights.
    /// </summary>
    public static bool AreCopies(Steps steps) =>
        steps.Has(Role.Count) && (!steps.HasEpisodes || steps.Rows.All(row => !steps.Is(row, StepMarks.Start) || steps.Is(row, StepMarks.BeginsCluster)));

    public static Transitions Add(Steps steps, Transitions transitions)
    {
        LargeArray<int>? order = AreCopies(steps) ? Copies(steps, steps[Role.Count]!) : null;
        double WeightOf(int row) => order is null ? steps.WeightOf(row) : steps[Role.Weight]![row];
        bool hasWeights = steps.Has(Role.Weight) || (order is null && steps.Has(Role.Count));
        double CopiesOf(int row) => order is null ? 1 : steps[Role.Count]![row];
        double mean = hasWeights ? steps.Finished.Sum(steps.WeightOf) / steps.Finished.Sum(CopiesOf) : 1;
        return transitions with
        {
            Order = order,
            Weights = hasWeights ? steps.Memory.Array(steps.Count, row => WeightOf(row) / mean) : null,
            FileOrder = steps[Role.FileRow] is { } places ? InFileOrder(steps, places) : null,
        };
    }

    private static LargeArray<int> InFileOrder(Steps steps, Series places)
    {
        LargeArray<int> order = steps.Memory.Array(steps.Count, row => row);
        steps.Memory.Array(steps.Count, row => (int)places[row]).Span.Sort(order.Span);
        return order;
    }

    /// <summary>
    /// Each episode as often as it counts. The copies are shuffled, since an interval comes from how groups of consecutive
    /// episodes differ, and would be far too wide if each group had the copies of one.
    /// </summary>
    private static LargeArray<int> Copies(Steps steps, Series counts)
    {
        bool Begins(int row) => row == steps.Count || !steps.HasEpisodes || steps.IsFirst(row);
        IEnumerable<int> Episode(int first) => Enumerable.Range(first, steps.Count - first).TakeWhile(row => row == first || !Begins(row));
        LargeArray<int> firsts = steps.Memory.ListOf(steps.Rows.Where(Begins).SelectMany(row => Enumerable.Repeat(row, (int)counts[row])));
        new SplitMix(0).Shuffle(firsts.Span);
        return steps.Rows.All(Begins) ? firsts : steps.Memory.ListOf(Enumerable.Range(0, firsts.Length).SelectMany(place => Episode(firsts[place])));
    }
}

namespace RGtd.Simulation;

/// <summary>Picks what a chart shows when there are more settings than colors.</summary>
internal static class Shortlist
{
    /// <summary>Each algorithm's best, then each one's second best, and so on. The items keep their own order.</summary>
    public static T[] Of<T>(IReadOnlyList<T> items, Func<T, SettingResult> resultOf, Metric metric)
    {
        IEnumerable<T> picked = items
            .OrderBy(item => Score(resultOf(item), metric))
            .GroupBy(item => resultOf(item).Setting.Algorithm.Name)
            .SelectMany(ofOneAlgorithm => ofOneAlgorithm.Index())
            .OrderBy(ranked => ranked.Index)
            .Take(Chart.MostSeries)
            .Select(ranked => ranked.Item);
        return [.. items.Intersect(picked)];
    }

    /// <summary>The metric by which settings are compared.</summary>
    public static Metric MainMetric(ImmutableArray<Metric> recorded) =>
        ((Metric[])[Metric.ValueError, Metric.Rmspbe]).FirstOrDefault(recorded.Contains, recorded[0]);

    public static SettingResult Best(IEnumerable<SettingResult> results, Metric metric) =>
        results.MinBy(result => Score(result, metric))!;

    private static (int DivergedRuns, double Error) Score(SettingResult result, Metric metric) =>
        (result.DivergedRuns, result.Final(metric)?.Mean ?? 0);
}

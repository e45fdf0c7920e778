using OxyPlot;
using OxyPlot.Axes;

namespace RGtd.Simulation;

/// <summary>A setting as a chart shows it.</summary>
internal sealed record ChartSeries(string Label, OxyColor Color, SettingResult Result);

/// <summary>Settings that lie along a line.</summary>
internal sealed record ChartLine(string Label, OxyColor Color, IReadOnlyList<(double X, SettingResult Result)> Points)
{
    public MarkerType Marker { get; init; } = MarkerType.Circle;
}

/// <summary>The kinds of chart that reports of runs are made of.</summary>
internal static class Plots
{
    // More bands than this would hide each other.
    private const int MostBands = 6;

    /// <param name="subject">Words that follow the metric in the caption.</param>
    /// <param name="chart">Where to draw, if not on a plain chart.</param>
    public static Figure? Curves(
        string name, IEnumerable<ChartSeries> series, Metric metric, string subject = "", Chart? chart = null)
    {
        chart ??= new();
        ChartSeries[] all = [.. series];
        foreach ((int index, (string label, OxyColor color, SettingResult result)) in all.Index())
        {
            if (result.Curve(metric) is [.., var last] curve)
            {
                chart.Band(color, curve.Select(point => ErrorBar(point.Step, point.Summary)));
                DataPoint[] means = [.. curve.Select(point => new DataPoint(point.Step, point.Summary.Mean))];
                chart.Curve(color, Show.WithDiverged(label, result.DivergedRuns), means, (index, all.Length));
                chart.Reference(color, new(0, Reference(result, metric)), new(last.Step, Reference(result, metric)));
            }
        }

        const string Shows = "the mean over runs, with a band of one standard error";
        string caption = $"{metric.Title()} during learning{subject}: {Shows}.";
        string unit = all.Any(each => each.Result.CountsEpisodes) ? "Episodes" : "Updates";
        return chart.Finish(name, Axes.Linear(unit), metric.Title(), caption);
    }

    /// <summary>The final errors of some settings.</summary>
    public static Figure? Boxes(string name, IReadOnlyList<ChartSeries> series, Metric metric, string subject = "")
    {
        var chart = new RowChart { RemarkTitle = "Diverged runs" };
        foreach ((string label, OxyColor color, SettingResult result) in series)
        {
            string diverged = result.DivergedRuns == 0 ? "" : Invariant($"{result.DivergedRuns}");
            chart.Box(label, diverged, color, result.Final(metric));
        }

        string caption = $"{metric.Title()} after the last update{subject}: the median, quartiles and range over runs.";
        return chart.Finish(name, $"Final {metric.Words()}", caption, mayBeLogarithmic: true);
    }

    /// <summary>A score against a number that varies. A setting with a diverged run has no point.</summary>
    public static Figure? Sensitivity(
        Chart chart, string name, Axis x, IReadOnlyList<ChartLine> lines, Criterion criterion, string caption)
    {
        Summary ScoreOf(SettingResult result) => new(result.Records.Select(criterion.Of));
        foreach (ChartLine line in lines)
        {
            var points = line.Points.Where(point => point.Result.DivergedRuns == 0).OrderBy(point => point.X).ToArray();
            (double X, Summary Score)[] scores = [.. points.Select(point => (point.X, ScoreOf(point.Result)))];
            IEnumerable<DataPoint> means = scores.Select(point => new DataPoint(point.X, point.Score.Mean));
            chart.Line(line.Color, line.Label, means, line.Marker);
            if (lines.Count <= MostBands)
            {
                chart.Band(line.Color, scores.Select(point => ErrorBar(point.X, point.Score)));
            }

            if (criterion.By == RankBy.Final && chart.Range is null)
            {
                var goals = points.Select(point => new DataPoint(point.X, Reference(point.Result, criterion.Metric)));
                chart.Reference(line.Color, [.. goals]);
            }
        }

        string bands = lines.Count <= MostBands ? " Bands are one standard error." : "";
        bool hasGaps = lines.Any(line => line.Points.Any(point => point.Result.DivergedRuns > 0));
        string gaps = hasGaps ? " Settings that diverged have no point." : "";
        return chart.Finish(name, x, criterion.Title, caption + bands + gaps);
    }

    /// <summary>
    /// One wild run can make the standard error as large as the mean, so the band stops at the least run.
    /// </summary>
    private static (double X, double Low, double High) ErrorBar(double x, Summary summary) =>
        (x, Math.Max(summary.Minimum, summary.Mean - summary.StandardError), summary.Mean + summary.StandardError);

    /// <summary>NaN, which is not drawn, where the runs do not approach the fixed point.</summary>
    private static double Reference(SettingResult result, Metric metric) =>
        result.Approaches(metric) ? result.AtFixedPoint(metric)!.Value : double.NaN;
}

using OxyPlot;

namespace RGtd.Simulation;

/// <summary>The kinds of chart that reports are made of.</summary>
internal static class Plots
{
    public static Figure? Curves(string name, IReadOnlyList<(string Label, SettingResult Result)> series, Metric metric, string subject = "")
    {
        var chart = new Chart();
        foreach ((int index, (string label, SettingResult result)) in series.Index())
        {
            if (result.Curve(metric) is [.., var last] curve)
            {
                chart.Band(index, [.. curve.Select(point => ((double)point.Step, point.Summary))]);
                chart.Line(index, Marked(label, result), curve.Select(point => new DataPoint(point.Step, point.Summary.Median)));
                chart.Reference(index, new(0, Reference(result, metric)), new(last.Step, Reference(result, metric)));
            }
        }

        return chart.Finish(name, Chart.Linear("Updates"), metric.Title(), $"{metric.Title()} during learning{subject}: the median over runs, with a band between the quartiles. Dashed lines are the closed-form fixed points.");
    }

    public static Figure? Boxes(string name, IReadOnlyList<(string Label, SettingResult Result)> series, Metric metric, string subject = "")
    {
        var chart = new Chart();
        foreach ((int index, (string label, SettingResult result)) in series.Index())
        {
            if (result.Final(metric) is { } summary)
            {
                chart.Box(index, Marked(label, result), summary);
                chart.Reference(index, new(index - 0.4, Reference(result, metric)), new(index + 0.4, Reference(result, metric)));
            }
        }

        return chart.Finish(name, Chart.Places(series.Count), metric.Title(), $"{metric.Title()} after the last update{subject}: quartiles and range over runs, in the order of the legend. Dashed lines are the closed-form fixed points.");
    }

    /// <summary>The final error against a number that varies. A point with any diverged run is left out, and the caption says so.</summary>
    public static Figure? Sensitivity(string name, string varied, IReadOnlyList<(string Label, (double X, SettingResult Result)[] Points)> series, Metric metric, string subject = "")
    {
        var chart = new Chart();
        foreach ((int index, (string label, (double X, SettingResult Result)[] all)) in series.Index())
        {
            (double X, SettingResult Result)[] points = [.. all.Where(point => point.Result.DivergedRuns == 0).OrderBy(point => point.X)];
            chart.Band(index, [.. points.Select(point => (point.X, point.Result.Final(metric)!))]);
            chart.Line(index, label, points.Select(point => new DataPoint(point.X, point.Result.Final(metric)!.Median)), markers: true);
            chart.Reference(index, [.. points.Select(point => new DataPoint(point.X, Reference(point.Result, metric)))]);
        }

        string gaps = series.Any(line => line.Points.Any(point => point.Result.DivergedRuns > 0)) ? " Settings with diverged runs have no point." : "";
        return chart.Finish(name, Chart.Logarithmic(varied), metric.Title(), $"{metric.Title()} after the last update{subject}: median and quartiles over runs. Dashed lines are the closed-form fixed points.{gaps}");
    }

    /// <summary>Mean ± standard deviation, with the number of diverged runs if there are any.</summary>
    public static string Cell(SettingResult result, Summary? summary) => summary is null
        ? "diverged"
        : Marked($"{Number(summary.Mean)} ± {Number(summary.StandardDeviation, 2)}", result);

    public static string Number(double value, int digits = 4) => value == 0 ? "0" : Math.Abs(value) is >= 1e-4 and < 1e6
        ? value.ToString(Invariant($"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}"), System.Globalization.CultureInfo.InvariantCulture)
        : Invariant($"{value:0.0#e0}");

    private static string Marked(string label, SettingResult result) => result.DivergedRuns == 0 ? label : Invariant($"{label} ({result.DivergedRuns} diverged)");

    /// <summary>NaN, which is not drawn, where the fixed point is not known.</summary>
    private static double Reference(SettingResult result, Metric metric) => result.AtFixedPoint(metric) ?? double.NaN;
}

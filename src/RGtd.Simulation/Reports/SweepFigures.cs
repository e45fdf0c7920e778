using OxyPlot;
using OxyPlot.Axes;

namespace RGtd.Simulation;

/// <summary>The figures of one experiment. An algorithm has the same color in all of them.</summary>
internal sealed class SweepFigures(ExperimentResult experiment)
{
    private const int PanelWidth = 380;
    private const int MostCurves = 8;
    private const int MostDots = 150;

    // Errors beyond this many times the first one say only that nothing was learned.
    private const double CeilingFactor = 1.5;

    private readonly Ranking _ranking = experiment.Ranking;
    private readonly Criterion _criterion = experiment.Ranking.Criterion;
    private readonly string[] _names = [.. experiment.Plan.Settings.Select(each => each.Algorithm.Method).Distinct()];

    private bool HasChoices => experiment.Results.Length > _names.Length;

    private ChartSeries[] Best =>
        [.. _ranking.Best.Select(best => new ChartSeries(best.Name, ColorOf(best.Name), best.Result))];

    private string OfTheBest => HasChoices ? " at each algorithm's best setting" : "";

    /// <summary>
    /// The most that the figures of all settings show: somewhat over the error at the start, and over every best score.
    /// </summary>
    private double Ceiling => _criterion.Sign < 0 ? double.PositiveInfinity : CeilingFactor * _ranking.Best
        .SelectMany(best => best.Result.Records.Where(run => run.IsFinished).Take(1))
        .Select(run => run.First(_criterion.Metric))
        .Concat(_ranking.Best.Select(best => best.Result.DivergedRuns == 0 ? best.Score!.Mean : 0))
        .Max();

    public Figure? BestCurves(Metric metric) => Plots.Curves($"curves-{metric.ToName()}", Best, metric, OfTheBest);

    public Figure? BestFinalErrors(Metric metric) => Plots.Boxes($"final-{metric.ToName()}", Best, metric, OfTheBest);

    /// <summary>For a small sweep.</summary>
    public Figure? EveryCurve()
    {
        if (!HasChoices || experiment.Results.Length > MostCurves)
        {
            return null;
        }

        bool hasOneStepSize = experiment.Plan.Settings.DistinctBy(setting => setting.StepSize).Count() == 1;
        IEnumerable<ChartSeries> series =
            from settings in experiment.Results.GroupBy(result => result.Setting.Algorithm.Method)
            from each in settings.Index()
            let label = hasOneStepSize ? each.Item.Setting.Algorithm.ToString() : each.Item.Setting.ToString()
            let color = Palette.Shade(ColorOf(settings.Key), each.Index, settings.Count())
            select new ChartSeries(label, color, each.Item);
        return Plots.Curves("curves-all", series, _criterion.Metric, " at every setting");
    }

    /// <summary>A panel for each algorithm with several step sizes, and in it a line for each λ.</summary>
    public IEnumerable<Figure?> StepSizePanels() => _ranking.ByAlgorithm.Select(StepSizePanel);

    /// <summary>A panel for each target, with the curves of the best settings.</summary>
    public IEnumerable<Figure?> TargetPanels()
    {
        ChartSeries[] best = Best;
        ImmutableArray<SettingResult>[] parts = Array.ConvertAll(best, shown => shown.Result.Targets);
        Figure? Panel(SettingResult first, int target)
        {
            IEnumerable<ChartSeries> series = best.Zip(parts, (shown, own) => shown with { Result = own[target] });
            var chart = new Chart(first.Target, PanelWidth);
            return Plots.Curves(Invariant($"target-{target}"), series, _criterion.Metric, $" of {first.Target}", chart);
        }

        return parts[0].Select(Panel);
    }

    public Figure? AgainstStepSize() =>
        Against(SweepAxis.StepSize, "step-size", StepAxis(), _ranking.ByAlgorithm, new() { Range = SharedRange() });

    public Figure? AgainstC()
    {
        var takingC = _ranking.ByAlgorithm.Where(settings => settings.First().Setting.Algorithm.Rule.TakesC);
        return Against(SweepAxis.C, "c", Axes.Logarithmic("c"), takingC, new());
    }

    /// <summary>How all the settings of each algorithm score, and the share of them that diverged.</summary>
    public Figure? Spread()
    {
        var chart = new RowChart { RemarkTitle = "Settings that diverged" };
        double ceiling = Ceiling;
        bool isCapped = false;
        foreach (IGrouping<string, SettingResult> settings in _ranking.ByAlgorithm)
        {
            double[] scores = ScoresOf(settings);
            double diverged = 100 - (100.0 * scores.Length / settings.Count());
            string share = diverged is > 0 and < 1 ? "<1%" : Invariant($"{diverged:F0}%");
            IEnumerable<double> dots = Thinned(scores).Select(score => Math.Min(score, ceiling));
            chart.Dots(settings.Key, share, ColorOf(settings.Key), dots);
            isCapped |= scores.Any(score => score > ceiling);
        }

        bool isThinned = _ranking.ByAlgorithm.Any(settings => settings.Count() > MostDots);
        string caption = "How the settings of each algorithm score, a dot for each. "
            + "On the right is the share with a diverged run, which have no dot."
            + (isThinned ? Invariant($" Of more than {MostDots}, evenly spaced quantiles are shown.") : "")
            + (isCapped ? $" Scores above {Show.Digits(ceiling, 2)} are drawn there." : "");
        return HasChoices ? chart.Finish("spread", _criterion.Title, caption, mayBeLogarithmic: true) : null;
    }

    /// <summary>Of the settings without a diverged run.</summary>
    private double[] ScoresOf(IEnumerable<SettingResult> settings) =>
        [.. settings.Where(result => result.DivergedRuns == 0).Select(result => result.Records.Average(_criterion.Of))];

    private static IEnumerable<double> Thinned(double[] sorted)
    {
        double Quantile(int i) => sorted[(int)((long)i * (sorted.Length - 1) / (MostDots - 1))];
        return sorted.Length <= MostDots ? sorted : Enumerable.Range(0, MostDots).Select(Quantile);
    }

    private Figure? StepSizePanel(IGrouping<string, SettingResult> settings)
    {
        var byDecay = settings.GroupBy(result => result.Setting.Algorithm.TraceDecay).OrderBy(group => group.Key);
        SettingResult[][] lines = [.. byDecay.SelectMany(SweepAxis.StepSize.Lines)];
        static string DecayOf(SettingResult[] line) => Invariant($"λ={line[0].Setting.Algorithm.TraceDecay:G4}");
        ChartLine[] shown = LinesOf(SweepAxis.StepSize, lines, DecayOf);

        string name = settings.Key;
        var chart = new Chart(name, PanelWidth) { Range = SharedRange() };
        string file = name.Replace(" (", "-", StringComparison.Ordinal).TrimEnd(')');
        return Plots.Sensitivity(chart, $"step-size-{file}", StepAxis(), shown, _criterion, $"{name}.");
    }

    private Figure? Against(
        SweepAxis axis, string key, Axis x, IEnumerable<IEnumerable<SettingResult>> rules, Chart chart)
    {
        static string NameOf(SettingResult[] line) => line[0].Setting.Algorithm.Method;
        ChartLine[] lines = [.. rules.SelectMany(settings => LinesOf(axis, [.. axis.Lines(settings)], NameOf))];
        string caption = $"{_criterion.Title} against {axis.Name}. Each point is the best setting with that "
            + $"{axis.Name}, among other choices that are the same all along its line.";
        return Plots.Sensitivity(chart, $"sensitivity-{key}", x, lines, _criterion, caption);
    }

    /// <summary>One algorithm's lines, in shades of its color. A label goes on with what sets its line apart.</summary>
    private ChartLine[] LinesOf(SweepAxis axis, SettingResult[][] lines, Func<SettingResult[], string> firstWord)
    {
        string[][] differences = axis.Differences(lines);
        ChartLine ShowLine(SettingResult[] line, int index)
        {
            string label = string.Join(' ', differences[index].Prepend(firstWord(line)).Distinct());
            OxyColor color = Palette.Shade(ColorOf(line[0].Setting.Algorithm.Method), index, lines.Length);
            return new(label, color, axis.BestAtEach(line)) { Marker = Palette.MarkerAt(index) };
        }

        return [.. lines.Select(ShowLine)];
    }

    private OxyColor ColorOf(string algorithm) => Palette.At(Array.IndexOf(_names, algorithm));

    private Axis StepAxis()
    {
        StepSize[] steps = [.. experiment.Plan.Settings.Select(setting => setting.StepSize).Distinct()];
        string title = steps.All(step => step.IsConstant) ? "Step size" : "Step size of the first update";
        Axis axis = steps.All(step => double.IsPow2(step.At(0))) ? Axes.PowersOfTwo(title) : Axes.Logarithmic(title);
        axis.Minimum = steps.Min(step => step.At(0)) / 1.25;
        axis.Maximum = steps.Max(step => step.At(0)) * 1.25;
        return axis;
    }

    /// <summary>Null where no setting has a score to show, and for returns, which have no floor at 0.</summary>
    private (double Least, double Most)? SharedRange()
    {
        double[] scores = ScoresOf(experiment.Results);
        double[] positive = Array.FindAll(scores, score => score > 0);
        if (positive.Length == 0 || _criterion.Sign < 0)
        {
            return null;
        }

        double ceiling = Math.Max(Ceiling, positive.Min());
        return (0.85 * scores.Min(), Math.Min(1.1 * scores.Max(), ceiling));
    }
}

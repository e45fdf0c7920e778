namespace RGtd.Simulation;

/// <summary>An experiment beside the paper's figures for the same settings.</summary>
internal sealed record Trial(string Label, ExperimentResult Result, (double Mean, double Deviation)[] Paper)
{
    /// <summary>What the paper reports.</summary>
    public const Metric Error = Metric.ParameterError;

    public static Criterion FinalError { get; } = new(Error, RankBy.Final);

    public SettingResult this[PaperSetting setting] => setting.In(Result);

    public static double MeanError(SettingResult result) => result.Final(Error)?.Mean ?? double.PositiveInfinity;

    /// <summary>
    /// A table with a row for each trial, in which each cell has the paper's figure as its second line.
    /// </summary>
    public static IEnumerable<string>[] Table(IEnumerable<string> header, IEnumerable<Trial> trials) =>
        [header, .. trials.Select(trial => trial.Row())];

    /// <summary>The six settings' curves and final errors.</summary>
    /// <param name="name">How the figures' names begin.</param>
    /// <param name="subject">Words for their captions.</param>
    public Figure?[] Figures(string name, string subject = "")
    {
        ChartSeries[] series =
            [.. PaperSetting.All.Select(each => new ChartSeries(each.Label, each.Color, this[each]))];
        Figure? curves = Plots.Curves($"{name}-curves", series, Error, subject);
        Figure? finalErrors = Plots.Boxes($"{name}-final", series, Error, subject);
        return [curves, finalErrors];
    }

    private static string Cell(SettingResult result, (double Mean, double Deviation) paper) =>
        $"{Plots.Cell(result, result.Final(Error))}\n{Show.Digits(paper.Mean)} ± {Show.Digits(paper.Deviation, 2)}";

    private IEnumerable<string> Row() => Result.Results.Zip(Paper, Cell).Prepend(Label + "\npaper");
}

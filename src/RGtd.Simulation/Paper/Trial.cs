using System.Globalization;

namespace RGtd.Simulation;

/// <summary>An experiment beside the paper's figures for the same settings.</summary>
/// <param name="PaperRow">The name of those in final-errors.csv; null if there are none.</param>
internal sealed record Trial(string Label, ExperimentResult Result, string? PaperRow = null)
{
    /// <summary>What the paper reports.</summary>
    public const Metric Error = Metric.ParameterError;

    public static Criterion FinalError { get; } = new(Error, RankBy.Final);

    private (double Mean, double Deviation)[] Paper { get; } = PaperRow is null ? [] : Published(PaperRow);

    public SettingResult this[PaperSetting setting] => Result.Results.Single(result => setting.Is(result.Setting));

    public static double MeanError(SettingResult result) => result.Final(Error)?.Mean ?? double.PositiveInfinity;

    /// <summary>Whether one setting ends with less error than another.</summary>
    public Verdict Compare(PaperSetting low, PaperSetting high, double allowance = 1) =>
        Verdicts.Compare(this[low].Records, this[high].Records, FinalError, allowance);

    /// <summary>Each cell has the paper's figure as its second line.</summary>
    public string[] Row() => [$"{Label}\npaper", .. Result.Results.Zip(Paper, Cell)];

    /// <summary>The six settings' curves and final errors.</summary>
    /// <param name="name">How the figures' names begin.</param>
    /// <param name="subject">Words for their captions.</param>
    public Figure?[] Figures(string name, string subject = "")
    {
        ChartSeries[] series =
            [.. PaperSetting.All.Select(each => new ChartSeries(each.Label, each.Color, this[each]))];
        Figure? curves = Plots.Curves($"{name}-curves", series, Error, subject);
        return [curves, Plots.Boxes($"{name}-final", series, Error, subject)];
    }

    public JsonMap ToJson() => new(new ExperimentJson(Result).Members())
    {
        ["label"] = Label,
        ["paperMean"] = Paper.Select(figure => figure.Mean),
        ["paperStd"] = Paper.Select(figure => figure.Deviation),
    };

    private static (double Mean, double Deviation)[] Published(string name)
    {
        using var file = new StreamReader(typeof(Trial).Assembly.GetManifestResourceStream("final-errors.csv")!);
        string[] row = file.ReadToEnd().Split('\n').Select(line => line.Split(',')).Single(cells => cells[0] == name);
        IEnumerable<double> numbers = row.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return [.. numbers.Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    private static string Cell(SettingResult result, (double Mean, double Deviation) paper)
    {
        static string Spread(double mean, double deviation) => $"{Show.Digits(mean)} ± {Show.Digits(deviation, 2)}";
        string ours = result.Final(Error) is { } errors
            ? Show.WithDiverged(Spread(errors.Mean, errors.StandardDeviation), result.DivergedRuns)
            : "diverged";
        return $"{ours}\n{Spread(paper.Mean, paper.Deviation)}";
    }
}

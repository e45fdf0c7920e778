namespace RGtd.Simulation;

/// <summary>An experiment beside the paper's figures for the same settings.</summary>
internal sealed record Trial(string Label, ExperimentResult Result, (double Mean, double Deviation)[] Paper)
{
    /// <summary>What the paper reports.</summary>
    public const Metric Error = Metric.ParameterError;

    public SettingResult this[Contender contender] => contender.In(Result);

    public static double MeanError(SettingResult result) => result.Final(Error)?.Mean ?? double.PositiveInfinity;

    /// <summary>A table with a row for each trial, in which each cell has the paper's figure as its second line.</summary>
    public static IEnumerable<string>[] Table(IEnumerable<string> header, IEnumerable<Trial> trials) =>
        [header, .. trials.Select(trial => trial.Row())];

    private static string Cell(SettingResult result, (double Mean, double Deviation) paper) =>
        $"{Plots.Cell(result, result.Final(Error))}\n{Plots.Number(paper.Mean)} ± {Plots.Number(paper.Deviation, 2)}";

    private IEnumerable<string> Row() => Result.Results.Zip(Paper, Cell).Prepend(Label + "\npaper");
}

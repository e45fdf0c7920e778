namespace RGtd.Simulation;

/// <summary>An algorithm's best setting, and how it compares with the best of all.</summary>
/// <remarks>
/// The best of many settings owes some of its score to luck. The fresh figures are free of that. They come from further
/// runs, which are made when one of them is first read, and are null if <see cref="Experiment.FreshRuns"/> is 0.
/// </remarks>
public sealed class BestSetting
{
    private readonly Ranking _ranking;
    private readonly int _place;

    internal BestSetting(Ranking ranking, int place, SettingResult result)
    {
        _ranking = ranking;
        _place = place;
        Result = result;
    }

    /// <summary>The setting's runs.</summary>
    public SettingResult Result { get; }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting => Result.Setting;

    /// <summary>The error or return by which it was chosen; null if every run diverged.</summary>
    public Summary? Score => Result.Score;

    /// <summary>
    /// Its score less the winner's, run by run. Null for the winner, and if a run of either diverged.
    /// </summary>
    public Summary? Gap => GapBetween(Result.Records, _ranking.Best[0].Result.Records);

    /// <summary>The score on fresh seeds, over the runs that did not diverge.</summary>
    public Summary? FreshScore => FreshScores is [_, ..] scores ? new(scores) : null;

    /// <summary><see cref="Gap"/> on the fresh seeds.</summary>
    public Summary? FreshGap => FreshRecords is { } runs ? GapBetween(runs, _ranking.Best[0].FreshRecords!) : null;

    /// <summary>How many of the fresh runs diverged.</summary>
    public int? FreshDivergedRuns => FreshRecords?.Count(run => !run.IsFinished);

    internal string Name => Setting.Algorithm.Method;

    internal RunRecord[]? FreshRecords => _ranking.FreshRecords()?[_place];

    private double[]? FreshScores => FreshRecords?.Where(run => run.IsFinished).Select(_ranking.Criterion.Of).ToArray();

    /// <summary>The setting, its score, and its score on fresh seeds.</summary>
    public override string ToString() => FreshScore is { } fresh ? $"{Result}, on fresh seeds {fresh}" : $"{Result}";

    private Summary? GapBetween(RunRecord[] ours, RunRecord[] winners)
    {
        Func<RunRecord, double> score = _ranking.Criterion.Of;
        bool arePaired = _place > 0 && ours.Concat(winners).All(run => run.IsFinished);
        return arePaired ? new(ours.Zip(winners, (own, winner) => score(own) - score(winner))) : null;
    }
}

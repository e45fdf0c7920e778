namespace RGtd.Simulation;

/// <summary>Runs a study, and chooses its best settings in the ways that its claims need.</summary>
internal sealed class StudyResults(Study study, TrialRunner runner)
{
    public ExperimentResult Experiment { get; } = runner.Run(study.On(study.Name));

    /// <summary>By the average error, among all settings.</summary>
    public Ranking Tuned => runner.WithFreshRuns(Experiment.Ranking);

    /// <summary>The same among those with λ = 0.</summary>
    public Ranking WithoutTraces => field ??= Ranked(RankBy.Average, setting => setting.Algorithm.TraceDecay == 0);

    /// <summary>By the error after the last step.</summary>
    public Ranking ByFinal => field ??= Ranked(RankBy.Final, _ => true);

    /// <summary>The fresh runs of a best setting, or as many on another problem.</summary>
    public RunRecord[] RunsOn(string problem, BestSetting best)
    {
        var alone = new SettingGrid(best.Setting.Algorithm) { StepSizes = [best.Setting.StepSize] };
        return problem == study.Name
            ? best.FreshRecords!
            : runner.RunAside(study.On(problem) with { Grid = alone }).Results[0].Records;
    }

    private Ranking Ranked(RankBy by, Func<Setting, bool> takesPart)
    {
        IEnumerable<SettingResult> results = Experiment.Results.Where(result => takesPart(result.Setting));
        return runner.WithFreshRuns(new(Experiment.Plan with { RankBy = by }, results, Experiment.Prepared));
    }
}

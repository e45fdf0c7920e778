namespace RGtd.Simulation;

/// <summary>A study's best settings, chosen in the ways that its claims need, and compared on fresh seeds.</summary>
internal sealed class StudyResults
{
    private readonly TrialRunner _runner;

    public StudyResults(Study study, ExperimentResult experiment, TrialRunner runner)
    {
        _runner = runner;
        Study = study;
        Experiment = experiment;
        Tuned = experiment.Ranking;
        var withoutTraces = experiment.Results.Where(result => result.Setting.Algorithm.TraceDecay == 0);
        WithoutTraces = new(experiment.Plan, withoutTraces, experiment.Prepared);
        ByFinal = new(experiment.Plan with { RankBy = RankBy.Final }, experiment.Results, experiment.Prepared);
        Array.ForEach([Tuned, WithoutTraces, ByFinal], runner.RunOnFreshSeeds);
    }

    public Study Study { get; }

    public ExperimentResult Experiment { get; }

    /// <summary>By the average error, among all settings.</summary>
    public Ranking Tuned { get; }

    /// <summary>The same among those with λ = 0.</summary>
    public Ranking WithoutTraces { get; }

    /// <summary>By the error after the last step.</summary>
    public Ranking ByFinal { get; }

    /// <summary>The claim that each of some algorithms has a lower score than each of some others.</summary>
    public static Claim Lower(string statement, Ranking ranking, string[] these, string[] than)
    {
        string Evidence(string low, string high)
        {
            RunRecord[] lower = ranking.BestOf(low).FreshRecords!;
            RunRecord[] higher = ranking.BestOf(high).FreshRecords!;
            if (!lower.Concat(higher).All(run => run.IsFinished))
            {
                int Diverged(RunRecord[] runs) => runs.Count(run => !run.IsFinished);
                return Invariant($"{high} diverged in {Diverged(higher)} runs, and {low} in {Diverged(lower)}");
            }

            double Gap(RunRecord theirs, RunRecord ours) => ranking.Criterion.Of(theirs) - ranking.Criterion.Of(ours);
            return $"{high} − {low} is {new Summary(higher.Zip(lower, Gap))}";
        }

        return Comparison.Tally(
            statement,
            from low in these
            from high in than
            select (Judge(ranking, low, high), Evidence(low, high)));
    }

    /// <summary>Whom an algorithm is ahead of and behind, as the end of a sentence.</summary>
    public static string StandingOf(string name, Ranking ranking)
    {
        int SignAgainst(string rival) => Judge(ranking, name, rival) switch
        {
            Verdict.Holds => 1,
            Verdict.Undecided => 0,
            _ => -1,
        };
        IEnumerable<string> rivals = ranking.Best.Select(best => best.Name).Where(rival => rival != name);
        return Conclusions.Relations(rivals.ToLookup(SignAgainst));
    }

    /// <summary>The runs of one setting on another problem.</summary>
    public RunRecord[] RunsOn(string problem, Setting setting)
    {
        var alone = new SettingGrid(setting.Algorithm) { StepSizes = [setting.StepSize] };
        return _runner.RunAside(Study.On(problem) with { Grid = alone }).Results[0].Records;
    }

    private static Verdict Judge(Ranking ranking, string low, string high) =>
        Comparison.Judge(ranking.BestOf(low).FreshRecords!, ranking.BestOf(high).FreshRecords!, ranking.Criterion);
}

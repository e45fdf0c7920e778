namespace RGtd.Simulation;

/// <summary>Which of a run's errors ranks the settings.</summary>
public enum RankBy
{
    /// <summary>The mean over the recorded steps, which rewards learning fast.</summary>
    Average,

    /// <summary>The error after the last step.</summary>
    Final,
}

/// <summary>The score of a run.</summary>
internal sealed record Criterion(Metric Metric, RankBy By)
{
    /// <summary>1 where less is better, and −1 where more is.</summary>
    public int Sign => Metric == Metric.Return ? -1 : 1;

    /// <summary>As in "average value error".</summary>
    public string Words => $"{By.ToName()} {Metric.Words()}";

    public string Title => $"{By} {Metric.Words()}";

    /// <summary>The value error, or else RMSPBE, or else what was recorded first.</summary>
    public static Criterion Among(ImmutableArray<Metric> recorded, RankBy by)
    {
        Metric[] preferred = [Metric.ValueError, Metric.Rmspbe];
        return new(preferred.FirstOrDefault(recorded.Contains, recorded[0]), by);
    }

    public double Of(RunRecord run) => By == RankBy.Final ? run.Final(Metric) : run.Average(Metric);

    /// <summary>What orders settings, the best first. One with a diverged run comes after every one without.</summary>
    public (int DivergedRuns, double Loss) RankOf(RunRecord[] runs)
    {
        int diverged = runs.Diverged();
        return (diverged, diverged == runs.Length ? 0 : Sign * runs.Where(run => run.IsFinished).Average(Of));
    }
}

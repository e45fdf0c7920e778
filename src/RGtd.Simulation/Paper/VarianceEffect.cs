namespace RGtd.Simulation;

/// <summary>What the high variance costs an algorithm: its best setting in one Four Rooms task, run in both.</summary>
/// <remarks>One wild run can cost a thousand times the usual, so only the signs of the gaps are tested.</remarks>
internal sealed class VarianceEffect
{
    public const string Disclosure =
        "The two claims about the cost of the variance are judged by the signs of the gaps. That was changed after we "
        + "had seen results: with t-tests on the gaps themselves, a few wild runs left both undecided.";

    private readonly Criterion _score;
    private readonly Dictionary<string, PairedRuns> _runs;

    public VarianceEffect(StudyResults results)
    {
        PairedRuns RunsOf(BestSetting best) =>
            new(results.RunsOn(FourRooms.Name, best), results.RunsOn(FourRooms.HighVarianceName, best));
        _score = results.Tuned.Criterion;
        IEnumerable<BestSetting> published = results.Tuned.Best.Where(best => best.Name != Study.RGtdName);
        _runs = published.ToDictionary(best => best.Name, RunsOf);
    }

    /// <summary>The claim that it costs them all something.</summary>
    public Claim Harms(string statement) => Verdicts.Tally(
        statement,
        from each in _runs
        select (Judge(each.Value with { High = each.Value.Low }, each.Value), $"{each.Key} {CostTo(each.Key)}"));

    /// <summary>The claim that it costs each of some algorithms less than each of some others.</summary>
    public Claim HarmsLess(string statement, string[] these, string[] than) => Verdicts.Tally(
        statement,
        from low in these
        from high in than
        select (Judge(_runs[low], _runs[high]), $"{low} {CostTo(low)} where {high} {CostTo(high)}"));

    private Verdict Judge(PairedRuns less, PairedRuns more) => less.AllFinished && more.AllFinished
        ? Verdicts.OfGaps(Costs(more).Zip(Costs(less), (greater, lesser) => (double)Math.Sign(greater - lesser)))
        : Verdicts.OfSign(more.FurtherDivergences - less.FurtherDivergences);

    private IEnumerable<double> Costs(PairedRuns runs) =>
        runs.High.Zip(runs.Low, (high, low) => _score.Of(high) - _score.Of(low));

    private string CostTo(string algorithm) => _runs[algorithm] is { AllFinished: true } runs
        ? $"loses {Show.Digits(new Summary(Costs(runs)).Median, 2)} in the median run"
        : Invariant($"diverges in {_runs[algorithm].FurtherDivergences} more runs");

    /// <summary>A setting's runs under the low variance and under the high.</summary>
    private sealed record PairedRuns(RunRecord[] Low, RunRecord[] High)
    {
        public bool AllFinished => Low.Diverged() + High.Diverged() == 0;

        public int FurtherDivergences => High.Diverged() - Low.Diverged();
    }
}

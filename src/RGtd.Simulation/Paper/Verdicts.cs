namespace RGtd.Simulation;

/// <summary>Judges claims of the form "these score better than those".</summary>
internal static class Verdicts
{
    private const int MostShown = 6;

    /// <summary>A paired t-test at 95%, since the settings of a run share their samples.</summary>
    /// <param name="better">The runs that should have the lower error, or the higher return.</param>
    /// <param name="allowance">How many times the others' error theirs may be.</param>
    public static Verdict Compare(RunRecord[] better, RunRecord[] worse, Criterion score, double allowance = 1)
    {
        double Gap(RunRecord ours, RunRecord theirs) => score.Sign * ((allowance * score.Of(theirs)) - score.Of(ours));
        bool allFinished = better.Diverged() + worse.Diverged() == 0;
        return allFinished ? OfGaps(better.Zip(worse, Gap)) : OfSign(worse.Diverged() - better.Diverged());
    }

    /// <summary>Whether some paired differences are above 0.</summary>
    public static Verdict OfGaps(IEnumerable<double> gaps) => OfSign(new Summary(gaps).ClearSign);

    public static Verdict OfSign(int sign) =>
        sign > 0 ? Verdict.Holds : sign < 0 ? Verdict.DoesNotHold : Verdict.Undecided;

    /// <summary>A claim holds if every pair does, and fails if any is the other way round beyond the noise.</summary>
    public static Claim Tally(string statement, params Verdict[] verdicts)
    {
        int Count(Verdict verdict) => verdicts.Count(found => found == verdict);
        string evidence = Invariant($"Comparisons for it: {Count(Verdict.Holds)}; ")
            + Invariant($"within the noise: {Count(Verdict.Undecided)}; against: {Count(Verdict.DoesNotHold)}.");
        return new(statement, verdicts.Max(), evidence);
    }

    /// <summary>The same, with the figures of the first few comparisons that are not for it.</summary>
    public static Claim Tally(string statement, IEnumerable<(Verdict Verdict, string Figures)> comparisons)
    {
        (Verdict Verdict, string Figures)[] all = [.. comparisons];
        Claim claim = Tally(statement, [.. all.Select(each => each.Verdict)]);
        var exceptions = all.Where(each => each.Verdict != Verdict.Holds).OrderByDescending(each => each.Verdict);
        string shown = string.Join(", and ", exceptions.Select(each => each.Figures).Take(MostShown));
        string lead = exceptions.Count() > MostShown ? "In score, for example" : "In score";
        return shown.Length == 0 ? claim : claim with { Evidence = $"{claim.Evidence} {lead}, {shown}." };
    }

    /// <summary>The claim that each of some settings ends with less error than each of some others.</summary>
    public static Claim Lower(
        this Trial[] trials, string statement, PaperSetting[] these, PaperSetting[] than, double allowance = 1)
    {
        IEnumerable<Verdict> verdicts =
            from trial in trials
            from low in these
            from high in than
            select trial.Compare(low, high, allowance);
        return Tally(statement, [.. verdicts]);
    }

    /// <summary>The same for the scores of algorithms at their best settings, on fresh seeds.</summary>
    public static Claim Lower(this Ranking ranking, string statement, string[] these, string[] than)
    {
        string Figures(string low, string high)
        {
            RunRecord[] lower = ranking.FreshRecordsOf(low);
            RunRecord[] higher = ranking.FreshRecordsOf(high);
            double Gap(RunRecord theirs, RunRecord ours) => ranking.Criterion.Of(theirs) - ranking.Criterion.Of(ours);
            return lower.Diverged() + higher.Diverged() > 0
                ? Invariant($"{high} diverged in {higher.Diverged()} runs, and {low} in {lower.Diverged()}")
                : $"{high} − {low} is {new Summary(higher.Zip(lower, Gap))}";
        }

        return Tally(
            statement,
            from low in these
            from high in than
            select (ranking.Compare(low, high), Figures(low, high)));
    }

    /// <summary>Whom an algorithm is ahead of and behind, as the end of a sentence.</summary>
    public static string StandingOf(this Ranking ranking, string name)
    {
        int SignAgainst(string rival) =>
            ranking.Compare(name, rival) switch { Verdict.Holds => 1, Verdict.Undecided => 0, _ => -1 };
        IEnumerable<string> rivals = ranking.Best.Select(best => best.Name).Except([name]);
        return Conclusions.Relations(rivals.ToLookup(SignAgainst));
    }

    private static Verdict Compare(this Ranking ranking, string low, string high) =>
        Compare(ranking.FreshRecordsOf(low), ranking.FreshRecordsOf(high), ranking.Criterion);

    private static RunRecord[] FreshRecordsOf(this Ranking ranking, string name) => ranking.BestOf(name).FreshRecords!;
}

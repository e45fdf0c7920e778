namespace RGtd.Simulation;

/// <summary>Judges claims of the form "these have a lower final error than those".</summary>
/// <param name="trials">The experiments in all of which a claim must hold.</param>
internal sealed class Comparison(params IReadOnlyList<Trial> trials)
{
    // The paper says "comparable" and "competitive" without a number.
    private const double CompetitiveFactor = 1.25;

    /// <summary>A paired t-test at 95%, since the settings of a run share their samples.</summary>
    /// <param name="low">The setting that should have the lower error.</param>
    /// <param name="high">The other, from the same experiment.</param>
    /// <param name="allowance">How many times the higher one's error the lower one's may be.</param>
    public static Verdict Judge(SettingResult low, SettingResult high, double allowance = 1) =>
        Judge(low.Records, high.Records, Trial.FinalError, allowance);

    /// <summary>The same for any runs and any score. Of returns, the first should be the higher.</summary>
    public static Verdict Judge(RunRecord[] low, RunRecord[] high, Criterion score, double allowance = 1)
    {
        if (!low.Concat(high).All(run => run.IsFinished))
        {
            return OfSign(high.Count(run => !run.IsFinished) - low.Count(run => !run.IsFinished));
        }

        return OfGaps(low.Zip(high, (ours, theirs) => score.Sign * ((allowance * score.Of(theirs)) - score.Of(ours))));
    }

    /// <summary>Whether some paired differences are above 0.</summary>
    public static Verdict OfGaps(IEnumerable<double> gaps) => OfSign(new Summary(gaps).ClearSign);

    public static Verdict OfSign(int sign) => sign switch
    {
        > 0 => Verdict.Holds,
        < 0 => Verdict.DoesNotHold,
        _ => Verdict.Undecided,
    };

    /// <summary>A claim whose evidence has the figures of the first few comparisons that are not for it.</summary>
    public static Claim Tally(string statement, IEnumerable<(Verdict Verdict, string Figures)> comparisons)
    {
        const int MostShown = 6;
        (Verdict Verdict, string Figures)[] all = [.. comparisons];
        Claim claim = Tally(statement, [.. all.Select(each => each.Verdict)]);
        var exceptions = all.Where(each => each.Verdict != Verdict.Holds).OrderByDescending(each => each.Verdict);
        string[] shown = [.. exceptions.Select(each => each.Figures).Take(MostShown)];
        string lead = exceptions.Count() > MostShown ? "In score, for example" : "In score";
        string evidence = $"{claim.Evidence} {lead}, {string.Join(", and ", shown)}.";
        return shown.Length == 0 ? claim : new(statement, claim.Verdict, evidence);
    }

    /// <summary>A claim holds if every pair does, and fails if any is the other way round beyond the noise.</summary>
    public static Claim Tally(string statement, Verdict[] verdicts)
    {
        int Count(Verdict verdict) => verdicts.Count(found => found == verdict);
        string evidence = Invariant($"Comparisons for it: {Count(Verdict.Holds)}; ")
            + Invariant($"within the noise: {Count(Verdict.Undecided)}; against: {Count(Verdict.DoesNotHold)}.");
        return new(statement, verdicts.Max(), evidence);
    }

    public Claim Lower(string statement, PaperSetting[] these, PaperSetting[] than) =>
        Tally(statement, Pairs(these, than), allowance: 1);

    public Claim Competitive(string statement, PaperSetting[] these, PaperSetting[] with) =>
        Tally(statement, Pairs(these, with), CompetitiveFactor);

    public Claim Descending(string statement, PaperSetting[] order) =>
        Tally(statement, order.Skip(1).Zip(order), allowance: 1);

    private static IEnumerable<(PaperSetting Low, PaperSetting High)> Pairs(
        PaperSetting[] lows, PaperSetting[] highs) =>
        from low in lows
        from high in highs
        select (low, high);

    private Claim Tally(string statement, IEnumerable<(PaperSetting Low, PaperSetting High)> pairs, double allowance)
    {
        IEnumerable<Verdict> verdicts =
            from trial in trials
            from pair in pairs
            select Judge(trial[pair.Low], trial[pair.High], allowance);
        return Tally(statement, [.. verdicts]);
    }
}

using MathNet.Numerics.Distributions;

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
    /// <param name="score">A run's error. The default is the final one that the R-GTD paper reports.</param>
    public static Verdict Judge(SettingResult low, SettingResult high, double allowance = 1, Func<RunRecord, double>? score = null)
    {
        if (low.DivergedRuns + high.DivergedRuns > 0)
        {
            return OfGap(high.DivergedRuns - low.DivergedRuns, noise: 0);
        }

        score ??= run => run.Final(Trial.Error);
        double Gap(RunRecord lower, RunRecord higher) => (allowance * score(higher)) - score(lower);
        int runs = low.Records.Length;
        var gaps = new Summary(low.Records.Zip(high.Records, Gap));
        return OfGap(gaps.Mean, StudentT.InvCDF(0, 1, runs - 1, 0.975) * gaps.StandardDeviation / Math.Sqrt(runs));
    }

    /// <summary>A claim holds if every pair does, and fails if any is the other way round beyond the noise.</summary>
    public static Claim Tally(string statement, Verdict[] verdicts)
    {
        int Count(Verdict verdict) => verdicts.Count(found => found == verdict);
        string evidence = Invariant($"Comparisons for it: {Count(Verdict.Holds)}; ")
            + Invariant($"within the noise: {Count(Verdict.Undecided)}; against: {Count(Verdict.DoesNotHold)}.");
        return new(statement, verdicts.Max(), evidence);
    }

    public Claim Lower(string statement, Contender[] these, Contender[] than) =>
        Tally(statement, Pairs(these, than), allowance: 1);

    public Claim Competitive(string statement, Contender[] these, Contender[] with) =>
        Tally(statement, Pairs(these, with), CompetitiveFactor);

    public Claim Descending(string statement, Contender[] order) =>
        Tally(statement, order.Skip(1).Zip(order), allowance: 1);

    private static IEnumerable<(Contender Low, Contender High)> Pairs(Contender[] lows, Contender[] highs) =>
        from low in lows
        from high in highs
        select (low, high);

    private static Verdict OfGap(double gap, double noise) =>
        gap > noise ? Verdict.Holds : gap < -noise ? Verdict.DoesNotHold : Verdict.Undecided;

    private Claim Tally(string statement, IEnumerable<(Contender Low, Contender High)> pairs, double allowance) =>
        Tally(statement, [.. from trial in trials from pair in pairs select Judge(trial[pair.Low], trial[pair.High], allowance)]);
}

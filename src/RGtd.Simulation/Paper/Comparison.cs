using MathNet.Numerics.Distributions;

namespace RGtd.Simulation;

/// <summary>Judges claims of the form "this has a lower final error than that".</summary>
internal static class Comparison
{
    /// <summary>A claim that holds if every pair does, and fails if any pair is the other way round beyond the noise.</summary>
    /// <param name="statement">The claim.</param>
    /// <param name="pairs">The settings that should be lower, each with one that should be higher, from the same experiment.</param>
    /// <param name="allowance">How many times the higher one's error the lower one's may be.</param>
    public static Claim Lower(string statement, IEnumerable<(SettingResult Low, SettingResult High)> pairs, double allowance = 1)
    {
        Verdict[] verdicts = [.. pairs.Select(pair => Judge(pair.Low, pair.High, allowance))];
        int Count(Verdict verdict) => verdicts.Count(found => found == verdict);
        return new(statement, verdicts.Max(), Invariant($"Comparisons for it: {Count(Verdict.Holds)}; within the noise: {Count(Verdict.Undecided)}; against: {Count(Verdict.DoesNotHold)}."));
    }

    /// <summary>A paired t-test at 95%, since the settings of a run share their samples.</summary>
    private static Verdict Judge(SettingResult low, SettingResult high, double allowance)
    {
        if (low.DivergedRuns + high.DivergedRuns > 0)
        {
            return low.DivergedRuns < high.DivergedRuns ? Verdict.Holds : low.DivergedRuns > high.DivergedRuns ? Verdict.DoesNotHold : Verdict.Undecided;
        }

        var gap = new Summary(low.Records.Zip(high.Records, (a, b) => (allowance * b.Final(0)) - a.Final(0)));
        double noise = StudentT.InvCDF(0, 1, low.Records.Length - 1, 0.975) * gap.StandardDeviation / Math.Sqrt(low.Records.Length);
        return gap.Mean > noise ? Verdict.Holds : gap.Mean < -noise ? Verdict.DoesNotHold : Verdict.Undecided;
    }
}

using static RGtd.Simulation.PaperSetting;

namespace RGtd.Simulation;

/// <summary>
/// The paper's singular MDP, with its claims tested at both lengths of the eigenvector that the paper leaves open.
/// </summary>
internal static class SingularSection
{
    // A fixed point counts as θ* if it misses that by under this share of what θ = 0 misses it by.
    private const double Near = 0.1;

    private const string Description =
        "The same recipe with γ = 0.99 and skewed state weights. The first feature moves toward an eigenvector "
        + "until M is singular, and the weights start in M's null space, at three scales. 30 runs. The length of that "
        + "eigenvector is ours to choose, and we changed it after seeing results: from the short one, as long as the "
        + "feature, to the long one, with xᵀDx = 1. Both are shown.";

    /// <summary>How far along M's null space the weights start.</summary>
    public static double[] Scales { get; } = [100, 200, 1000];

    public static ReproductionSection Run(TrialRunner runner)
    {
        Trial[] trials = RunAtEachScale(runner, isShort: false);
        Trial[] controls = RunAtEachScale(runner, isShort: true);
        double errorOfZero = Solver.Solve(StandardProblems.Create("singular")).ProjectedWeights.ToColumn().L2Norm();
        const string WithLong =
            "R-GTD has a lower error than every baseline, at every scale (with the long eigenvector).";
        const string WithShort = "It also has with the short eigenvector, which we tried first.";
        ImmutableArray<Claim> claims =
        [
            trials.Lower(WithLong, RGtds, than: Baselines),
            controls.Lower(WithShort, RGtds, than: Baselines),
            trials.Lower("Ridge has a lower error than GTD2 and TDRC.", [Ridge], than: [Gtd2, Tdrc]),
            VariesLess(trials),
            SuppressesTheNullSpace(smallStart: trials.First(), largeStart: trials.Last()),
            ConvergesTowardTheTruth(trials.First(), errorOfZero),
        ];
        return new("The singular MDP", Description, claims)
        {
            Trials = trials,
            Controls = controls,
            Figures = () => Draw(trials, controls.First()),
        };
    }

    private static IEnumerable<Figure?> Draw(Trial[] trials, Trial control)
    {
        IEnumerable<string> names = Scales.Select(scale => Invariant($"singular-{scale}"));
        IEnumerable<(string Name, Trial Trial)> named = names.Zip(trials).Append(("singular-short", control));
        return named.SelectMany(each => each.Trial.Figures(each.Name, $" at {each.Trial.Label}"));
    }

    private static Trial[] RunAtEachScale(TrialRunner runner, bool isShort)
    {
        Trial RunAt(double scale)
        {
            var options = new StandardProblemOptions { StartScale = scale, ShortEigenvector = isShort };
            string label = Invariant($"scale {scale}{(isShort ? ", short" : "")}");
            ExperimentResult result = runner.Run("singular", runs: 30, withCurves: true, options);
            return new(label, result, PaperRow: Invariant($"singular {scale}"));
        }

        return Array.ConvertAll(Scales, RunAt);
    }

    /// <summary>Levene's test in pairs: each run's distance from its setting's mean error.</summary>
    private static Claim VariesLess(Trial[] trials)
    {
        static IEnumerable<double> Deviations(SettingResult result)
        {
            double mean = Trial.MeanError(result);
            return result.Records.Select(run => run.IsFinished ? Math.Abs(run.Final(Trial.Error) - mean) : double.NaN);
        }

        static IEnumerable<double> Gaps(Trial trial) =>
            Deviations(trial[Gtd2]).Zip(Deviations(trial[LargeC]), (theirs, ours) => theirs - ours);
        Verdict[] verdicts = [.. trials.Select(Gaps).Select(Verdicts.OfGaps)];
        return Verdicts.Tally("R-GTD with c = 1 varies less from run to run than GTD2.", verdicts);
    }

    private static Claim SuppressesTheNullSpace(Trial smallStart, Trial largeStart)
    {
        double growth = Trial.MeanError(largeStart[LargeC]) / Trial.MeanError(smallStart[LargeC]);
        return new(
            "R-GTD suppresses the null-space component whatever its size (ten times the start at most doubles the "
            + "error, as in the paper's table).",
            growth <= 2,
            Invariant($"With c = 1 the error grows {growth:F1} times."));
    }

    /// <summary>
    /// θ* is near 0 here, so a rule that only shrinks its weights would also seem to converge from a large start.
    /// </summary>
    private static Claim ConvergesTowardTheTruth(Trial trial, double errorOfZero)
    {
        double bias = trial[LargeC].AtFixedPoint(Trial.Error)!.Value;
        return new(
            "R-GTD converges toward θ* (its fixed point is ten times nearer θ* than θ = 0 is).",
            bias < Near * errorOfZero,
            $"With c = 1 its fixed point is {Show.Digits(bias)} from θ*, "
            + $"and θ = 0 is {Show.Digits(errorOfZero)} from it.");
    }
}

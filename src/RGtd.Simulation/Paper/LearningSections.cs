using static RGtd.Simulation.Contender;

namespace RGtd.Simulation;

/// <summary>The paper's experiments with learning curves, each with the claims that the paper makes of it.</summary>
internal static class LearningSections
{
    public static ReproductionSection Nonsingular(TrialRunner runner)
    {
        Trial trial = RunOnce(runner, "random", runs: 30, PaperFigures.Nonsingular);
        var compare = new Comparison(trial);
        Claim[] claims =
        [
            compare.Competitive("R-GTD is comparable to GTD2 (its error is at most a quarter larger).", RGtds, [Gtd2]),
            compare.Descending("A larger c gives a lower error.", [SmallC, MiddleC, LargeC]),
            compare.Lower("R-GTD with c = 1 has the lowest error.", [LargeC], than: Baselines),
        ];
        const string Description = "100 states, 10 actions, 10 features and γ = 0.9. The weights start uniform on [0, 1].";
        return Section("nonsingular", "The nonsingular MDP", Description, [trial], claims);
    }

    public static ReproductionSection Singular(TrialRunner runner)
    {
        Trial RunAt(double scale, (double, double)[] paper)
        {
            FiniteProblem problem = StandardProblems.Create("singular", new() { StartScale = scale });
            return new(Invariant($"scale {scale}"), runner.RunWithCurves(problem, runs: 30), paper);
        }

        Trial[] trials = [.. PaperFigures.Scales.Zip(PaperFigures.Singular, RunAt)];
        var compare = new Comparison(trials);
        Claim[] claims =
        [
            compare.Lower("R-GTD has a lower error than every baseline, at every scale.", RGtds, than: Baselines),
            compare.Lower("Ridge has a lower error than GTD2 and TDRC.", [Ridge], than: [Gtd2, Tdrc]),
            VariesLess(trials),
            SuppressesTheNullSpace(smallStart: trials.First(), largeStart: trials.Last()),
            ConvergesTowardTheTruth(trials.First()),
        ];
        const string Description = "The same recipe with γ = 0.99, skewed state weights, and the first feature moved "
            + "until M is singular. The weights start in M's null space, at three scales. 30 runs.";
        return Section("singular", "The singular MDP", Description, trials, claims);
    }

    public static ReproductionSection Baird(TrialRunner runner)
    {
        Trial trial = RunOnce(runner, "baird", runs: 30, PaperFigures.Baird);
        int diverged = RGtds.Sum(contender => trial[contender].DivergedRuns);
        Claim[] claims =
        [
            new("R-GTD is stable off-policy.", diverged == 0, Invariant($"{diverged} of its runs diverged.")),
            .. AgainstBaselines(new(trial)),
        ];
        const string Description = "The weights start at the textbook's (1, 1, 1, 1, 1, 1, 10, 1), since the paper "
            + "names no start. 8.63 of that lies in the null space of the features, where only ridge moves, so the "
            + "paper's errors cannot come from this start.";
        return Section("baird", "Baird's counterexample", Description, [trial], claims);
    }

    public static ReproductionSection OnFrozenLake(TrialRunner runner)
    {
        Trial trial = RunOnce(runner, "frozen-lake", runs: 5, PaperFigures.FrozenLake);
        var compare = new Comparison(trial);
        Claim[] claims =
        [
            .. AgainstBaselines(compare),
            compare.Lower("Ridge has the lowest error.", [Ridge], than: [Gtd2, Tdrc, .. RGtds]),
        ];
        const string Description = "The 4 × 4 map with tabular features and γ = 0.99. The target is greedy after "
            + "Q-learning, and the behavior is ε-greedy with ε = 0.2. The weights start uniform on [0, 1].";
        return Section("frozen-lake", "Frozen Lake", Description, [trial], claims);
    }

    private static Trial RunOnce(TrialRunner runner, string problem, int runs, (double, double)[] paper) =>
        new(Invariant($"{runs} runs"), runner.RunWithCurves(StandardProblems.Create(problem), runs), paper);

    private static Claim[] AgainstBaselines(Comparison compare) =>
    [
        compare.Lower("R-GTD has a lower error than GTD2 and TDRC.", RGtds, than: [Gtd2, Tdrc]),
        compare.Competitive(
            "R-GTD with c = 1 is competitive with ridge (its error is at most a quarter larger).", [LargeC], [Ridge]),
    ];

    private static Claim VariesLess(Trial[] trials)
    {
        static double Spread(SettingResult result) =>
            result.Final(Trial.Error)?.StandardDeviation ?? double.PositiveInfinity;

        int steadier = trials.Count(trial => Spread(trial[LargeC]) < Spread(trial[Gtd2]));
        return new(
            "R-GTD varies less from run to run than GTD2.",
            steadier == trials.Length,
            Invariant($"With c = 1 its standard deviation is the smaller at {steadier} of {trials.Length} scales."));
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

    private static Claim ConvergesTowardTheTruth(Trial trial)
    {
        double bias = trial[LargeC].AtFixedPoint(Trial.Error)!.Value;
        return new(
            "R-GTD converges toward θ*.",
            bias < 0.1 * Trial.MeanError(trial[LargeC]),
            $"With c = 1 it converges to a point {Plots.Number(bias)} from θ*; the claim is taken to hold if that is "
            + "under a tenth of its final error at scale 100.");
    }

    private static ReproductionSection Section(string name, string title, string description, Trial[] trials, Claim[] claims)
    {
        IEnumerable<string>[] table = Trial.Table(["", .. All.Select(contender => contender.Label)], trials);
        return new(title, description, table, claims)
        {
            Trials = trials,
            Figures = () => trials.SelectMany(trial => Figures(name, trial, isAlone: trials.Length == 1)),
        };
    }

    private static Figure?[] Figures(string section, Trial trial, bool isAlone)
    {
        (string Label, SettingResult Result)[] series = [.. All.Select(contender => (contender.Label, trial[contender]))];
        string file = isAlone ? section : $"{section}-{trial.Label.Split(' ').Last()}";
        string subject = isAlone ? "" : $" at {trial.Label}";
        return
        [
            Plots.Curves($"{file}-curves", series, Trial.Error, subject),
            Plots.Boxes($"{file}-final", series, Trial.Error, subject),
        ];
    }
}

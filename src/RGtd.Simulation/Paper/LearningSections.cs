using static RGtd.Simulation.PaperSetting;

namespace RGtd.Simulation;

/// <summary>The paper's experiments of one trial each, with the claims that the paper makes of it.</summary>
internal static class LearningSections
{
    // The paper says "comparable" and "competitive" without a number.
    private const double Competitive = 1.25;
    private const string AtMost = "(its error is at most a quarter larger)";

    public static ReproductionSection Nonsingular(TrialRunner runner)
    {
        const string Description =
            "100 states, 10 actions, 10 features and γ = 0.9. The weights start uniform on [0, 1].";
        Trial[] trials = RunOnce(runner, "random", runs: 30);
        Verdict[] overC = [trials[0].Compare(MiddleC, SmallC), trials[0].Compare(LargeC, MiddleC)];
        Claim[] claims =
        [
            trials.Lower($"R-GTD is comparable to GTD2 {AtMost}.", RGtds, [Gtd2], Competitive),
            Verdicts.Tally("A larger c gives a lower error.", overC),
            trials.Lower("R-GTD with c = 1 has the lowest error.", [LargeC], than: Baselines),
        ];
        return Section("nonsingular", "The nonsingular MDP", Description, trials, claims);
    }

    public static ReproductionSection Baird(TrialRunner runner)
    {
        const string Description = "The weights start at the textbook's (1, 1, 1, 1, 1, 1, 10, 1), since the paper "
            + "names no start. 8.63 of that lies in the null space of the features, where only ridge moves, so the "
            + "paper's errors cannot come from this start.";
        Trial[] trials = RunOnce(runner, "baird", runs: 30);
        Claim[] claims = [IsStable(trials[0]), .. AgainstBaselines(trials)];
        return Section("baird", "Baird's counterexample", Description, trials, claims);
    }

    public static ReproductionSection OnFrozenLake(TrialRunner runner)
    {
        const string Description = "The 4 × 4 map with tabular features and γ = 0.99. The target is greedy after "
            + "Q-learning, and the behavior is ε-greedy with ε = 0.2. The weights start uniform on [0, 1].";
        Trial[] trials = RunOnce(runner, "frozen-lake", runs: 5);
        Claim ofRidge = trials.Lower("Ridge has the lowest error.", [Ridge], than: [Gtd2, Tdrc, .. RGtds]);
        return Section("frozen-lake", "Frozen Lake", Description, trials, [.. AgainstBaselines(trials), ofRidge]);
    }

    private static Trial[] RunOnce(TrialRunner runner, string problem, int runs) =>
        [new(Invariant($"{runs} runs"), runner.Run(problem, runs, withCurves: true), PaperRow: problem)];

    private static Claim[] AgainstBaselines(Trial[] trials) =>
    [
        trials.Lower("R-GTD has a lower error than GTD2 and TDRC.", RGtds, than: [Gtd2, Tdrc]),
        trials.Lower($"R-GTD with c = 1 is competitive with ridge {AtMost}.", [LargeC], [Ridge], Competitive),
    ];

    /// <summary>With the same steps TD diverges, so this is a test that a rule can fail.</summary>
    private static Claim IsStable(Trial trial)
    {
        ClosedForm form = Solver.Solve(StandardProblems.Create("baird")).ClosedForm;
        double RateOf(Algorithm algorithm) => form.Dynamics(algorithm).ConvergenceRate;
        double slowest = RGtds.Min(setting => RateOf(trial[setting].Setting.Algorithm));
        int diverged = RGtds.Sum(setting => trial[setting].DivergedRuns);
        string evidence = Invariant($"{diverged} of its runs diverged. ")
            + $"Its expected update contracts at a rate of at least {Show.Digits(slowest, 2)}, "
            + $"where TD's has the rate {Show.Digits(RateOf(Algorithm.Td()), 2)}.";
        return new("R-GTD is stable off-policy.", diverged == 0 && slowest > 0, evidence);
    }

    private static ReproductionSection Section(
        string name, string title, string about, Trial[] trials, Claim[] claims) =>
        new(title, about, [.. claims]) { Trials = trials, Figures = () => trials[0].Figures(name) };
}

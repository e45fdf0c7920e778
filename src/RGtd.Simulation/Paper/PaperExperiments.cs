namespace RGtd.Simulation;

/// <summary>The paper's sampled experiments, each with the claims that the paper makes of it.</summary>
internal sealed class PaperExperiments(Func<Experiment, ExperimentResult> run)
{
    private const int Gtd2 = 0, Tdrc = 1, Ridge = 2, Weakest = 3, Middle = 4, Strongest = 5;

    // The paper says "comparable" and "competitive" without a number.
    private const double Competitive = 1.25;

    private static readonly string[] Labels = ["GTD2", "TDRC", "Ridge", "R-GTD c=0.2", "R-GTD c=0.4", "R-GTD c=1"];
    private static readonly int[] RGtds = [Weakest, Middle, Strongest];
    private static readonly SettingGrid Six = new() { Algorithms = ["gtd2", "tdrc", "ridge", "rgtd"], C = [0.2, 0.4, 1], Importances = [Importance.Next] };

    public ReproductionSection Nonsingular()
    {
        Trial[] trials = [Run("30 runs", "random", new(), 30, PaperFigures.Nonsingular)];
        return Section("nonsingular", "The nonsingular MDP", "100 states, 10 actions, 10 features and γ = 0.9. The weights start uniform on [0, 1].", trials,
        [
            Lower("R-GTD is comparable to GTD2 (its error is at most a quarter larger).", trials, RGtds, [Gtd2], Competitive),
            Comparison.Lower("A larger c gives a lower error.", [(trials[0][Middle], trials[0][Weakest]), (trials[0][Strongest], trials[0][Middle])]),
            Lower("R-GTD with c = 1 has the lowest error.", trials, [Strongest], [Gtd2, Tdrc, Ridge]),
        ]);
    }

    public ReproductionSection Singular()
    {
        Trial[] trials = [.. PaperFigures.Scales.Zip(PaperFigures.Singular, (scale, paper) => Run(Invariant($"scale {scale}"), "singular", new() { StartScale = scale }, 30, paper))];
        double growth = trials[^1].Mean(Strongest) / trials[0].Mean(Strongest);
        double Spread(Trial trial, int setting) => trial[setting].Final(Metric.ParameterError)?.StandardDeviation ?? double.PositiveInfinity;
        int steadier = trials.Count(trial => Spread(trial, Strongest) < Spread(trial, Gtd2));
        return Section("singular", "The singular MDP", "The same recipe with γ = 0.99, skewed state weights, and the first feature moved until M is singular. The weights start in M's null space, at three scales. 30 runs.", trials,
        [
            Lower("R-GTD has a lower error than every baseline, at every scale.", trials, RGtds, [Gtd2, Tdrc, Ridge]),
            Lower("Ridge has a lower error than GTD2 and TDRC.", trials, [Ridge], [Gtd2, Tdrc]),
            new("R-GTD varies less from run to run than GTD2.", steadier == trials.Length, Invariant($"With c = 1 its standard deviation is the smaller at {steadier} of {trials.Length} scales.")),
            new("R-GTD suppresses the null-space component whatever its size (ten times the start at most doubles the error, as in the paper's table).", growth <= 2, Invariant($"With c = 1 the error grows {growth:F1} times.")),
            new("R-GTD converges toward θ*.", trials[0][Strongest].AtFixedPoint(Metric.ParameterError) < 0.1 * trials[0].Mean(Strongest),
                Invariant($"With c = 1 it converges to a point {Plots.Number(trials[0][Strongest].AtFixedPoint(Metric.ParameterError)!.Value)} from θ*; the claim is taken to hold if that is under a tenth of its final error at scale 100.")),
        ]);
    }

    public ReproductionSection Baird()
    {
        Trial[] trials = [Run("30 runs", "baird", new(), 30, PaperFigures.Baird)];
        int diverged = RGtds.Sum(setting => trials[0][setting].DivergedRuns);
        return Section("baird", "Baird's counterexample", "The weights start at the textbook's (1, 1, 1, 1, 1, 1, 10, 1), since the paper names no start. 8.63 of that lies in the null space of the features, where only ridge moves, so the paper's errors cannot come from this start.", trials,
            [new("R-GTD is stable off-policy.", diverged == 0, Invariant($"{diverged} of its runs diverged.")), .. AgainstBaselines(trials)]);
    }

    public ReproductionSection FrozenLake()
    {
        Trial[] trials = [Run("5 runs", "frozen-lake", new(), 5, PaperFigures.FrozenLake)];
        return Section("frozen-lake", "Frozen Lake", "The 4 × 4 map with tabular features and γ = 0.99. The target is greedy after Q-learning, and the behavior is ε-greedy with ε = 0.2. The weights start uniform on [0, 1].", trials,
            [.. AgainstBaselines(trials), Lower("Ridge has the lowest error.", trials, [Ridge], [Gtd2, Tdrc, .. RGtds])]);
    }

    public ReproductionSection Condition()
    {
        Trial[][] byScale =
        [
            .. PaperFigures.Scales.Zip(PaperFigures.Condition, (scale, table) => PaperFigures.ConditionNumbers.Zip(table, (kappa, paper) =>
                Run(Invariant($"scale {scale}, κ = {kappa}"), "singular", new() { StartScale = scale, ConditionNumber = kappa }, 5, paper)).ToArray()),
        ];
        Trial[] trials = [.. byScale.SelectMany(row => row)];
        return new("The condition-number sweep", "The singular MDP's first feature stops short of the root, at ten condition numbers κ of M. The weights start along M's last singular vector. 5 runs.", Table(trials),
        [
            Lower("R-GTD with c = 1 has the lowest error at every condition number.", trials, [Strongest], [Gtd2, Tdrc, Ridge]),
            Lower("Its advantage remains at the largest condition number.", [.. byScale.Select(row => row[0])], [Strongest], [Gtd2, Tdrc, Ridge]),
        ])
        {
            Trials = trials,
            Figures = () => PaperFigures.Scales.Zip(byScale, (scale, row) => Plots.Sensitivity(
                Invariant($"condition-{scale}"), "Condition number of M",
                [.. Labels.Select((label, setting) => (label, PaperFigures.ConditionNumbers.Zip(row, (kappa, trial) => (kappa, trial[setting])).ToArray()))],
                Metric.ParameterError, Invariant($" at scale {scale}"))),
        };
    }

    public ReproductionSection Sensitivity()
    {
        var grid = new SettingGrid { Algorithms = ["rgtd"], C = [.. PaperFigures.SensitivityC.Cast<double?>()] };
        (string Name, StandardProblemOptions Options, int Runs)[] problems = [("random", new(), 30), ("singular", new() { StartScale = 1000 }, 30), ("baird", new(), 30), ("frozen-lake", new(), 5)];
        Trial[] trials = [.. problems.Zip(PaperFigures.Sensitivity, (problem, paper) => Run(problem.Name, problem.Name, problem.Options, problem.Runs, paper, grid))];
        Claim Best(Trial trial)
        {
            int[] ranked = [.. Enumerable.Range(0, PaperFigures.SensitivityC.Length).OrderBy(trial.Mean)];
            static bool Inside(int i) => PaperFigures.SensitivityC[i] is >= 1 and <= 4;
            Claim claim = Comparison.Lower($"On {trial.Label}, the best c is between 1 and 4.", [(trial[ranked.First(Inside)], trial[ranked.First(i => !Inside(i))])]);
            return new(claim.Statement, claim.Verdict, Invariant($"The least mean error is at c = {PaperFigures.SensitivityC[ranked[0]]}."));
        }

        return new("The sensitivity to c", "R-GTD on the four problems, with the run counts of their own sections, and the singular MDP at scale 1000. These errors are transients: they say how fast each c forgets the start, not how good its fixed point is.",
            [["Problem", .. PaperFigures.SensitivityC.Select(c => Invariant($"c={c}"))], .. trials.Select(trial => trial.Row())], trials.Select(Best))
        {
            Trials = trials,
            Figures = () => trials.Select(trial => Plots.Sensitivity(
                $"sensitivity-{trial.Label}", "c", [("R-GTD", [.. PaperFigures.SensitivityC.Zip(trial.Result.Results)])], Metric.ParameterError, $" on {trial.Label}")),
        };
    }

    private static Claim[] AgainstBaselines(Trial[] trials) =>
    [
        Lower("R-GTD has a lower error than GTD2 and TDRC.", trials, RGtds, [Gtd2, Tdrc]),
        Lower("R-GTD with c = 1 is competitive with ridge (its error is at most a quarter larger).", trials, [Strongest], [Ridge], Competitive),
    ];

    private static Claim Lower(string statement, Trial[] trials, int[] lows, int[] highs, double allowance = 1) =>
        Comparison.Lower(statement, from trial in trials from low in lows from high in highs select (trial[low], trial[high]), allowance);

    private static IEnumerable<string>[] Table(Trial[] trials) => [["", .. Labels], .. trials.Select(trial => trial.Row())];

    private static ReproductionSection Section(string name, string title, string description, Trial[] trials, Claim[] claims) => new(title, description, Table(trials), claims)
    {
        Trials = trials,
        Figures = () => trials.SelectMany(trial =>
        {
            (string, SettingResult)[] series = [.. Labels.Zip(trial.Result.Results)];
            (string file, string subject) = trials.Length == 1 ? (name, "") : ($"{name}-{trial.Label.Split(' ')[^1]}", $" at {trial.Label}");
            return (Figure?[])[Plots.Curves($"{file}-curves", series, Metric.ParameterError, subject), Plots.Boxes($"{file}-final", series, Metric.ParameterError, subject)];
        }),
    };

    private Trial Run(string label, string problem, StandardProblemOptions options, int runs, (double, double)[] paper, SettingGrid? grid = null)
    {
        // The sweeps show final errors only, and need no fine curves.
        int recordEvery = grid is null && options.ConditionNumber is null ? 500 : 10_000;
        return new(label, run(new(StandardProblems.Create(problem, options)) { Grid = grid ?? Six, Runs = runs, RecordEvery = recordEvery }), paper);
    }
}

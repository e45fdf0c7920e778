namespace RGtd.Tests;

[TestClass]
public sealed class LogTests
{
    [TestMethod]
    [DataRow(3, Importance.All)]
    [DataRow(13, Importance.Next)]
    [TestCategory("Simd")]
    public void ALogsLimitIsLstd(int size, Importance importance)
    {
        var rows = new RandomRows(size, 3000);
        (Matrix m, Matrix gram, Column b) = (Matrix.Build.Dense(size, size), Matrix.Build.Dense(size, size), Column.Build.Dense(size));
        rows.Feed((features, reward, next, ratio, terminated) =>
        {
            Column phi = Column.Build.Dense(features);
            m += phi.OuterProduct(((terminated ? 0 : 0.9 * ratio) * Column.Build.Dense(next)) - ((importance == Importance.All ? ratio : 1) * phi));
            (gram, b) = (gram + phi.OuterProduct(phi), b + (ratio * reward * phi));
        });
        Solution solution = Solver.SolveLog(TransitionLog.FromBatch(size, rows.Batch()), 0.9, new() { C = 2, Importance = importance });
        Expect.Close(m.Solve(-b), solution.ClosedForm.Limit, 1e-12);
        Expect.Close(((m.Transpose() * gram.Inverse() * m) + (gram / 2)).Solve(-(m.Transpose() * gram.Inverse() * b)), solution.SaddlePoint.Weights, 1e-12);
    }

    [TestMethod]
    public void FeatureColumnsATableAndOneHotStatesGiveTheSameAnswers()
    {
        using var scratch = new Scratch();
        LogSampler.Write(Sample.Problem("walk-tabular"), scratch["log.csv"], 5000, sampling: Sampling.Trajectory);
        string table = scratch.Write("features.csv", string.Concat(Enumerable.Range(0, 5).Select(s => string.Join(',', SmallProblems.OneHot(5, s)) + "\n")));
        double[] Answers(LogOptions options)
        {
            using LogFile log = LogFile.Open(scratch["log.csv"], options);
            Solution solution = Solver.SolveLog(log, 1);
            LearnResult learned = LogLearner.Learn(log, 1, new() { Grid = new() { Algorithms = ["tdrc"], StepSizes = [StepSize.Constant(0.01)] }, Epochs = 2 }).Results[0];
            return [.. solution.SaddlePoint.Weights, solution.StartValue!.Estimate, solution.StartValue.Low!.Value, .. learned.State.Weights, learned.StartValue!.Value];
        }

        Expect.Close(Answers(new()), Answers(new() { FeatureTable = table }), 1e-10);
        Expect.Close(Answers(new()), Answers(new() { StateCount = 5, Columns = new Dictionary<string, string> { ["phi"] = "" } }), 1e-10);
    }

    [TestMethod]
    public void OnSingularLogsAutoStaysNearTheLimitWhereLstdScatters()
    {
        using var scratch = new Scratch();
        FiniteProblem problem = Sample.Problem("singular.json");
        double[] limit = Sample.Json("reference/singular.expected.json")["limit"].Numbers();
        double Miss(IEnumerable<double> theta) => Math.Sqrt(theta.Zip(limit, (a, b) => (a - b) * (a - b)).Sum());
        Solution[] solutions = [.. Enumerable.Range(1, 20).Select(seed => Solve(scratch, problem, 20_000, seed, Sampling.Iid))];

        Assert.IsLessThan(0.2 * Miss([0, 0, 0]), solutions.Max(solution => Miss(solution.SaddlePoint.Weights)));
        Assert.IsGreaterThan(Miss([0, 0, 0]), solutions.Select(solution => Miss(solution.ClosedForm.Limit)).Order().ElementAt(10));
        Array.ForEach(solutions, solution => Expect.Warning(solution.Warnings, "cannot be told from zero"));
        Assert.IsTrue(solutions.All(solution => solution.ClosedForm is { Rank: 2, IsSingular: true }));
    }

    [TestMethod]
    public void ASmallSigmaThatTheLogDeterminesIsKept()
    {
        using var scratch = new Scratch();
        var problem = new FiniteProblem(new() { Discount = 0.999, Edges = [new(0, 0, 0, 0.5, 1), new(0, 0, 1, 0.5, 1), new(1, 0, 0, 1, 1)] });
        Expect.Close([1000, 1000], Solve(scratch, problem, 2000, 1, Sampling.Trajectory).SaddlePoint.Weights, 0.002);
    }

    [TestMethod]
    public void TheIntervalCoversTheTrueValueAboutAsOftenAsItSays()
    {
        using var scratch = new Scratch();
        FiniteProblem problem = Sample.Problem("walk-tabular");
        StartValue[] starts = [.. Enumerable.Range(0, 100).Select(seed => Solve(scratch, problem, 2000, seed, Sampling.Trajectory).StartValue!)];

        // The gambler's ruin: the walk ends on the right with probability 1/(1 + (2/3)³).
        double truth = (2 / (1 + Math.Pow(2.0 / 3, 3))) - 1;
        Assert.IsInRange(88, 99, starts.Count(start => start.Low <= truth && truth <= start.High));
        Assert.AreEqual(starts[3].Low, Solve(scratch, problem, 2000, 3, Sampling.Trajectory).StartValue!.Low);
    }

    [TestMethod]
    public void WithManyFeaturesTheIntervalIsAsWideAsTheStandardErrorSays()
    {
        // One-step episodes with rewards of variance 1/3: the start value is the mean reward.
        var random = new Random(1);
        double[] features = [.. Enumerable.Range(0, 7000).SelectMany(row => SmallProblems.OneHot(70, row % 70))], rewards = [.. Enumerable.Range(0, 7000).Select(_ => (2 * random.NextDouble()) - 1)];
        bool[] yes = [.. rewards.Select(_ => true)];
        StartValue start = Solver.SolveLog(TransitionLog.FromBatch(70, new(features, rewards, features, terminated: yes), yes), 1, new() { C = 1e9 }).StartValue!;
        Assert.AreEqual(rewards.Average(), start.Estimate, 1e-9);
        Assert.AreEqual(1, (start.High - start.Low)!.Value / (2 * 1.96 * Math.Sqrt(1.0 / 3 / 7000)), 0.25);
    }

    [TestMethod]
    public void LeftToItselfLearningConvergesAndItsFlagsRepeatTheResult()
    {
        using var scratch = new Scratch();
        LogSampler.Write(Sample.Problem("boyan"), scratch["log.csv"], 2000, sampling: Sampling.Trajectory);
        var chosen = ToolRun.Of("learn {} --gamma 1 --json", scratch["log.csv"]).Succeeded().Json["results"]!.AsArray().Single()!;
        var repeated = ToolRun.Of($"learn {{}} --gamma 1 --json {chosen["flags"]}", scratch["log.csv"]).Succeeded().Json["results"]![0]!;

        Assert.AreEqual(("rgtd-reduced", true), ((string)chosen["algorithm"]!, (bool)chosen["converged"]!));
        Assert.AreEqual(-24, (double)chosen["startValue"]!["estimate"]!, 0.5);
        Expect.Close(chosen["theta"].Numbers(), repeated["theta"].Numbers(), 1e-10);
    }

    [TestMethod]
    public void LearningWarnsOfWhatWentWrong()
    {
        TransitionLog log = TransitionLog.FromBatch(4, new RandomRows(4, 500).Batch());
        LearnReport report = LogLearner.Learn(log, 0.9, new() { Grid = new() { Algorithms = ["rgtd", "ridge"], C = [0.1], StepSizes = [StepSize.Constant(1e-6), StepSize.Constant(50)] } });
        Expect.Warning(report.Warnings, "rgtd c=0.1 step=1E-06 has not converged");
        Expect.Warning(report.Warnings, "rgtd c=0.1 step=50 diverged");
        Expect.Warning(report.Warnings, "c = 0.1", "heavily shrunk");
        Expect.Warning(report.Warnings, "eta = 0.1", "shrunk");

        LearnReport wide = LogLearner.Learn(TransitionLog.FromBatch(300, new RandomRows(300, 5).Batch()), 0.9, new() { Grid = new() { Algorithms = ["td"], StepSizes = [StepSize.Constant(0.1)] } });
        Expect.Warning(wide.Warnings, "not checked against the closed form");
        Assert.IsNull(wide.Results[0].Converged);
    }

    [TestMethod]
    public void AStartValueThatLagsIsNotCalledConverged()
    {
        // Each episode is in its first state once, and then in the other for 20,000 steps.
        int[] rows = [.. Enumerable.Range(0, 100_000)];
        double[] features = [.. rows.SelectMany(i => SmallProblems.OneHot(2, Math.Sign(i % 20_000)))], next = [.. rows.SelectMany(_ => SmallProblems.OneHot(2, 1))];
        TransitionLog log = TransitionLog.FromBatch(2, new(features, [.. rows.Select(_ => 1.0)], next), [.. rows.Select(i => i % 20_000 == 0)]);
        LearnReport report = LogLearner.Learn(log, 0.9, new() { Grid = new() { Algorithms = ["td"], StepSizes = [StepSize.Constant(0.01)] } });
        Assert.IsLessThan(0.1, report.Results[0].Distance!.Value);
        Expect.Warning(report.Warnings, "has not converged");
    }

    private static Solution Solve(Scratch scratch, FiniteProblem problem, int steps, int seed, Sampling sampling)
    {
        LogSampler.Write(problem, scratch["log.csv"], steps, seed, sampling);
        using LogFile log = LogFile.Open(scratch["log.csv"]);
        return Solver.SolveLog(log, problem.Discount);
    }
}

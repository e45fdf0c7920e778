namespace RGtd.Tests;

[TestClass]
public sealed partial class EngineTests
{
    private static readonly SettingGrid Six = new()
    {
        Algorithms = ["gtd2", "tdrc", "ridge", "rgtd"],
        C = [0.2, 0.4, 1],
        StepSizes = [StepSize.Decaying(1, 30)],
        Importances = [Importance.Next],
    };

    [TestMethod]
    [DataRow("random")]
    [DataRow("singular")]
    [DataRow("regular.json")]
    [DataRow("singular.json")]
    [DataRow("toy.json")]
    [DataRow("toy-rescaled.json")]
    public void LongRunsApproachTheSaddlePointAndAWrongRuleDoesNot(string name)
    {
        FiniteProblem problem = Sample.Problem(name);
        double[] saddle = name.EndsWith(".json", StringComparison.Ordinal)
            ? Sample.Json($"reference/{name[..^5]}.expected.json")["rgtd"]!["theta"].Numbers()
            : [.. Solver.Solve(problem, new() { C = 2 }).SaddlePoint.Weights];
        var grid = new SettingGrid
        {
            Algorithms = ["rgtd", "rgtd-reduced", "gtd2"],
            C = [2],
            StepSizes = [StepSize.Decaying(60, 2000)],
        };
        ExperimentResult result = new Experiment(problem) { Grid = grid, Runs = 32, Steps = 2_000_000 }.Run();

        SettingResult rgtd = result.Of("rgtd");
        SettingResult reduced = result.Of("rgtd-reduced");
        Assert.IsTrue(rgtd.IsNear(saddle, rgtd.Tolerances()));
        Assert.IsTrue(reduced.IsNear(saddle, reduced.Tolerances()));

        // Where M is singular, GTD2 wanders freely, so its own spread would excuse any miss.
        Assert.IsFalse(result.Of("gtd2").IsNear(saddle, rgtd.Tolerances()));
    }

    [TestMethod]
    [DataRow("1/(k+30)")]
    [DataRow("0.005")]
    public void OnBairdTdDivergesAndTheGradientMethodsDoNot(string stepSize)
    {
        var baird = new Experiment(Sample.Problem("baird"));
        SettingGrid grid = new() { Algorithms = Algorithm.Names[..7], C = [1], StepSizes = [StepSize.Parse(stepSize)] };
        ExperimentResult result = (baird with { Grid = grid }).Run();
        SettingResult diverged = Assert.ContainsSingle(result.Results.Where(each => each.DivergedRuns > 0));
        Assert.AreEqual("td", diverged.Setting.Algorithm.ToString());
        Assert.IsNull(diverged.Final(Metric.Rmspbe));
        Expect.Warning(result.Warnings, "td step", "diverged in 30 of 30 runs");

        ExperimentResult oneStep = (baird with { Grid = new() { Algorithms = ["td"] }, Steps = 1 }).Run();
        Expect.Warning(oneStep.Warnings, "td is unstable");
    }

    [TestMethod]
    public void DivergedRunsAreCountedAndLeftOutOfTheMeans()
    {
        SettingGrid grid = new() { Algorithms = ["tdc"], StepSizes = [StepSize.Constant(0.09)] };
        ExperimentResult result = new Experiment(Sample.Problem("baird")) { Grid = grid, Steps = 300, Runs = 64 }.Run();
        SettingResult setting = result.Results[0];
        var finished = Enumerable.Range(0, 64).Select(setting.Weights).Where(theta => !theta.IsEmpty);
        double[] errors = [.. finished.Select(theta => Math.Sqrt(theta.Sum(x => x * x)))];
        Assert.IsInRange(1, 63, setting.DivergedRuns);
        Assert.HasCount(64 - setting.DivergedRuns, errors);

        Summary final = setting.Final(Metric.ParameterError)!;
        Expect.Close([errors.Average(), errors.Max()], [final.Mean, final.Maximum], 1e-12);
        Expect.Warning(result.Warnings, "cover only the other");
    }

    [TestMethod]
    public void MetricsAndSummariesFollowTheirDefinitions()
    {
        Chain chain = RandomProblems.Chain(Kind.Regular, 1);
        Solution solution = chain.Solve(2);
        var problem = new FiniteProblem(chain.Definition);
        var experiment = new Experiment(problem) { Grid = new() { C = [2] }, Runs = 1, Steps = 25, RecordEvery = 10 };
        SettingResult result = experiment.Run().Results[0];

        Column theta = Column.Build.DenseOfEnumerable(result.Weights(0));
        Column residual = (chain.M * theta) + chain.Drive;
        Column truth = (Matrix.Build.DenseIdentity(chain.R.Count) - (Chain.Gamma * chain.P)).Solve(chain.R);
        Column projected = chain.B.Solve(chain.Phi.Transpose() * chain.D.PointwiseMultiply(truth));
        double parameterError = (theta - projected).L2Norm();
        double valueError = chain.Norm(chain.Values(theta) - truth);
        double rmspbe = Math.Sqrt(residual * chain.B.Solve(residual));
        double distance = chain.Norm(chain.Values(theta) - chain.Values(solution.SaddlePoint.Weights));
        IEnumerable<double> finals = Enum.GetValues<Metric>()[..4].Select(metric => result.Final(metric)!.Mean);
        Expect.Close([parameterError, valueError, rmspbe, distance], finals, 1e-12);

        var curve = result.Curve(Metric.Rmspbe);
        Expect.Identical([0, 10, 20, 25], curve.Select(point => (double)point.Step));
        Assert.AreEqual(curve.Average(point => point.Summary.Mean), result.Average(Metric.Rmspbe)!.Mean, 1e-15);
    }

    [TestMethod]
    public void ASummaryHasNumPysMomentsAndQuartiles()
    {
        var summary = new Summary([10, 1, 3, 2]);
        Assert.AreEqual(4, summary.Mean);
        Assert.AreEqual(Math.Sqrt(50.0 / 3), summary.StandardDeviation, 1e-14);
        Expect.Identical([1, 10], [summary.Minimum, summary.Maximum]);
        Expect.Close([1.75, 2.5, 4.75], [summary.LowerQuartile, summary.Median, summary.UpperQuartile], 1e-15);
    }

    [TestMethod]
    [DataRow("td", "2^-5", 1, 0.0605)]
    [DataRow("tdc", "2^-4", 1, 0.0752)]
    [DataRow("gtd2", "2^-5", 8, 0.0900)]
    public void TheRandomWalkMatchesGhiassianEtAl(string algorithm, string stepSize, double ratio, double published)
    {
        var grid = new SettingGrid { Algorithms = [algorithm], StepSizes = [StepSize.Parse(stepSize)] };
        var experiment = new Experiment(Sample.Problem("walk-tabular"))
        {
            Grid = grid with { StepRatios = [ratio], Importances = [Importance.All] },
            Runs = 200,
            Steps = 3000,
            RecordEvery = 10,
            Sampling = Sampling.Trajectory,
        };
        Assert.AreEqual(published, experiment.Run().Results[0].Average(Metric.Rmspbe)!.Mean, 0.002);
    }

    [TestMethod]
    public void OnRandomMdpsGtd2IsWorstAndRGtdImprovesWithC()
    {
        FinalErrors error = FinalErrors.On("random");

        Assert.IsLessThan(error.Gtd2, error.Tdrc);
        Assert.IsLessThan(error.Gtd2, error.Ridge);
        Assert.IsLessThan(error.Gtd2, error.SmallC);
        Assert.IsLessThan(error.SmallC, error.Tdrc);
        Assert.IsLessThan(error.SmallC, error.Ridge);
        Assert.IsLessThan(error.SmallC, error.MiddleC);
        Assert.IsLessThan(error.MiddleC, error.LargeC);
        Assert.IsLessThan(error.Ridge, error.LargeC);
    }

    [TestMethod]
    public void OnSingularMdpsRGtdBeatsRidgeAndRidgeBeatsTheRest()
    {
        FinalErrors error = FinalErrors.On("singular");

        Assert.IsLessThan(error.Gtd2, error.Ridge);
        Assert.IsLessThan(error.Tdrc, error.Ridge);
        Assert.IsLessThan(error.Ridge, error.SmallC);
        Assert.IsLessThan(error.Ridge, error.MiddleC);
        Assert.IsLessThan(error.Ridge, error.LargeC);
    }

    [TestMethod]
    [DataRow(Sampling.Iid)]
    [DataRow(Sampling.Trajectory)]
    [TestCategory("Simd")]
    public void ARunDependsOnlyOnTheSeedItsNumberAndItsSetting(Sampling sampling)
    {
        static double[] Runs(Experiment experiment)
        {
            RunRecord[] ofLastSetting = experiment.Run().Results[^1].Records;
            return [.. ofLastSetting[..11].SelectMany(run => (double[])[.. run.Weights, .. run.Averages])];
        }

        var experiment = new Experiment(Sample.Problem("frozen-lake"))
        {
            Grid = Six,
            Runs = 37,
            Steps = 1000,
            Seed = 5,
            Sampling = sampling,
            Threads = 1,
        };
        Experiment[] same =
        [
            experiment with { Threads = 2 },
            experiment with { Runs = 11, Threads = 3 },
            experiment with { Kernel = KernelChoice.Generic },
            experiment with { VectorBits = 128 },
            experiment with { Grid = Six with { Algorithms = ["rgtd"], C = [1] } },
        ];
        Array.ForEach(same, other => Expect.Identical(Runs(experiment), Runs(other)));
        CollectionAssert.AreNotEqual(Runs(experiment), Runs(experiment with { Seed = 6 }));
    }

    [TestMethod]
    public void DrawsHaveTheProblemsOwnFrequencies()
    {
        FiniteProblem problem = RandomProblems.Episodic(2, 1);
        const int Draws = 400_000;
        double Expected(Edge edge) =>
            Draws * problem.Distribution[edge.State] * problem.Behavior[edge.State][edge.Action] * edge.Probability;
        foreach (Sampling sampling in Enum.GetValues<Sampling>())
        {
            (var sampler, ulong counter, int state) = (new ProblemSampler(problem, sampling), 1, -1);
            int DrawEdge() => sampler.Step(ref counter, ref state).Edge;
            var counts = Enumerable.Range(0, Draws).CountBy(_ => DrawEdge()).ToDictionary();
            double Term(Edge edge, int index) => Math.Pow(counts[index] - Expected(edge), 2) / Expected(edge);
            double chiSquared = problem.Edges.Select(Term).Sum();

            // With 83 degrees of freedom, 99.9% of draws stay under 129.
            Assert.IsLessThan(129, chiSquared);
        }
    }

    [TestMethod]
    public void MemoryDoesNotGrowWithTheSteps()
    {
        var experiment = new Experiment(Sample.Problem("toy"))
        {
            Grid = new() { C = [1], StepSizes = [StepSize.Constant(0.01)] },
            Runs = 1,
            RecordEvery = 1,
            Threads = 1,
        };
        long Allocated(long steps)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            (experiment with { Steps = steps }).Run();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.IsLessThan(Allocated(4000) + 50_000, Allocated(400_000));
    }

    [TestMethod]
    public void ProgressIsReportedAndCancellationStopsTheRuns()
    {
        using var source = new CancellationTokenSource();
        var endless = new Experiment(Sample.Problem("toy")) { Steps = 1L << 45 };
        Assert.Throws<OperationCanceledException>(() => endless.Run(new Canceller(source), source.Token));
    }

    [TestMethod]
    public void ADeclaredSimulatorRunsOnItsOwnKernel()
    {
        // State 1 ends the episode with reward 1. In state 0 the target stays with probability 0.75, or moves on.
        var grid = new SettingGrid { Algorithms = ["td"], StepSizes = [StepSize.Decaying(20, 100)] };
        var experiment = new Experiment(Corridor.CreateSimulator()) { Grid = grid, Runs = 11, Steps = 50_000 };
        ExperimentResult result = experiment.Run();
        Expect.Close([0.25 * 0.5 / (1 - (0.75 * 0.5)), 1], result.Results[0].MeanWeights, 0.005);
        ExperimentResult onOneThread = (experiment with { Threads = 1, Runs = 12 }).Run();
        Expect.Identical(result.Results[0].Weights(10), onOneThread.Results[0].Weights(10));
        Assert.StartsWith("specialized", result.Kernel);
        Assert.IsNull(result.Results[0].Final(Metric.ParameterError));
        Expect.Refusal<ArgumentException>(() => (experiment with { Sampling = Sampling.Iid }).Run(), "trajectory");
    }

    [TestMethod]
    public void ASimulatorTakesStartWeightsAndReportsAStartValue()
    {
        StepSize[] stillAndMoving = [StepSize.Constant(1e-12), StepSize.Decaying(20, 100)];
        var grid = new SettingGrid { Algorithms = ["td"], StepSizes = stillAndMoving };
        var corridor = new Experiment(Corridor.CreateSimulator());
        var result = (corridor with { Grid = grid, InitialWeights = [7, -3], Runs = 4, Steps = 50_000 }).Run();
        IEnumerable<double> startValues = result.Results.Select(each => each.StartValue!.Mean);

        Expect.Close([7, -3], result.Results[0].MeanWeights, 1e-6);
        Expect.Close([7, 0.2, 0.2], [.. startValues, result.ReferenceStartValue!.Value], 0.01);
        Expect.Refusal<ArgumentException>(() => (corridor with { InitialWeights = [1] }).Run(), "2");
    }

    [TestMethod]
    public void ASimulatorWritesALogThatSolvesToItsValue()
    {
        using var scratch = new Scratch();
        LogSampler.Write(Corridor.CreateSimulator(), scratch["corridor.csv"], steps: 30_000, seed: 2);
        var solved = ToolRun.Of("solve {} --gamma 0.5 --json", scratch["corridor.csv"]).Succeeded().Json;
        Assert.AreEqual(30_000, (int)solved["transitions"]!);
        Assert.AreEqual(0.2, (double)solved["startValue"]!["estimate"]!, 0.01);
    }

    [GtdProblem(Features = 2, Discount = 0.5)]
    private static partial class Corridor
    {
        public static void Encode(in int state, Span<double> features) => features[state] = 1;

        public static int Start(Random random) => random.Next(1);

        public static Outcome<int> Step(in int state, Random random)
        {
            if (state == 1)
            {
                return new(2, 1, Terminated: true);
            }

            return random.NextDouble() < 0.5 ? new(0, 0, Ratio: 1.5) : new(1, 0, Ratio: 0.5);
        }
    }

    /// <summary>The mean final parameter errors of the paper's six settings.</summary>
    private sealed class FinalErrors(ExperimentResult[] results)
    {
        public double Gtd2 => Mean("gtd2");

        public double Tdrc => Mean("tdrc beta=1 importance=next");

        public double Ridge => Mean("ridge eta=0.1");

        public double SmallC => Mean("rgtd c=0.2");

        public double MiddleC => Mean("rgtd c=0.4");

        public double LargeC => Mean("rgtd c=1");

        // Another draw of the MDP moves these errors more than another run does, so the mean is over MDPs too.
        public static FinalErrors On(string problem) => new(
        [
            .. from seed in Enumerable.Range(0, 12)
               let drawn = StandardProblems.Create(problem, new() { Seed = seed })
               select new Experiment(drawn) { Grid = Six, Runs = 8 }.Run(),
        ]);

        private double Mean(string algorithm) => results
            .SelectMany(result => result.Results)
            .Where(result => result.Setting.Algorithm.ToString() == algorithm)
            .Average(result => result.Final(Metric.ParameterError)!.Mean);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}

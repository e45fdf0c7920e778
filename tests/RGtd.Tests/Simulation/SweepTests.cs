using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Experiments with many settings.</summary>
[TestClass]
public sealed class SweepTests
{
    private static readonly StepSize[] Halvings =
        [.. Enumerable.Range(1, 9).Select(i => StepSize.Constant(Math.ScaleB(1, -i)))];

    private static readonly Experiment Sweep = new(Sample.Problem("walk-dependent"))
    {
        Grid = new()
        {
            Algorithms = ["rgtd", "gtd2", "htd", "etd-beta"],
            C = [1, 3],
            TraceDecays = [0, 0.9],
            StepSizes = [StepSize.Constant(4), .. Halvings, StepSize.Decaying(1, 30)],
            StepRatios = [8],
        },
        Runs = 5,
        Steps = 700,
        RecordEvery = 3,
    };

    [TestMethod]
    [TestCategory("Simd")]
    [DataRow("walk-dependent", Precision.Double, 3)]
    [DataRow("walk-dependent", Precision.Single, 7)]
    [DataRow("walk-tabular", Precision.Double, 300)]
    [DataRow("frozen-lake", Precision.Single, 3)]
    public void BothLayoutsGiveTheSameBits(string problem, Precision precision, int recordEvery)
    {
        // So many lanes make tiles of several sizes, which shrink as the largest steps diverge.
        string[] algorithms = [.. Sweep.Grid.Algorithms, "tdrc"];
        var grid = Sweep.Grid with { Algorithms = algorithms, StepRatios = [1, 2, 4, 8], Precision = precision };
        FiniteProblem subject = Sample.Problem(problem);
        var experiment = new Experiment(subject) { Grid = grid, Runs = 5, Steps = 700, RecordEvery = recordEvery };
        ExperimentResult ofSettings = (experiment with { SettingsInLanes = true }).Run();
        ExperimentResult ofRuns = (experiment with { SettingsInLanes = false, Threads = 1 }).Run();
        Assert.Contains(result => result.DivergedRuns == 5, ofSettings.Results);
        Assert.Contains(result => result.DivergedRuns == 0, ofSettings.Results);
        foreach ((RunRecord ours, RunRecord theirs) in Records(ofSettings).Zip(Records(ofRuns)))
        {
            Assert.AreEqual(theirs.Outcome, ours.Outcome);
            CollectionAssert.AreEqual(NumbersOf(theirs).ToArray(), NumbersOf(ours).ToArray());
        }
    }

    [TestMethod]
    [DataRow("baird", 1)]
    [DataRow("frozen-lake", 2)]
    public void SkippingTheStepsThatTheTargetNeverTakesChangesNoBit(string problem, int recordEvery)
    {
        // Only lanes on a shared stream skip. Both target policies are deterministic, so many ratios are 0.
        StepSize[] steps = [StepSize.Constant(0.01)];
        SettingGrid grid = new() { Algorithms = Algorithm.Names, C = [2], TraceDecays = [0, 0.6], StepSizes = steps };
        FiniteProblem subject = Sample.Problem(problem);
        var experiment = new Experiment(subject) { Grid = grid, Runs = 2, Steps = 300, RecordEvery = recordEvery };
        RunRecord[] skipping = [.. Records((experiment with { SettingsInLanes = true }).Run())];
        RunRecord[] plain = [.. Records((experiment with { SettingsInLanes = false }).Run())];
        Assert.IsGreaterThan(50, skipping.Count(run => run.IsFinished));
        foreach ((RunRecord ours, RunRecord theirs) in skipping.Zip(plain))
        {
            CollectionAssert.AreEqual(NumbersOf(theirs).ToArray(), NumbersOf(ours).ToArray());
        }
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ARunHasDivergedOnceItsAuxiliaryWeightsAreAboutToOverflow(bool settingsInLanes)
    {
        // At λ = 1, TDC's θ does not read h. With the one feature 1, h is multiplied by 1 − 0.5 · 22 = −10 at each
        // step.
        var problem = new FiniteProblem(new() { Discount = 0.1, Edges = [new(0, 0, 0, Probability: 1, Reward: 1)] });
        StepSize[] steps = [StepSize.Constant(0.5)];
        SettingGrid grid = new() { Algorithms = ["tdc"], TraceDecays = [1], StepRatios = [22], StepSizes = steps };
        var experiment = new Experiment(problem) { Grid = grid, Runs = 1, SettingsInLanes = settingsInLanes };
        Assert.AreEqual(0, (experiment with { Steps = 280 }).Run().Results[0].DivergedRuns);
        Assert.AreEqual(1, (experiment with { Steps = 300 }).Run().Results[0].DivergedRuns);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(6)]
    [DataRow(10)]
    [DataRow(11)]
    public void TheErrorsAreThoseOfTheWeightsAtEverySize(int features)
    {
        var random = new Random(features);
        FiniteProblem problem = RandomMdpWith(SmallProblems.Table(100, features, (_, _) => random.NextDouble()));
        StepSize[] steps = [.. Enumerable.Range(1, 50).Select(i => StepSize.Constant(i / 1e3))];
        SettingGrid grid = new() { Algorithms = ["tdc"], StepSizes = steps };
        ExperimentResult found = new Experiment(problem) { Grid = grid, Runs = 1, Steps = 11, RecordEvery = 2 }.Run();
        ClosedForm form = Solver.Solve(problem).ClosedForm;
        foreach (SettingResult result in found.Results)
        {
            double rmspbe = Math.Sqrt(2 * form.Mspbe(result.MeanWeights.AsSpan()));
            Assert.AreEqual(rmspbe, result.Final(Metric.Rmspbe)!.Mean, 1e-12);
            Assert.AreEqual(Means(result, Metric.Rmspbe).Average(), result.Average(Metric.Rmspbe)!.Mean, 1e-12);
        }
    }

    [TestMethod]
    public void ZerosAreSkippedAlsoPastTheSixtyFourthFeature()
    {
        double[][] oneHot = SmallProblems.Table(100, 100, (state, feature) => state == feature ? 1 : 0);
        var experiment = new Experiment(RandomMdpWith(oneHot))
        {
            Grid = new() { Algorithms = ["tdc"], TraceDecays = [0, 0.5], StepSizes = [StepSize.Constant(0.1)] },
            Runs = 1,
            Steps = 300,
            Metrics = [Metric.ValueError],
            SettingsInLanes = true,
        };
        ExperimentResult asWritten = (experiment with { Kernel = KernelChoice.Written }).Run();
        foreach ((SettingResult ours, SettingResult theirs) in experiment.Run().Results.Zip(asWritten.Results))
        {
            Assert.HasCount(100, theirs.MeanWeights);
            Expect.Close([.. theirs.MeanWeights], ours.MeanWeights, 1e-12);
        }
    }

    [TestMethod]
    public void DivergenceDependsOnNeitherTheRecordsNorTheMetricsAndGetsOneWarning()
    {
        ExperimentResult often = (Sweep with { RecordEvery = 1, Runs = 24 }).Run();
        Experiment atTheEndsOnly = Sweep with { RecordEvery = 700, Runs = 24, Metrics = [Metric.ParameterError] };
        ExperimentResult seldom = atTheEndsOnly.Run();
        static RunOutcome[] Outcomes(ExperimentResult result) => [.. Records(result).Select(run => run.Outcome)];
        CollectionAssert.AreEqual(Outcomes(often), Outcomes(seldom));
        Assert.ContainsSingle(often.WarningCodes.Where(code => code == "RGTD401"));
        Assert.AreEqual(Metric.ParameterError, seldom.Metrics.Single());
    }

    [TestMethod]
    public void InSinglePrecisionALongSumStaysAccurateAndAStepThatRoundingLosesIsRefused()
    {
        // Such a step moves nothing, so every record is the first. A float could not add up a million of them.
        const string Command = "run boyan --algorithm td --step-size 1e-20 --precision single --steps 1e6";
        ToolRun run = ToolRun.Of($"{Command} --record-every 1 --runs 1 --metrics parameterError --json").Succeeded();
        double length = Math.Sqrt((24 * 24) + (16 * 16) + (8 * 8));
        double average = (double)run.Json["results"]![0]!["average"]!["parameterError"]!["mean"]!;
        Assert.AreEqual(length, average, 1e-5 * length);

        ToolRun lost = ToolRun.Of(Command.Replace("1e-20", "1e-7", StringComparison.Ordinal));
        Assert.AreEqual(2, lost.Code);
        Assert.Contains("too small to register", lost.Error);
    }

    [TestMethod]
    public void ACurveThatWasNotKeptComesFromRepeatingItsRuns()
    {
        SettingResult kept = Sweep.Run().Results[7];
        SettingResult repeated = (Sweep with { MostKeptNumbers = 0 }).Run().Results[7];
        Assert.AreEqual(2 * 4, repeated.Records[0].Curve.Length);
        Expect.Identical(Means(kept, Metric.ValueError), Means(repeated, Metric.ValueError));
    }

    [TestMethod]
    public void RangesAndListsForOneAlgorithmGiveTheirSettingsAndAreRepeated()
    {
        const string OwnLists = "--for tdc:step-ratio=2^0..2^2:2 --for etd-beta:follow-on-decay=0..0.3:0.1";
        const string Run = $"run collision --algorithm td,tdc,etd-beta --step-size 2^-3..2^-2 {OwnLists}";
        JsonNode first = ToolRun.Of($"{Run} --metrics valueError --runs 2 --steps 9 --json").Succeeded().Json;
        JsonNode[] results = [.. first["results"]!.AsArray().Select(result => result!)];
        IEnumerable<double> Values(Range range, string key) => results[range].Select(result => (double)result[key]!);
        Expect.Identical([1, 1, 1, 4, 1, 4], Values(..6, "stepRatio"));
        Expect.Identical([0, 0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3], Values(6.., "followOnDecay"));

        string again = ((string)first["command"]!).Replace("'", "", StringComparison.Ordinal)["rgtd ".Length..];
        Assert.AreEqual(first.ToJsonString(), ToolRun.Of($"{again} --json").Succeeded().Json.ToJsonString());
        Assert.Contains("whole steps", ToolRun.Of("run baird --lambda 0..0.9").Error);
    }

    [TestMethod]
    [DataRow("double")]
    [DataRow("single")]
    public void CollisionHasTheScoresOfAnIndependentProgram(string precision)
    {
        // Each row is the flags of a setting, its score, and that score's standard error.
        IEnumerable<string> lines = File.ReadLines(Sample.Path("reference/collision.csv")).Skip(1);
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        foreach (string[] row in lines.Select(line => line.Split(',')))
        {
            const int Runs = 48;
            const string Measuring = "--steps 20000 --record-every 1 --metrics valueError --json";
            string command = $"run collision {row[0]} --precision {precision} --runs {Runs} {Measuring}";
            JsonNode score = ToolRun.Of(command).Succeeded().Json["results"]![0]!["average"]!["valueError"]!;
            double standardError = double.Hypot((double)score["std"]! / Math.Sqrt(Runs), Number(row[2]));
            Assert.AreEqual(Number(row[1]), (double)score["mean"]!, 4 * standardError, row[0]);
        }
    }

    private static FiniteProblem RandomMdpWith(double[][] features) =>
        new(RandomMdp.Regular(0) with { Features = features, InitialWeights = new double[features[0].Length] });

    private static double[] NumbersOf(RunRecord run) => [.. run.Weights, .. run.Averages, .. run.Curve];

    private static IEnumerable<double> Means(SettingResult result, Metric metric) =>
        result.Curve(metric).Select(point => point.Summary.Mean);

    private static IEnumerable<RunRecord> Records(ExperimentResult experiment) =>
        experiment.Results.SelectMany(result => result.Records);
}

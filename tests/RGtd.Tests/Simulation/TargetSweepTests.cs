using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Sweeps in which several targets learn from one stream.</summary>
[TestClass]
public sealed class TargetSweepTests
{
    private const int Steps = 5000;

    private static readonly FiniteProblem Problem = new(Ring.Definition);

    private static readonly Experiment Sweep = new(Problem)
    {
        Grid = new()
        {
            Algorithms = ["tdc"],
            TraceDecays = [0, 0.7],
            StepSizes = [StepSize.Constant(0.01), StepSize.Decaying(3, 100)],
        },
        Runs = 3,
        Steps = Steps,
        Seed = 5,
        Metrics = [Metric.ValueError],
    };

    /// <summary>The stream is longer than one stretch of the walk, and its step sizes follow its own counter.</summary>
    [TestMethod]
    [TestCategory("Simd")]
    [DataRow(Sampling.Trajectory, 1, KernelChoice.Auto)]
    [DataRow(Sampling.Trajectory, 7, KernelChoice.Generic)]
    [DataRow(Sampling.Trajectory, 50, KernelChoice.Written)]
    [DataRow(Sampling.Iid, 3, KernelChoice.Auto)]
    public void EachTargetLearnsAsAPlainLoopOverTheStreamDoes(Sampling sampling, int recordEvery, KernelChoice kernel)
    {
        SettingGrid grid = sampling == Sampling.Iid ? Sweep.Grid with { TraceDecays = [0] } : Sweep.Grid;
        Experiment experiment = Sweep with { Grid = grid, Runs = 1, Sampling = sampling, RecordEvery = recordEvery, Kernel = kernel };
        int[][] stream = StreamOf(sampling);
        foreach (SettingResult result in experiment.Run().Results)
        {
            (double[] Errors, Column Theta)[] plain = [.. Ring.Targets.Select(target => Tdc(target, result.Setting, stream))];
            double[] means = [.. Enumerable.Range(0, Steps + 1).Select(step => plain.Average(run => run.Errors[step]))];
            AssertHasErrors(means, recordEvery, result);
            foreach (((double[] errors, Column theta), SettingResult part) in plain.Zip(result.Targets))
            {
                AssertHasErrors(errors, recordEvery, part);
                Expect.Close(theta, part.Weights(0), 1e-10, part.Target!);
            }

            Assert.HasCount(3, result.Targets);
            Assert.IsEmpty(result.MeanWeights);
        }
    }

    [TestMethod]
    public void OneTargetAloneOrOnOtherThreadsHasTheSameBits()
    {
        ExperimentResult whole = (Sweep with { Threads = 2 }).Run();
        var back = new Experiment(Problem.TargetNamed("back"))
        {
            Grid = Sweep.Grid,
            Runs = 2,
            Steps = Steps,
            Seed = Sweep.Seed,
            Metrics = Sweep.Metrics,
            Threads = 1,
        };
        foreach ((SettingResult all, SettingResult alone) in whole.Results.Zip(back.Run().Results))
        {
            Expect.Identical(all.Targets[1].Weights(1), alone.Weights(1));
            Expect.Identical([.. all.Targets[1].Records[1].Curve], [.. alone.Records[1].Curve]);
        }
    }

    [TestMethod]
    public void TargetsAndCurvesThatWereNotKeptComeFromRepeatedRuns()
    {
        PreparedExperiment job = Planner.Prepare(Sweep, mostCurveNumbers: 0, progress: null, CancellationToken.None);
        PreparedExperiment lean = job with { Plan = job.Plan with { KeepsTargets = false } };
        RunRecord[][] records = new Scheduler(lean, progress: null, CancellationToken.None).Run(0, Sweep.Runs);
        SettingResult repeated = new ExperimentResult(lean.Plan, lean.KernelNames, records, lean).Results[2];
        SettingResult kept = Sweep.Run().Results[2];

        static double[] Means(SettingResult result) => [.. result.Curve(Metric.ValueError).Select(point => point.Summary.Mean)];
        Assert.HasCount(101, Means(kept.Targets[2]));
        Expect.Identical(Means(kept.Targets[2]), Means(repeated.Targets[2]));
        Expect.Identical(Means(kept.Targets[2]), Means((Sweep with { MostKeptNumbers = 0 }).Run().Results[2].Targets[2]));
        Expect.Identical([kept.Score!.Mean], [repeated.Score!.Mean]);
        Assert.IsEmpty(new ExperimentResult(lean.Plan, lean.KernelNames, records, prepared: null).Results[2].Targets);
    }

    [TestMethod]
    public void ARunDivergesIfAnyTargetDoes()
    {
        // Only the last target has the state with the large feature in its region.
        double[][] features = [.. Ring.Features.Select((_, state) => (double[])[state == 0 ? 100 : 1])];
        TargetDefinition[] targets = [Ring.Targets[0].Definition, Ring.Targets[2].Definition];
        var problem = new FiniteProblem(Ring.Definition with { Features = features, Targets = targets });
        var grid = new SettingGrid(Algorithm.Td()) { StepSizes = [StepSize.Constant(0.05)] };
        SettingResult result = new Experiment(problem) { Grid = grid, Runs = 2, Steps = 2000 }.Run().Results[0];
        Assert.AreEqual((2, 0, 2), (result.DivergedRuns, result.Targets[0].DivergedRuns, result.Targets[1].DivergedRuns));
    }

    [TestMethod]
    public void TheFixedPointsErrorIsTheMeanOfTheTargets()
    {
        double expected = Ring.Targets.Average(target => target.ValueError()(target.TdSolution()));
        Expect.Close([expected], [Sweep.Run().Results[0].AtFixedPoint(Metric.ValueError)!.Value], 1e-9);
    }

    [TestMethod]
    [DataRow("four-rooms", 0.72294)]
    [DataRow("four-rooms-high-variance", 0.70927)]
    public void FourRoomsStartsWithTheErrorOfAnIndependentProgram(string name, double error)
    {
        ExperimentResult result = new Experiment(StandardProblems.Create(name)) { Runs = 1, Steps = 1 }.Run();
        Assert.AreEqual(error, result.Results[0].Curve(Metric.ValueError)[0].Summary.Mean, 5e-6);
    }

    [TestMethod]
    public void FourRoomsHasTheScoresOfAnIndependentProgram()
    {
        // Each row is a problem with the flags of a setting, its score, and that score's standard error.
        string[][] rows = [.. File.ReadLines(Sample.Path("reference/rooms.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.HasCount(5, rows);
        foreach (string[] row in rows)
        {
            string command = $"run {row[0]} --runs 50 --steps 50000 --record-every 1 --metrics valueError --json";
            JsonNode score = ToolRun.Of(command).Succeeded().Json["results"]![0]!["average"]!["valueError"]!;
            double standardError = double.Hypot((double)score["standardError"]!, Number(row[2]));
            Assert.AreEqual(Number(row[1]), (double)score["mean"]!, 4 * standardError, row[0]);
        }
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>The state, action and next state of each step of run 0, from the same walk without any targets.</summary>
    private static int[][] StreamOf(Sampling sampling)
    {
        using var scratch = new Scratch();
        LogSampler.Write(new FiniteProblem(Ring.Definition with { Targets = [] }), scratch["log.csv"], Steps, Sweep.Seed, sampling);
        IEnumerable<string[]> rows = File.ReadLines(scratch["log.csv"]).Skip(1).Select(line => line.Split(','));
        return [.. rows.Select(cells => (int[])[(int)Number(cells[0]), (int)Number(cells[1]), (int)Number(cells[3])])];
    }

    private static void AssertHasErrors(double[] errors, int recordEvery, SettingResult result)
    {
        string context = $"{result.Setting} {result.Target}";
        double average = errors.Where((_, step) => step % recordEvery == 0 || step == Steps).Average();
        Expect.Close([average], [result.Average(Metric.ValueError)!.Mean], 1e-10, context);

        var curve = result.Curve(Metric.ValueError);
        Assert.IsGreaterThan(100, curve.Length);
        Expect.Close(curve.Select(point => errors[point.Step]), curve.Select(point => point.Summary.Mean), 1e-10, context);
    }

    /// <summary>TDC(λ) on one target: the value error before each step and after the last, and the last θ.</summary>
    private static (double[] Errors, Column Theta) Tdc(Ring.Target target, Setting setting, int[][] stream)
    {
        Func<Column, double> errorOf = target.ValueError();
        double lambda = setting.Algorithm.TraceDecay;
        Column theta = Column.Build.Dense(3), h = theta, trace = theta;
        double decay = 0;
        List<double> errors = [];
        foreach ((int count, int[] step) in stream.Index())
        {
            errors.Add(errorOf(theta));
            (int state, int action, int next) = (step[0], step[1], step[2]);
            if (!target.Has(state))
            {
                continue;
            }

            Column phi = Column.Build.Dense(Ring.Features[state]), nextPhi = Column.Build.Dense(Ring.Features[next]);
            double alpha = setting.StepSize.Scale / Math.Pow(count + setting.StepSize.Offset, setting.StepSize.Power);
            double rho = target.Pi(action) / Ring.Behavior[state][action];
            double onward = target.Has(next) ? target.Gamma * rho : 0;
            double delta = (rho * target.Reward(state, next)) + (onward * (nextPhi * theta)) - (rho * (phi * theta));
            trace = (decay * trace) + phi;
            theta += alpha * ((delta * trace) - (onward * (1 - lambda) * (trace * h) * nextPhi));
            h += alpha * ((delta * trace) - (phi * h * phi));
            decay = onward * lambda;
        }

        return ([.. errors, errorOf(theta)], theta);
    }
}

using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Every rule with traces, against the weights of an independent NumPy implementation.</summary>
[TestClass]
public sealed class TraceTests
{
    // phi (3), next_phi (3), reward, target_prob, behavior_prob, terminated, truncated.
    private static readonly double[][] Rows = Sample.Rows("reference/traces.csv");

    // The reference rows have a cut that no flag marks.
    private static readonly LearnerOptions Clearing = new() { AtGap = Gap.Clear };

    private delegate void Feed(ReadOnlySpan<double> phi, double reward, ReadOnlySpan<double> next, in StepDetails step);

    public static IEnumerable<(int, KernelChoice)> Kernels =>
        from bits in (int[])[128, 256, 512]
        from kernel in (KernelChoice[])[KernelChoice.Specialized, KernelChoice.Generic, KernelChoice.Written]
        select (bits, kernel);

    internal static IEnumerable<(Setting Setting, double[] Theta)> Cases =>
        from pair in Sample.Json("reference/traces.expected.json").AsObject()
        where pair.Key != "settings"
        select (new Setting(AlgorithmOf(pair.Key.Split(' ')), StepSize.Constant(0.05)), pair.Value.Numbers());

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void OneLearnerGivesTheReferenceWeightsThoughItIsSavedMidway(int bits, KernelChoice kernel)
    {
        LearnerOptions options = Clearing with { Kernel = kernel, VectorBits = bits };
        Assert.HasCount(52, Cases);
        foreach ((Setting setting, double[] theta) in Cases)
        {
            var first = new Learner(3, 0.9, setting.Algorithm, setting.StepSize, options);
            FeedRows(first.Update, ..2);
            Learner second = Learner.Resume(first.GetState(), options);
            FeedRows(second.Update, 2..);
            Expect.Close(theta, second.GetState().Weights, 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void LanesOnOneStreamGiveTheReferenceWeights(int bits, KernelChoice kernel)
    {
        // Each case comes last in its group, in a later block than the one that keeps the shared trace.
        IEnumerable<Setting> others =
            from each in Cases
            from lane in Enumerable.Range(1, 9)
            select each.Setting with { StepSize = StepSize.Constant(lane == 1 ? 1e9 : lane / 1000.0) };
        Setting[] settings = [.. others, .. Cases.Select(each => each.Setting)];
        var set = new LearnerSet(3, 0.9, settings, Clearing with { Kernel = kernel, VectorBits = bits });
        FeedRows(set.Update, ..);
        foreach ((int index, (Setting setting, double[] theta)) in Cases.Index())
        {
            Expect.Close(theta, set.GetState((9 * 52) + index).Weights, 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void LanesOnTheirOwnStreamsGiveTheWeightsOfOneLearner(int bits, KernelChoice kernel)
    {
        // The reference rows have a cut that no flag marks, so a simulator plays them up to the first such row.
        static bool EndsOrLeadsTo(double[] row, double[] next) => row[9] + row[10] > 0 || row[3] == next[0];
        int steps = 1 + Rows.Zip(Rows.Skip(1), EndsOrLeadsTo).TakeWhile(isPlayable => isPlayable).Count();
        Assert.Contains(row => row[9] + row[10] > 0, Rows[..(steps - 1)]);
        foreach ((Setting setting, _) in Cases)
        {
            var options = new LearnerOptions { Kernel = kernel, VectorBits = bits };
            var request = new Kernels.KernelRequest(setting.Algorithm, 3, RGtd.Kernels.KernelShape.OwnStreams, options);
            Kernels.LaneBank bank = RGtd.Kernels.KernelPlanner.Plan(request).CreateBank(learners: 9);
            CompilerServices.StepColumn[] columns = Enum.GetValues<CompilerServices.StepColumn>();
            var layout = new LaneLayout(0, 9, bits / 64) { Columns = [.. columns] };
            var samples = new SimulatorSamples(Replay(), 0, layout);
            for (int lane = 0; lane < 9; lane++)
            {
                bank.Load(lane, setting.Algorithm, LearnerState.Initial(setting, 3, 0.9, null).Unscaled());
            }

            for (int step = 0; step < steps; step++)
            {
                double stepSize = 0.05;
                bank.Run(samples.Next(1), ref stepSize, stride: 0);
            }

            var single = new Learner(3, 0.9, setting.Algorithm, setting.StepSize);
            FeedRows(single.Update, ..steps);
            Expect.Close(single.GetState().Weights, bank.Read(8).Vectors[0], 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    [DataRow(128)]
    [DataRow(256)]
    [DataRow(512)]
    public void SinglePrecisionGivesTheReferenceWeightsToSixDigits(int bits)
    {
        IEnumerable<Setting> singles =
            from lane in Enumerable.Range(0, 17)
            from each in Cases
            select each.Setting with { Algorithm = each.Setting.Algorithm with { Precision = Precision.Single } };
        var set = new LearnerSet(3, 0.9, singles, Clearing with { VectorBits = bits });
        FeedRows(set.Update, ..);
        foreach ((int index, (Setting setting, double[] theta)) in Cases.Index())
        {
            double[] found = [.. set.GetState((16 * 52) + index).Weights];
            Expect.Close(theta, found, 1e-6, $"{setting}");
            Expect.Identical(found.Select(weight => (double)(float)weight), found);
        }
    }

    [TestMethod]
    public void SparseLearnersGiveTheReferenceWeightsThroughASavedModel()
    {
        using var scratch = new Scratch();
        int[] indices = [700, 3, 41];
        foreach ((Setting setting, double[] theta) in Cases)
        {
            var learner = new SparseLearner(1000, 0.9, setting.Algorithm, setting.StepSize, Clearing);
            void Update(ReadOnlySpan<double> phi, double reward, ReadOnlySpan<double> next, in StepDetails details) =>
                learner.Update(new(indices, phi), reward, new(indices, next), in details);
            FeedRows(Update, ..2);
            ModelFile.Save(scratch["model.json"], learner.GetState());
            learner = SparseLearner.Resume(ModelFile.Load(scratch["model.json"])[0], Clearing);
            FeedRows(Update, 2..);

            Assert.IsTrue(setting.Algorithm.Variant.Shape.HasSparseForm, $"{setting}");
            Expect.Close(theta, indices.Select(index => learner.GetState().Weights[index]), 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    [TestCategory("Simd")]
    public void TheToolGivesTheReferenceWeights()
    {
        const string Flags = "--gamma 0.9 --step-size 0.05 --step-ratio 2 --c 2 --psi-max 3";
        string lists = $"--lambda 0,0.8 --importance next,all,mixed --algorithm {string.Join(',', Algorithm.Names)}";
        ToolRun run = ToolRun.Of($"learn {{}} {Flags} {lists} --json", Sample.Path("reference/traces.csv"));
        JsonArray results = run.Succeeded().Json["results"]!.AsArray();
        foreach ((Setting setting, double[] theta) in Cases)
        {
            JsonNode result = results.Single(each => (string)each!["algorithm"]! == setting.Algorithm.Name
                && (double)each["traceDecay"]! == setting.Algorithm.TraceDecay
                && (string)each["importance"]! == setting.Algorithm.Importance.ToName())!;
            Expect.Close(theta, result["theta"].Numbers(), 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    public void TheRatioEntersATraceOnceAndWithTheDiscountOfTheStepBefore()
    {
        // The second step has the only reward. Its own discount is 0, since it terminates, and must not touch the
        // trace.
        Learner learner = TdLambda();
        learner.Update([1, 0], 0, [0, 1], ratio: 3);
        learner.Update([0, 1], 1, [0, 0], ratio: 5, terminated: true);
        Expect.Close([5 * 0.9 * 0.5 * 3, 5], learner.GetState().Weights, 1e-12);
    }

    [TestMethod]
    [DataRow("termination")]
    [DataRow("truncation")]
    [DataRow("jump")]
    [DataRow("call")]
    public void NoTraceSurvivesTheEndOfATrajectory(string end)
    {
        Learner learner = TdLambda(end == "jump" ? Clearing : null);
        double[] next = end == "jump" ? [1, 1] : [0, 1];
        var details = new StepDetails { Terminated = end == "termination", Truncated = end == "truncation" };
        learner.Update([1, 0], 0, next, details);
        if (end == "call")
        {
            learner.EndTrajectory();
        }

        learner.Update([0, 1], 1, [0, 0], terminated: true);
        Expect.Identical([0, 1], learner.GetState().Weights);
    }

    [TestMethod]
    [DataRow("s,r,sp\n0,1,1\n1,0,0\n")]
    [DataRow("phi_0,phi_1,r,next_phi_0,next_phi_1\n1,0,1,0,1\n0,1,0,1,0\n")]
    public void NoTraceSurvivesAnEpoch(string log)
    {
        // The last row leads to the first. By hand, an epoch from 0 gives (1.25, 0.5), and the second starts with e =
        // (1, 0).
        using var scratch = new Scratch();
        string command = "learn {} --gamma 0.5 --algorithm td --lambda 1 --step-size 1 --epochs 2 --json";
        JsonNode result = ToolRun.Of(command, scratch.Write("log.csv", log)).Succeeded().Json["results"]![0]!;
        Expect.Close([1.3125, 0.625], result["theta"].Numbers(), 1e-12);
    }

    [TestMethod]
    public void WhatARuleCannotLearnFromIsRefusedOrNamed()
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Enumerable.Range(0, 30).Select(i => $"{i % 3},1,{i % 3},1\n");
        string shuffled = scratch.Write("log.csv", "s,r,sp,rho\n" + string.Concat(rows));
        string Complaints(string flags) => ToolRun.Of($"learn {{}} --gamma 0.5 --lambda 0.5 {flags}", shuffled).Error;
        Assert.Contains("shuffled", Complaints("--algorithm td --step-size 0.1"));
        Assert.Contains("ratio is not enough", Complaints("--algorithm tb"));
        Assert.Contains("iid", ToolRun.Of("run baird --algorithm etd --sampling iid").Error);

        JsonNode emphatic = ToolRun.Of("run boyan --algorithm etd --runs 1 --steps 9 --json").Json;
        Assert.AreEqual("trajectory", (string)emphatic["sampling"]!);
    }

    private static Learner TdLambda(LearnerOptions? options = null) =>
        new(2, 0.9, Algorithm.Td() with { TraceDecay = 0.5 }, StepSize.Constant(1), options);

    private static Algorithm AlgorithmOf(string[] words)
    {
        double? parameter = Algorithm.ParameterNameOf(words[0]) switch { "c" => 2, "psiMax" => 3, _ => null };
        Algorithm algorithm = Algorithm.FromName(words[0], parameter);
        return algorithm with
        {
            Importance = words.Length == 3 ? Enum.Parse<Importance>(words[1], ignoreCase: true) : algorithm.Importance,
            TraceDecay = double.Parse(words[^1], CultureInfo.InvariantCulture),
            StepRatio = 2,
        };
    }

    private static void FeedRows(Feed feed, Range range)
    {
        foreach (double[] row in Rows[range])
        {
            feed(row.AsSpan(0..3), row[6], row.AsSpan(3..6), new()
            {
                TargetProbability = row[7],
                BehaviorProbability = row[8],
                Terminated = row[9] == 1,
                Truncated = row[10] == 1,
            });
        }
    }

    /// <summary>Plays the rows in order, once for each run.</summary>
    private static Simulator Replay()
    {
        var played = new Dictionary<Random, int>();
        double[] Start(Random run) => Rows[played.GetValueOrDefault(run) % Rows.Length][..3];
        Outcome<double[]> Step(in double[] state, Random run)
        {
            double[] row = Rows[(played[run] = played.GetValueOrDefault(run) + 1) - 1];
            return new(row[3..6], row[6], row[7] / row[8], row[9] == 1, row[10] == 1)
            {
                TargetProbability = row[7],
                BehaviorProbability = row[8],
            };
        }

        static void Encode(in double[] state, Span<double> features) => state.CopyTo(features);
        return Simulator.Create<double[]>("replay", 3, 0.9, Encode, Start, Step);
    }
}

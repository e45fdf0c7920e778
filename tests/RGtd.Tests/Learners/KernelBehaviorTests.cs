using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Tests;

/// <summary>The one suite that every rule, shape, width and kernel must pass.</summary>
[TestClass]
[TestCategory("Simd")]
public sealed class KernelBehaviorTests
{
    private static readonly StepSize[] StepSizes = [StepSize.Constant(0.05), StepSize.Decaying(2, 30), StepSize.Decaying(0.5, 100, 0.75)];

    public static IEnumerable<(int, int, KernelChoice)> Kernels =>
        from size in (int[])[1, 2, 3, 4, 7, 8, 9, 10, 13, 17, 32, 45, 64, 100]
        from bits in (int[])[128, 256, 512]
        from kernel in (KernelChoice[])[KernelChoice.Specialized, KernelChoice.Generic]
        where (size <= 64 || kernel == KernelChoice.Generic) && (bits <= HardwareBits || size == 9)
        select (size, bits, kernel);

    private static int HardwareBits => Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void OneLearnerMatchesThePlainRules(int size, int bits, KernelChoice kernel)
    {
        var rows = new RandomRows(size, 300);
        var options = new LearnerOptions { Kernel = kernel, VectorBits = bits, InitialWeights = rows.Features[..size] };
        foreach ((int index, Algorithm algorithm) in PlainLearner.AllAlgorithms.Index())
        {
            var setting = new Setting(algorithm with { StepRatio = 0.5 + (index % 4) }, StepSizes[index % 3]);
            PlainLearner plain = new PlainLearner(setting, size, 0.9).StartingAt(options.InitialWeights);
            Learner batched = new(size, 0.9, setting.Algorithm, setting.StepSize, options), single = new(size, 0.9, setting.Algorithm, setting.StepSize, options);
            rows.Feed(plain.Update);
            rows.Feed((phi, r, next, rho, terminated) => single.Update(phi, r, next, rho, terminated));
            batched.Update(rows.Batch(..7));
            batched.Update(rows.Batch(7..));

            Assert.AreEqual((kernel == KernelChoice.Specialized, bits), (batched.Kernel.IsSpecialized, batched.Kernel.VectorBits));
            plain.AssertMatches(batched.GetState());
            Expect.Identical(batched.GetState().Weights, single.GetState().Weights, $"{setting}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void LanesOnOneStreamMatchThePlainRules(int size, int bits, KernelChoice kernel)
    {
        // Each rule gets an odd number of blocks, the last of them partly filled, and every lane differs.
        var rows = new RandomRows(size, size <= 10 ? 270 : 20);
        Setting[] settings =
        [
            .. from lane in Enumerable.Range(0, (2 * bits / 64) + 1)
               from algorithm in PlainLearner.AllAlgorithms
               let varied = Algorithm.FromName(algorithm.Name, algorithm.Parameter * (1 + (lane / 10.0))) with { Importance = algorithm.Importance, StepRatio = 1 + (lane / 8.0) }
               select new Setting(varied, algorithm.Importance == Importance.All ? StepSizes[lane % 3] : StepSize.Constant(0.01 + (lane / 500.0))),
        ];
        var set = new LearnerSet(size, 0.9, settings, new() { Kernel = kernel, VectorBits = bits });
        set.Update(rows.Batch(..1));
        set.Update(rows.Batch(1..));

        Assert.AreEqual((kernel == KernelChoice.Specialized, bits), (set.Kernel.IsSpecialized, set.Kernel.VectorBits));
        foreach ((int index, Setting setting) in settings.Index())
        {
            var plain = new PlainLearner(setting, size, 0.9);
            rows.Feed(plain.Update);
            plain.AssertMatches(set.GetState(index));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Kernels))]
    public void LanesOnTheirOwnStreamsMatchThePlainRules(int size, int bits, KernelChoice kernel)
    {
        FiniteProblem problem = RandomProblems.Episodic(size, seed: size);
        Sampling sampling = size % 2 == 0 ? Sampling.Iid : Sampling.Trajectory;
        Algorithm[] algorithms = [.. PlainLearner.AllAlgorithms];
        ExperimentResult result = new Experiment(problem)
        {
            Grid = new() { Algorithms = [.. algorithms.Select(a => a.Name)], C = [2], StepSizes = [StepSizes[1]], StepRatios = [1.5], Importances = [Importance.Next, Importance.All] },
            Runs = (3 * bits / 64) - 1,
            Steps = 45,
            RecordEvery = 40,
            Threads = 1,
            Sampling = sampling,
            Kernel = kernel,
            VectorBits = bits,
        }.Run();

        Assert.StartsWith(kernel.ToString().ToLowerInvariant(), result.Kernel);
        Assert.HasCount(algorithms.Length, result.Results);
        var sampler = new ProblemSampler(problem, sampling);
        foreach (SettingResult setting in result.Results)
        {
            for (int run = 0; run < result.Runs; run++)
            {
                PlainLearner plain = new PlainLearner(setting.Setting, size, problem.Discount).StartingAt(problem.InitialWeights);
                (ulong counter, int state) = (SplitMix.Key(0, run), -1);
                for (int step = 0; step < result.Steps; step++)
                {
                    (int from, int action, int next, _, double reward) = problem.Edges[sampler.Step(ref counter, ref state).Edge];
                    plain.Update(problem.FeatureRows[from], reward, problem.FeatureRows[next], problem.Target[from][action] / problem.Behavior[from][action], problem.Terminal[next]);
                }

                Expect.Close(plain.Theta, setting.Weights(run), 1e-12, $"{setting.Setting}, run {run}");
            }
        }
    }

    [TestMethod]
    [DataRow(KernelChoice.Specialized)]
    [DataRow(KernelChoice.Generic)]
    public void TheReferenceLogGivesTheReferenceWeights(KernelChoice kernel)
    {
        var cases = Sample.Json("reference/log.expected.json").AsObject().Where(pair => pair.Key != "settings").ToArray();
        Assert.HasCount(14, cases);
        foreach ((string key, var expected) in cases)
        {
            string name = key.Split(' ')[0];
            Algorithm algorithm = Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 2 : null) with { Importance = Enum.Parse<Importance>(key.Split(' ')[1], true) };
            var learner = new Learner(3, 0.9, algorithm, StepSize.Parse("1/(k+30)"), new() { Kernel = kernel });
            var set = new LearnerSet(3, 0.9, [learner.Setting], new() { Kernel = kernel });
            foreach (double[] row in Sample.LogRows)
            {
                learner.Update(row.AsSpan(0..3), row[6], row.AsSpan(3..6), row[7], row[8] == 1);
                set.Update(row.AsSpan(0..3), row[6], row.AsSpan(3..6), row[7], row[8] == 1);
            }

            foreach (LearnerState state in (LearnerState[])[learner.GetState(), set.GetState(0)])
            {
                Expect.Close(expected!["theta"].Numbers(), state.Weights, 1e-12, key);
                Expect.Close(expected["w"]?.Numbers() ?? [], state.SlackWeights, 1e-12, key);
                Expect.Close(expected["lambda"]?.Numbers() ?? [], name == "rgtd" ? state.AuxiliaryWeights : [], 1e-12, key);
            }
        }
    }

    [TestMethod]
    public void TheWidestVectorsOfTheHardwareAreTheDefault()
    {
        // CI turns instruction sets off, and says here what must be left.
        string? expected = Environment.GetEnvironmentVariable("RGTD_TEST_WIDEST");
        int widest = expected is null ? HardwareBits : Math.Min(HardwareBits, Math.Max(128, int.Parse(expected, null)));
        Assert.AreEqual(widest, new LearnerSet(10, 0.9, [new(Algorithm.Td(), StepSizes[0])]).Kernel.VectorBits);
        Assert.AreEqual(expected != "0", Vector128.IsHardwareAccelerated);
    }

    [TestMethod]
    public void TheReferenceCasesCoverEveryAlgorithm() =>
        Assert.AreEqual(string.Join(' ', Algorithm.Names), string.Join(' ', TraceTests.Cases.Select(each => each.Setting.Algorithm.Name).Distinct()));
}

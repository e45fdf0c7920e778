namespace RGtd.Tests;

/// <summary>Every rule has a kernel for a declared size, which does what its loops do and has no call left in it.</summary>
[TestClass]
public sealed class UnrollingTests
{
    private const string EveryKernel = """
        using RGtd;
        using RGtd.Simulation;
        [assembly: GtdKernels(6, 16, 64)]

        var grid = new SettingGrid
        {
            Algorithms = [.. Algorithm.Names, "tdrc-adam"], C = [1], TraceDecays = [0.5], StepSizes = [StepSize.Constant(0.01)],
        };
        var details = new StepDetails { TargetProbability = 1, BehaviorProbability = 1 };
        foreach (int size in new[] { 16, 64 })
        {
            foreach (Setting setting in grid.Expand())
            {
                var features = new double[size];
                new Learner(size, 0.9, setting.Algorithm, setting.StepSize).Update(features, 0, features, details);
                new LearnerSet(size, 0.9, [setting]).Update(features, 0, features, details);
            }
        }

        new Experiment(StandardProblems.Create("collision")) { Grid = grid, Runs = 1, Steps = 9, RecordEvery = 1 }.Run();

        // Its lanes have streams of their own.
        new Experiment(StandardProblems.Create("random")) { Runs = 1, Steps = 9 }.Run();
        """;

    // What a kernel may call: the runtime's helpers, and the norms that are measured between steps.
    private static readonly string[] AllowedCalls = ["CORINFO_HELP_", ":RecordOthers("];

    [TestMethod]
    [TestCategory("Simd")]
    [DataRow(7, 128)]
    [DataRow(13, null)]
    public void TheUnrolledKernelsOfRulesWithTracesGiveTheBitsOfTheirLoops(int size, int? bits)
    {
        var grid = new SettingGrid { Algorithms = Algorithm.Names, C = [2], TraceDecays = [0.7], StepSizes = [StepSize.Constant(0.02)] };
        foreach (Setting setting in grid.Expand())
        {
            var unrolled = new LearnerOptions { Kernel = KernelChoice.Specialized, VectorBits = bits };
            (double[] alone, double[] inLanes, KernelInfo[] kernels) = Learn(setting, size, unrolled);
            (double[] aloneInLoops, double[] lanesInLoops, _) = Learn(setting, size, unrolled with { Kernel = KernelChoice.Generic });
            (double[] asWritten, _, _) = Learn(setting, size, unrolled with { Kernel = KernelChoice.Written });

            Assert.DoesNotContain(kernel => kernel.ToString().Contains("loops", StringComparison.Ordinal), kernels, $"{setting}");
            Expect.Identical(aloneInLoops, alone, $"{setting}");
            Expect.Identical(lanesInLoops, inLanes, $"{setting}");
            Expect.Close(asWritten, alone, 1e-12, $"{setting}");
            Expect.Close(asWritten, inLanes, 1e-12, $"{setting}");
        }
    }

    [TestMethod]
    public void ASizeThatIsNotDeclaredTakesTheFallback()
    {
        Algorithm traced = Algorithm.Tdc() with { TraceDecay = 0.5 };
        Assert.IsFalse(new Learner(100, 0.9, traced, StepSize.Constant(1)).Kernel.IsSpecialized);

        var insisting = new LearnerOptions { Kernel = KernelChoice.Specialized };
        Expect.Refusal<NotSupportedException>(
            () => _ = new Learner(100, 0.9, traced, StepSize.Constant(1), insisting), "no specialized kernel for 100");
    }

    /// <summary>The JIT leaves calls when it meets one of its limits, and says nothing. A sweep then takes ten times as long.</summary>
    [TestMethod]
    public void TheJitInlinesAllOfEveryKernel()
    {
        using var scratch = new Scratch();
        string adam = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Manual/samples/rules/TdrcAdam.cs"));
        byte[] program = new Compiled([EveryKernel, adam]).Emit();
        (string, string)[] listing = [("DOTNET_JitDisasm", "*KernelRoot:Run"), ("DOTNET_JitStdOutFile", scratch["code.txt"])];
        ChildProcess.RunProgram(scratch, program, listing).Succeeded();

        string[] kernels = File.ReadAllText(scratch["code.txt"]).Split("; Assembly listing for method")[1..];
        Assert.IsGreaterThan(30, kernels.Count(kernel => kernel.Contains("Size16", StringComparison.Ordinal)));
        foreach (string[] lines in kernels.Select(kernel => kernel.Split('\n', StringSplitOptions.TrimEntries)))
        {
            IEnumerable<string> calls = lines.Where(line => line.Split(' ')[0] is "call" or "bl");
            Assert.IsEmpty(calls.Where(call => !AllowedCalls.Any(call.Contains)), lines[0]);
        }
    }

    private static (double[] Alone, double[] InLanes, KernelInfo[] Kernels) Learn(Setting setting, int size, LearnerOptions options)
    {
        // So many lanes make a whole tile and a block that is left over, at any width.
        int members = options.Kernel == KernelChoice.Written ? 1 : 37;
        var alone = new Learner(size, 0.9, setting.Algorithm, setting.StepSize, options);
        var lanes = new LearnerSet(size, 0.9, Enumerable.Repeat(setting, members), options);

        const int Rows = 20;
        var random = new Random(size);
        double[] states = [.. Enumerable.Range(0, (Rows + 1) * size).Select(_ => random.NextDouble() - 0.5)];
        double[] rewards = [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble())];
        double[] targets = [.. rewards.Select(_ => random.Next(3) / 2.0)];
        var batch = new TransitionBatch(states.AsSpan(..^size), rewards, states.AsSpan(size))
        {
            TargetProbabilities = targets,
            BehaviorProbabilities = Array.ConvertAll(targets, _ => 0.6),
        };
        alone.Update(batch);
        lanes.Update(batch);
        return ([.. alone.Weights], [.. lanes.GetState(members - 1).Weights], [alone.Kernel, lanes.Kernel]);
    }
}

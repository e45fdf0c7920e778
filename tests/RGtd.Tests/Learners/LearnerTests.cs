namespace RGtd.Tests;

[TestClass]
public sealed class LearnerTests
{
    private static readonly Setting Gentle = new(Algorithm.RGtd(2), StepSize.Decaying(1, 30));

    [TestMethod]
    public void ABadNumberAnywhereInABatchChangesNoWeight()
    {
        (int Field, double Value)[] faults =
        [
            (0, double.NaN), (0, double.PositiveInfinity),
            (1, double.NaN), (1, double.NegativeInfinity),
            (2, double.PositiveInfinity),
            (3, double.NaN), (3, double.PositiveInfinity), (3, -0.5),
        ];
        IEnumerable<Algorithm> withTraces =
            from name in Algorithm.Names
            let plain = Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 2 : null)
            let traced = plain with { TraceDecay = 0.5 }
            where !traced.Variant.NeedsProbabilities
            select traced;
        var options = new LearnerOptions { AtGap = Gap.Carry };
        foreach (Algorithm algorithm in PlainLearner.AllAlgorithms.Concat(withTraces))
        {
            foreach ((int field, double bad) in faults)
            {
                // The last row terminates and has a ratio of 0, so it is the easiest place to overlook.
                var rows = new RandomRows(10, 600);
                (rows.Terminated[^1], rows.Ratios[^1]) = (true, 0);
                var learner = new Learner(10, 0.9, algorithm, Gentle.StepSize, options);
                var set = new LearnerSet(10, 0.9, [learner.Setting], options);
                learner.Update(rows.Batch(..5));
                set.Update(rows.Batch(..5));
                (LearnerState before, LearnerState setBefore) = (learner.GetState(), set.GetState(0));
                ((double[][])[rows.Features, rows.Next, rows.Rewards, rows.Ratios])[field][^1] = bad;

                Expect.Refusal<ArgumentException>(() => learner.Update(rows.Batch()), "Row 599");
                Expect.Refusal<ArgumentException>(() => set.Update(rows.Batch()), "Row 599");
                Expect.Identical(before.Weights, [.. learner.Weights]);
                Expect.Identical(before.AuxiliaryWeights, learner.GetState().AuxiliaryWeights);
                Assert.AreEqual(5, learner.Updates);
                Expect.Identical(setBefore.Weights, set.GetState(0).Weights);
            }
        }
    }

    [TestMethod]
    public void ABadTransitionIsRefusedWithItsReason()
    {
        var learner = new Learner(2, 0.9, Algorithm.Td(), StepSize.Constant(0.5));
        static void Refused(Action update, string reason) => Expect.Refusal<ArgumentException>(update, reason);
        Refused(() => learner.Update([1, 2, 3], 1, [1, 2]), "features has 3 values, but 2");
        Refused(() => learner.Update([1, 2], 1, [1, double.NaN]), "nextFeatures[1] is NaN");
        Refused(() => learner.Update([1, 2], double.NaN, [1, 2]), "reward");
        Refused(() => learner.Update([1, 2], 1, [1, 2], ratio: -1), "ratio");
        Refused(() => learner.Update(new TransitionBatch([1, 2], [1, 1], [1, 2, 3, 4])), "features needs 4");
        Refused(() => learner.Update(new TransitionBatch([1, 2], [1], [1, 2], [], [true, false])), "terminated");
        Expect.Identical([0, 0, 0], [.. learner.Weights, learner.Updates]);
    }

    [TestMethod]
    public void SettingsOutOfRangeAreRefused()
    {
        Action[] attempts =
        [
            () => Algorithm.RGtd(0), () => Algorithm.RGtdReduced(double.PositiveInfinity),
            () => Algorithm.Ridge(-1), () => Algorithm.Tdrc(double.NaN),
            () => Algorithm.FromName("rgtd"), () => Algorithm.FromName("td", 1), () => Algorithm.FromName("sarsa"),
            () => _ = Algorithm.Td() with { StepRatio = 0 },
            () => _ = Algorithm.Td() with { Importance = (Importance)7 },
            () => StepSize.Constant(0), () => StepSize.Decaying(1, 0), () => StepSize.Decaying(1, 30, 2),
            () => _ = new Learner(0, 0.9, Gentle.Algorithm, Gentle.StepSize),
            () => _ = new Learner(2, 1.01, Gentle.Algorithm, Gentle.StepSize),
            () => _ = new Learner(2, 0.9, Gentle.Algorithm, Gentle.StepSize, new() { InitialWeights = [1] }),
            () => _ = new LearnerSet(2, 0.9, []), () => _ = new LearnerOptions { VectorBits = 64 },
        ];
        Array.ForEach(attempts, attempt => Assert.Throws<ArgumentException>(attempt));
    }

    [TestMethod]
    [DataRow("0.01", 5, 0.01)]
    [DataRow("2^-5", 5, 0.03125)]
    [DataRow("1/(k+30)", 10, 0.025)]
    [DataRow(" 0.5 / (k + 6)^0.75", 10, 0.0625)]
    [DataRow("1e+1/(k+1e+2)", 100, 0.05)]
    public void StepSizesAreReadAndWrittenBack(string text, int step, double expected)
    {
        StepSize stepSize = StepSize.Parse(text);
        Assert.AreEqual(expected, stepSize.At(step), 1e-16);
        Assert.AreEqual(stepSize, StepSize.Parse(stepSize.ToString()));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("fast")]
    [DataRow("1/k")]
    [DataRow("1/(k+30")]
    [DataRow("1/(k+30)2")]
    [DataRow("0,01")]
    public void MalformedStepSizesAreRefused(string text) =>
        Expect.Refusal<FormatException>(() => StepSize.Parse(text), "is not a step size");

    [TestMethod]
    public void AGridRunsOnlyTheCombinationsThatMatter()
    {
        var grid = new SettingGrid
        {
            Algorithms = ["td", "rgtd", "ridge"],
            C = [2, null],
            StepSizes = [StepSize.Constant(0.5)],
            StepRatios = [1, 4],
        };
        string[] expected =
        [
            "td",
            "rgtd c=2", "rgtd c=2 ratio=4", "rgtd c=7", "rgtd c=7 ratio=4",
            "ridge eta=0.1", "ridge eta=0.1 ratio=4",
        ];
        string[] found = [.. grid.Expand(automaticC: () => 7).Select(each => $"{each.Algorithm}")];
        CollectionAssert.AreEqual(expected, found);
    }

    [TestMethod]
    public void ADivergedLearnerHandsOutNoNumber()
    {
        var learner = new Learner(4, 0.9, Algorithm.Td(), StepSize.Constant(50));
        learner.Update(new RandomRows(4, 500).Batch());
        Assert.IsTrue(learner.Diverged && learner.GetState().Diverged);
        Assert.Throws<DivergedException>(() => learner.Value([1, 0, 0, 0]));
        Assert.Throws<DivergedException>(() => learner.Weights.Length);
        Assert.Throws<DivergedException>(() => learner.GetState().Weights);
    }

    [TestMethod]
    public void OneLaneDivergingLeavesTheOthersUntouched()
    {
        var rows = new RandomRows(10, 2000);
        var calm = new LearnerSet(10, 0.9, [Gentle, Gentle, Gentle]);
        var mixed = new LearnerSet(10, 0.9, [Gentle, Gentle with { StepSize = StepSize.Constant(100) }, Gentle]);
        foreach (Range part in (Range[])[0..1000, 1000..])
        {
            calm.Update(rows.Batch(part));
            mixed.Update(rows.Batch(part));
        }

        Assert.IsTrue(mixed.HasDiverged(1));
        Assert.IsFalse(mixed.HasDiverged(0) || mixed.HasDiverged(2));
        Expect.Identical(calm.GetState(0).Weights, mixed.GetState(0).Weights);
        Expect.Identical(calm.GetState(2).Weights, mixed.GetState(2).Weights);
    }

    [TestMethod]
    public void TheKernelIsToldAndCanBeInsistedOn()
    {
        Assert.StartsWith("specialized", new Learner(10, 0.9, Gentle.Algorithm, Gentle.StepSize).Kernel.ToString());
        Assert.StartsWith("generic", new Learner(100, 0.9, Gentle.Algorithm, Gentle.StepSize).Kernel.ToString());
        var insisting = new LearnerOptions { Kernel = KernelChoice.Specialized };
        void Create() => _ = new Learner(100, 0.9, Gentle.Algorithm, Gentle.StepSize, insisting);
        Expect.Refusal<NotSupportedException>(Create, "100 features");
    }

    [TestMethod]
    [DataRow(10)]
    [DataRow(100)]
    public void UpdatesAllocateNothing(int size)
    {
        var rows = new RandomRows(size, 300);
        var learner = new Learner(size, 0.9, Gentle.Algorithm, Gentle.StepSize);
        var typed = new Learner<int>(learner, (in int state, Span<double> features) => features[state] = 1);
        var set = new LearnerSet(size, 0.9, [Gentle, Gentle with { StepSize = StepSize.Constant(0.01) }]);
        var sparse = new SparseLearner(size, 0.9, Algorithm.Ridge(), Gentle.StepSize);
        var coder = new TileCoder([0], [1], 4, 2);
        int[] tiles = new int[2];
        double[] point = [0.5];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            learner.Update(rows.Batch());
            typed.Update(1, 1, 2);
            set.Update(rows.Batch());
            sparse.Update(coder.Encode(point, tiles), 1, new(tiles));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.AreEqual(0, Allocated());
    }
}

namespace RGtd.Tests;

/// <summary>Two steps of Expected Sarsa, whose first has a mean for its next features.</summary>
[TestClass]
public sealed class GapTests
{
    private static readonly Setting WithTrace = new(Algorithm.Td() with { TraceDecay = 0.5 }, StepSize.Constant(1));

    private delegate void Feed(double[] features, double reward, double[] next, bool terminated);

    [TestMethod]
    [DataRow("one")]
    [DataRow("set")]
    [DataRow("sparse")]
    public void AnUnmarkedGapIsRefusedAndChangesNothing(string kind)
    {
        (Feed feed, Func<LearnerState> state) = Create(kind, options: null);
        feed([1, 0], 0, [0.5, 0.5], terminated: false);

        string message = Assert.ThrowsExactly<ArgumentException>(() => feed([0, 1], 1, [0, 0], true)).Message;
        Assert.Contains("EndTrajectory", message);
        Assert.Contains("Gap.Carry", message);
        Assert.AreEqual(1, state().Updates);

        // The trace is 0.9 · 0.5 · (1, 0) + (0.5, 0.5), and δ is 1.
        feed([0.5, 0.5], 1, [0, 0], terminated: true);
        Expect.Close([0.95, 0.5], state().Weights, 1e-15);
    }

    [TestMethod]
    [DataRow("one")]
    [DataRow("set")]
    [DataRow("sparse")]
    public void ACarriedTraceReachesTheStepBeforeButNotPastAnEnd(string kind)
    {
        (Feed feed, Func<LearnerState> state) = Create(kind, new() { AtGap = Gap.Carry });
        feed([1, 0], 0, [0.5, 0.5], terminated: false);
        feed([0, 1], 1, [0, 0], terminated: true);
        Expect.Close([0.9 * 0.5, 1], state().Weights, 1e-15);

        feed([0, 1], 3, [0, 0], terminated: true);
        Expect.Close([0.9 * 0.5, 3], state().Weights, 1e-15);
    }

    [TestMethod]
    public void ABatchIsRefusedWholeUnlessItsGapIsAStart()
    {
        var learner = new Learner(1, 0.9, WithTrace.Algorithm, WithTrace.StepSize);
        Assert.Contains(
            "update 2 ",
            Assert.ThrowsExactly<ArgumentException>(
                () => learner.Update(new([1, 1, 2], [1, 1, 1], [1, 1, 1]))).Message);
        Expect.Identical([0], learner.GetState().Weights);

        learner.Update(new([1, 1, 2], [1, 1, 1], [1, 1, 1]) { Starts = [false, false, true] });
        Assert.AreEqual(3, learner.Updates);
    }

    [TestMethod]
    public void AGapIsFoundInAnyFeatureOfAnyRow()
    {
        const int Features = 3;
        const int Rows = 300;
        double[] states = [.. Enumerable.Range(0, (Rows + 1) * Features).Select(i => i % 5 / 10.0)];
        double[] rewards = [.. Enumerable.Repeat(1.0, Rows)];
        Learner Create(Gap atGap) =>
            new(Features, 0.9, WithTrace.Algorithm, StepSize.Constant(0.01), new() { AtGap = atGap });
        for (int place = Features; place < Rows * Features; place++)
        {
            // A zero of the other sign is no gap.
            double[] features = [.. states[..^Features].Select(value => value == 0 ? -0.0 : value)];
            features[place] += 1;
            int gap = place / Features;
            bool[] starts = [.. Enumerable.Range(0, Rows).Select(row => row == gap)];
            TransitionBatch Batch() => new(features, rewards, states.AsSpan(Features));
            Expect.Refusal<ArgumentException>(() => Create(Gap.Refuse).Update(Batch()), $"update {gap} ");

            Learner marked = Create(Gap.Carry);
            Learner clearing = Create(Gap.Clear);
            marked.Update(Batch() with { Starts = starts });
            clearing.Update(Batch());
            Expect.Identical(marked.GetState().Weights, clearing.GetState().Weights, $"{place}");
        }
    }

    [TestMethod]
    public void AfterARefusedNumberTheTrajectoryGoesOn()
    {
        var learner = new Learner(1, 0.9, WithTrace.Algorithm, WithTrace.StepSize);
        learner.Update([1], 0, [2]);
        Assert.ThrowsExactly<ArgumentException>(() => learner.Update(new([2], [double.NaN], [3])));
        learner.Update([2], 1, [0], terminated: true);
        Expect.Close([0.45 + 2], learner.GetState().Weights, 1e-15);
    }

    private static (Feed Feed, Func<LearnerState> State) Create(string kind, LearnerOptions? options)
    {
        var one = new Learner(2, 0.9, WithTrace.Algorithm, WithTrace.StepSize, options);
        var set = new LearnerSet(2, 0.9, [WithTrace], options);
        var sparse = new SparseLearner(2, 0.9, WithTrace.Algorithm, WithTrace.StepSize, options);
        return kind switch
        {
            "one" => ((phi, reward, next, ends) => one.Update(phi, reward, next, terminated: ends), one.GetState),
            "set" => ((phi, reward, next, ends) => set.Update(phi, reward, next, 1, ends), () => set.GetState(0)),
            _ => (
                (phi, reward, next, ends) => sparse.Update(new([0, 1], phi), reward, new([0, 1], next), 1, ends),
                sparse.GetState),
        };
    }
}

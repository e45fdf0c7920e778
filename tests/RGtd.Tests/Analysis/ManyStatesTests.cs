using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class ManyStatesTests
{
    [TestMethod]
    [DataRow(0.9, Importance.All, 0.0)]
    [DataRow(1, Importance.All, 0.0)]
    [DataRow(0.99, Importance.All, 0.4)]
    [DataRow(0.9, Importance.Next, 0.0)]
    public void TheSparseSolverAgreesWithTheSvd(double discount, Importance importance, double zeroRatios)
    {
        // Few rows for each state leave some unvisited, and zero ratios make M singular.
        TransitionLog log = RandomLog(states: 90, episodes: 40, zeroRatios);
        var kind = FormKind.WithoutTraces(importance);
        var passes = new LogPasses(log, progress: null, default);
        PolicySums all = PolicySums.Gather(passes, discount, [new(log.Target, [kind])])[0];
        var sums = (TabularSums)all.Moments[kind].Total;
        var dense = new Spectrum(sums.Means, importance);
        TabularEquations sparse = sums.ToEquations(importance, unseen: [], default);
        Column start = all.Steps.MeanStart;

        Assert.AreEqual(zeroRatios > 0, dense.Rank < dense.FeatureRank);
        Assert.AreEqual((dense.FeatureRank, dense.Rank), (sparse.FeatureRank, sparse.Rank));
        Assert.AreEqual(1, sparse.SmallestSigma / dense.SmallestSigma, 1e-9);
        Expect.Close(dense.Limit, sparse.Limit, 1e-9);
        Expect.Close(dense.Ridge(0.01), sparse.Ridge(0.01), 1e-9);
        Expect.Close(dense.Adjoint(start), sparse.Adjoint(start), 1e-7);
        Assert.AreEqual(dense.DeterminedNorm(start), sparse.DeterminedNorm(start), 1e-8);
        foreach (double c in (double[])[0.01, 10, 1e5, 1e12])
        {
            Expect.Close(dense.Solve(c).Weights, sparse.Solve(c).Weights, 1e-9);

            // Where M is singular, the dense λ carries c times the rounding error of b.
            double amplified = dense.Rank < dense.FeatureRank ? c * 1e-14 : 0;
            Expect.Close(dense.Solve(c).Multipliers, sparse.Solve(c).Multipliers, 1e-6 + amplified);
            Assert.AreEqual(dense.Solve(c).Shrinkage, sparse.Solve(c).Shrinkage, 1e-9);
        }
    }

    [TestMethod]
    public void ALongRandomWalkTakesTheGamblersTime()
    {
        // From state s, a fair walk takes s(n − s) steps to reach 0 or n.
        const int End = 20_000;
        static Edge[] StepsFrom(int state) => [new(state, 0, state - 1, 0.5, 1), new(state, 0, state + 1, 0.5, 1)];
        var walk = new FiniteProblem(new()
        {
            Discount = 1,
            Edges = Enumerable.Range(1, End - 1).SelectMany(StepsFrom),
            Terminal = [0, End],
        });
        Solution solution = Solver.Solve(walk);
        IEnumerable<double> steps = Enumerable.Range(0, End + 1).Select(s => (double)s * (End - s));

        Expect.Close(steps, solution.ClosedForm.Limit, 1e-6);
        Assert.AreEqual(1, solution.StartValue!.Estimate / solution.StartValue.True!.Value, 0.0011);
        Assert.IsTrue(solution.StartValue.Trusted);
        Assert.Throws<NotSupportedException>(() => solution.ClosedForm.SingularValues);
        Expect.Refusal<ArgumentException>(() => new Experiment(walk).Run(), "Only solve takes more");
    }

    [TestMethod]
    public void AGridWithoutEndsHasItsUniformDistribution()
    {
        // A torus looks the same from every state, and is slow enough to need a fuller preconditioner.
        const int Side = 60;
        const int States = Side * Side;
        var torus = new FiniteProblem(new()
        {
            Discount = 0.9999,
            Edges =
                from state in Enumerable.Range(0, States)
                from move in (int[])[1, States - 1, Side, States - Side]
                select new Edge(state, 0, (state + move) % States, 0.25, 2),
        });
        Expect.Close(Enumerable.Repeat(1.0, States), torus.Distribution.Select(d => d * States), 1e-8);
        Expect.Close(Enumerable.Repeat(20_000.0, States), Solver.Solve(torus).ClosedForm.Limit, 1e-9);
    }

    [TestMethod]
    public void ALogOfManyStatesGetsAnIntervalAsWideAsItsStandardError()
    {
        // Episodes of one step, with rewards of variance 1/3: the start value is the mean reward.
        const int States = 3000;
        const int Episodes = 30_000;
        var random = new Random(1);
        LoggedStep[] OneStep(int episode) => [new(episode % States, (2 * random.NextDouble()) - 1, 0, 1, true)];
        LoggedStep[][] episodes = [.. Enumerable.Range(0, Episodes).Select(OneStep)];
        StartValue start = Solver.SolveLog(new EpisodeLog(episodes, States), discount: 1).StartValue!;

        Assert.AreEqual(episodes.Average(episode => episode[0].Reward), start.Estimate, 1e-5);
        Assert.AreEqual(1, (start.High - start.Low)!.Value / (2 * 1.96 * Math.Sqrt(1.0 / 3 / Episodes)), 0.15);
        Assert.IsTrue(start.Trusted);
    }

    [TestMethod]
    public void StatesThatNeverEndAreReportedAndDoNotStopTheSolver()
    {
        LoggedStep[] ends = [new(State: 2000, Reward: 1, Next: 0, Ratio: 1, Terminated: true)];
        LoggedStep[] circles = [new(0, 1, 1, 1, false), new(1, 1, 0, 1, false)];
        Solution solution = Solver.SolveLog(new EpisodeLog([ends, circles], states: 2001), discount: 1);

        Assert.AreEqual(1, solution.ClosedForm.Limit[2000], 1e-12);
        Expect.Warning(solution.StartValue!.Reasons, "never lead to an end");
    }

    [TestMethod]
    [DataRow(520, true)]
    [DataRow(2100, false)]
    public void JsonLeavesTheSpectrumOutOnlyPastTheDenseLimit(int states, bool hasSpectrum)
    {
        using var scratch = new Scratch();
        string edges = string.Concat(Enumerable.Range(0, states - 1).Select(state => $"{state},0,{state + 1},1,1\n"));
        string path = scratch.Write("edges.csv", "idstatefrom,idaction,idstateto,probability,reward\n" + edges);
        JsonNode output = ToolRun.Of("solve {} --gamma 1 --json", path).Succeeded().Json;

        Assert.AreEqual(states - 1, output["limit"].Numbers()[0], 1e-7);
        Assert.IsNotNull(output["rgtd"]!["theta"]);
        foreach (string key in (string[])["sigma", "conditionNumbers", "gtd2", "bounds"])
        {
            Assert.AreEqual(hasSpectrum, output[key] is not null, key);
        }
    }

    [TestMethod]
    public void LearningOnManyStatesIsCheckedAgainstTheSparseSolution()
    {
        EpisodeLog log = RandomLog(states: 1500, episodes: 300, zeroRatios: 0);
        LearnResult result = LogLearner.Learn(log, 0.5, new() { Grid = new() { Algorithms = ["td"] } }).Results[0];
        Assert.IsTrue(result.Converged);
    }

    private static EpisodeLog RandomLog(int states, int episodes, double zeroRatios)
    {
        var random = new Random(states);
        IEnumerable<LoggedStep> Episode()
        {
            int state = random.Next(states);
            for (bool ends = false; !ends;)
            {
                int next = random.Next(states);
                double ratio = random.NextDouble() < zeroRatios ? 0 : 0.8 + (0.4 * random.NextDouble());
                ends = random.NextDouble() < 0.2;
                yield return new(state, random.NextDouble(), next, ratio, ends);
                state = next;
            }
        }

        return new([.. Enumerable.Range(0, episodes).Select(_ => Episode().ToArray())], states);
    }
}

using System.Collections.Concurrent;
using RGtd.CompilerServices;

namespace RGtd.Tests;

/// <summary>
/// A run is recorded, and learned again by the formulas, with every feature of every action spelled out.
/// </summary>
[TestClass]
public sealed class ControlRuleTests
{
    private const int Features = 5;
    private const int Episodes = 12;
    private const double Gamma = 0.9;
    private const double Epsilon = 0.3;

    private static readonly StepSize Alpha = StepSize.Decaying(2, 40);

    public static IEnumerable<(Backup, int, bool)> Forms =>
        from backup in Enum.GetValues<Backup>()
        from shape in new (int Actions, bool IsSparse)[] { (2, true), (3, false), (6, true) }
        select (backup, shape.Actions, shape.IsSparse);

    [TestMethod]
    [DynamicData(nameof(Forms))]
    public void EachRuleLearnsFromItsBackup(Backup backup, int actions, bool isSparse)
    {
        var world = new Maze(actions, isSparse);
        foreach (Algorithm algorithm in PlainLearner.AllAlgorithms.Where(each => each.Importance == Importance.All))
        {
            (double[] found, Move[] moves) = world.Run(algorithm with { Backup = backup, Epsilon = Epsilon });
            var plain = new PlainLearner(new(algorithm, Alpha), Features * actions, Gamma);
            foreach ((int step, Move move) in moves.Index())
            {
                double[] next = world.BackupOf(backup, plain.Theta, moves, step);
                plain.Update(world.FeaturesOf(move.State, move.Action), move.Reward, next, rho: 1, move.Ends);
            }

            Expect.Close(plain.Theta, found, 1e-12, $"{algorithm}");
        }
    }

    [TestMethod]
    [DataRow("td", Backup.Sampled)]
    [DataRow("td", Backup.Expected)]
    [DataRow("td", Backup.Greedy)]
    [DataRow("retrace", Backup.Greedy)]
    [DataRow("tb", Backup.Expected)]
    [DataRow("tb", Backup.Greedy)]
    public void ATraceDecaysByTheChanceOfTheStepsOwnAction(string rule, Backup backup)
    {
        const double Lambda = 0.7;
        var world = new Maze(actions: 3, isSparse: true);
        Algorithm algorithm = Algorithm.FromName(rule) with { Backup = backup, Epsilon = Epsilon, TraceDecay = Lambda };
        (double[] found, Move[] moves) = world.Run(algorithm);

        double[] theta = new double[Features * 3];
        double[] trace = new double[theta.Length];
        double cut = 0;
        foreach ((int step, Move move) in moves.Index())
        {
            double[] phi = world.FeaturesOf(move.State, move.Action);
            double[] next = world.BackupOf(backup, theta, moves, step);
            double delta = move.Reward + (Gamma * Dot(theta, next)) - Dot(theta, phi);
            trace = [.. trace.Zip(phi, (old, feature) => (Gamma * Lambda * cut * old) + feature)];

            // The next action was drawn before this update.
            int drawn = move.Ends ? 0 : moves[step + 1].Action;
            double behavior = world.Chances(theta, move.Next, Epsilon)[drawn];
            double target = backup == Backup.Greedy ? world.Chances(theta, move.Next, epsilon: 0)[drawn] : behavior;
            double ratio = target / behavior;
            cut = move.Ends ? 0 : rule switch { "tb" => target, "retrace" => Math.Min(1, ratio), _ => ratio };
            theta = [.. theta.Zip(trace, (weight, entry) => weight + (Alpha.At(step) * delta * entry))];
        }

        Expect.Close(theta, found, 1e-12);
    }

    [TestMethod]
    public void EveryRuleAgreesWithItsOwnMethod()
    {
        var world = new Maze(actions: 3, isSparse: true);

        // From this start no values tie, so rounding decides no action.
        double[] start = [.. Enumerable.Range(1, Features * 3).Select(place => Math.Sin(place))];
        foreach (string name in Algorithm.Names)
        {
            Algorithm algorithm =
                Algorithm.FromName(name, name.StartsWith("rgtd", StringComparison.Ordinal) ? 2 : null);
            algorithm = algorithm with { Backup = name == "htd" ? Backup.Expected : Backup.Greedy, TraceDecay = 0.6 };
            double[] written = world.Run(algorithm, start, KernelChoice.Written).Weights;
            Expect.Close(written, world.Run(algorithm, start).Weights, 1e-11, name);
            Assert.IsFalse(written.SequenceEqual(start), name);
        }
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private sealed record Move(int State, int Action, double Reward, int Next, bool Ends);

    /// <summary>Six states that share five features.</summary>
    private sealed class Maze(int actions, bool isSparse)
    {
        public (double[] Weights, Move[] Moves) Run(
            Algorithm algorithm, double[]? start = null, KernelChoice kernel = KernelChoice.Auto)
        {
            var declared = new GtdProblemAttribute
            {
                Features = Features,
                Active = isSparse ? 2 : 0,
                Actions = actions,
                Discount = Gamma,
            };
            var code = new Recorder(declared.Active, new());
            var experiment = new Experiment(new Simulator<int, Recorder>("maze", declared, code))
            {
                Grid = new(algorithm) { StepSizes = [Alpha] },
                Runs = 1,
                FreshRuns = 0,
                Episodes = Episodes,
                InitialWeights = start,
                Kernel = kernel,
            };
            SettingResult result = experiment.Run().Results[0];

            // The simulator is also tried out before the run.
            double steps = Math.Round(result.Average(Metric.Length)!.Mean * Episodes);
            Move[] moves = [.. code.Logs.Values.First(log => log.Count == steps && log[^1].Ends)];
            Assert.AreEqual(moves.Sum(move => move.Reward) / Episodes, result.Average(Metric.Return)!.Mean, 1e-12);
            return ([.. result.Weights(0)], moves);
        }

        public double[] FeaturesOf(int state, int action)
        {
            double[] all = new double[Features * actions];
            all[(action * Features) + (state % 2)] = isSparse ? 1 : 0.5;
            all[(action * Features) + 2 + (state % 3)] = isSparse ? 1 : -1.25;
            return all;
        }

        public double[] Chances(double[] theta, int state, double epsilon)
        {
            double[] values = [.. Enumerable.Range(0, actions).Select(action => Dot(theta, FeaturesOf(state, action)))];
            bool IsBest(double value) => value >= values.Max() - 1e-14;
            double share = (1 - epsilon) / values.Count(IsBest);
            return [.. values.Select(value => (epsilon / actions) + (IsBest(value) ? share : 0))];
        }

        public double[] BackupOf(Backup backup, double[] theta, Move[] moves, int step)
        {
            Move move = moves[step];
            double[] chances = Chances(theta, move.Next, backup == Backup.Expected ? Epsilon : 0);
            double ShareOf(int action) =>
                move.Ends ? 0 : backup != Backup.Sampled ? chances[action] : action == moves[step + 1].Action ? 1 : 0;
            double Mean(int place) =>
                Enumerable.Range(0, actions).Sum(action => ShareOf(action) * FeaturesOf(move.Next, action)[place]);
            return [.. Enumerable.Range(0, theta.Length).Select(Mean)];
        }
    }

    private readonly record struct Recorder(int Active, ConcurrentDictionary<Random, List<Move>> Logs)
        : ISimulation<int>
    {
        public bool HasActions => true;

        public int Start(Random random) => random.Next(6);

        public Outcome<int> Step(in int state, int action, Random random)
        {
            int next = (state + action + random.Next(2)) % 6;
            var move = new Move(state, action, random.NextDouble() - 0.6, next, Ends: random.Next(7) == 0);
            Logs.GetOrAdd(random, _ => []).Add(move);
            return new(next, move.Reward, Terminated: move.Ends);
        }

        public void Encode(in int state, Span<int> indices, Span<double> values)
        {
            if (Active > 0)
            {
                (indices[0], indices[1]) = (state % 2, 2 + (state % 3));
            }
            else
            {
                (values[state % 2], values[2 + (state % 3)]) = (0.5, -1.25);
            }
        }
    }
}

using RGtd.Analysis;

namespace RGtd.Benchmarks;

/// <summary>A random walk on a ring. Each target mostly goes one way along its own half, to a reward at the end.</summary>
internal static class Ring
{
    private const int States = 200;
    private const int Features = 8;

    private static IEnumerable<int> All => Enumerable.Range(0, States);

    public static FiniteProblem With(int targets) => new(new()
    {
        Discount = 0.9,
        Edges = [.. All.SelectMany(BothWays)],
        Features = [.. All.Select(FeaturesOf)],
        Targets = [.. Enumerable.Range(0, targets).Select(target => EndingAt(target * States / targets))],
    });

    private static Edge[] BothWays(int state) =>
        [new(state, 0, (state + States - 1) % States, 1, 0), new(state, 1, (state + 1) % States, 1, 0)];

    private static double[] FeaturesOf(int state) =>
        [.. Enumerable.Range(0, Features).Select(i => Math.Cos(state * (i + 1) * (i + 2)) / Features)];

    private static TargetDefinition EndingAt(int goal) => new()
    {
        Name = $"to {goal}",
        Target = [.. All.Select(_ => (double[])[0.3, 0.7])],
        Reward = edge => edge.Next == goal ? 1 : 0,
        Terminal = [.. Enumerable.Range(goal, States / 2).Select(state => state % States)],
    };
}

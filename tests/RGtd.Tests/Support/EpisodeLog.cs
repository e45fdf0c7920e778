namespace RGtd.Tests;

/// <summary>One step of an episode.</summary>
internal sealed record LoggedStep(int State, double Reward, int Next, double Ratio, bool Terminated);

/// <summary>A log of episodes in memory, with one-hot states or a feature table.</summary>
internal sealed class EpisodeLog(IReadOnlyList<LoggedStep[]> episodes, int states, double[][]? features = null)
    : TransitionLog
{
    public IReadOnlyList<LoggedStep[]> Episodes => episodes;

    public double[][]? Table => features;

    internal override FeatureMap Features { get; } =
        features is null ? new OneHotFeatures(states) : new TableFeatures(features);

    internal override Transitions Transitions { get; } = Flatten(episodes);

    /// <summary>Draws episodes of a problem's behavior policy, without the product's sampler.</summary>
    public static EpisodeLog Draw(FiniteProblem problem, int episodes, int seed, double[][]? features = null)
    {
        var random = new Random(seed);
        ILookup<int, Edge> edges = problem.Edges.ToLookup(edge => edge.State);
        T Pick<T>(IEnumerable<T> items, Func<T, double> chance)
        {
            double left = random.NextDouble();
            return items.FirstOrDefault(item => (left -= chance(item)) < 0, items.Last());
        }

        IEnumerable<LoggedStep> Episode()
        {
            int state = Pick(Enumerable.Range(0, problem.StateCount), each => problem.Start[each]);
            while (!problem.Terminal[state])
            {
                Edge edge = Pick(edges[state], each => each.Probability * problem.Behavior[each.State][each.Action]);
                double ratio = problem.Target[state][edge.Action] / problem.Behavior[state][edge.Action];
                yield return new(state, edge.Reward, edge.Next, ratio, problem.Terminal[edge.Next]);
                state = edge.Next;
            }
        }

        return new([.. Enumerable.Range(0, episodes).Select(_ => Episode().ToArray())], problem.StateCount, features);
    }

    public EpisodeLog With(Func<LoggedStep, LoggedStep> change) =>
        new([.. episodes.Select(episode => episode.Select(change).ToArray())], states, features);

    private static Transitions Flatten(IReadOnlyList<LoggedStep[]> episodes)
    {
        LoggedStep[] steps = [.. episodes.SelectMany(episode => episode)];
        const StepMarks OfFirst = StepMarks.First | StepMarks.Start | StepMarks.BeginsCluster;
        StepMarks MarksOf(LoggedStep step, int time) => (step.Terminated ? StepMarks.Terminated : 0)
            | (time == 0 ? OfFirst : StepMarks.Successor | StepMarks.Joined);
        return new(new([.. episodes.SelectMany(episode => episode.Select(MarksOf))]),
            new([.. steps.Select(step => step.Reward)]))
        {
            States = new([.. steps.Select(step => step.State)]),
            NextStates = new([.. steps.Select(step => step.Next)]),
            Ratios = new([.. steps.Select(step => step.Ratio)]),
        };
    }
}
